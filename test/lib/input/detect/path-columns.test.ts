import { test } from "vitest";
import { expectEveryWay } from "../../../tables.ts";

const files = {
  "t/city=A%2FB%3D/_n=1/part-00000": "x\n1\n",
  "t/city=__HIVE_DEFAULT_PARTITION__/_n=2/part-00000": "x\n2\n",
  "t/_temporary/city=C/part-00000": "x\n9\n",
  "t/_SUCCESS": "",
  right: "x,y\n1,one\n",
};

test.concurrent.each([
  ["tables/group --input t --by city --sum _n", "city,sum__n\n,2\nA/B=,1\n"],
  ["tables/group --input t/** --sum x", "sum_x\n3\n"],
  ["tables/join --left t --right right --on x", "x,city,_n,y\n1,A/B=,1,one\n"],
  ["tables/join --left t/city=A%2FB%3D/_n=1/part-00000 --right right --on x", "x,y\n1,one\n"],
])("%s", (call, expected) => expectEveryWay(files, call, expected));

test("prices as they are downloaded", () =>
  expectEveryWay(
    {
      "in/BRK.B (1).csv":
        "Date,Open,High,Low,Close,Adj Close,Volume\n2017-01-03,1,2,1,1,1,10\n2017-01-04,null,null,null,null,null,null\n2017-01-05,1,5,1,5,1,20\n",
      "in/OAK.csv": "Date,Close/Last,Volume,Open,High,Low\n01/13/2017,$4.00,1,$1,$4,$1\n01/03/2017,$1.00,1,$1,$1,$1\n",
      "in/download.csv":
        "Ticker,ELM,ELM,ELM,ELM\nPrice,Low,High,Close,Volume\nDate,,,,\n2017-01-03,1,1,1,2\n2017-01-04,1,3,3,2\n",
      "in/ash.us.txt":
        "<TICKER>,<PER>,<DATE>,<HIGH>,<LOW>,<CLOSE>,<VOL>\nASH.US,D,20170103,1,1,1,3\nASH.US,D,20170104,2,1,2,3\n",
    },
    "stocks/top-growth --prices in --strict",
    "rank,ticker,growth_pct,min_price,max_price,avg_volume\n1,BRK.B,400,1.0000,5.0000,15.0000\n2,OAK,300,1.0000,4.0000,1.0000\n" +
      "3,ELM,200,1.0000,3.0000,2.0000\n4,ASH.US,100,1.0000,2.0000,3.0000\n",
  ));
