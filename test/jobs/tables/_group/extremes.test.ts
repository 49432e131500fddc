import { test } from "vitest";
import { groupCase } from "../../../tables.ts";

test.concurrent.each([
  ["times of day", "t\n11:05 am\n9:45\n12:10 AM\n1:00 PM\n", "--min t --max t", "min_t,max_t\n12:10 AM,1:00 PM\n"],
  [
    "offsets",
    "t\n2024-05-02T01:00:00+09:00\n2024-05-01 20:00:00.5-04:00\n2024-05-02T00:00:00.25Z\n",
    "--min t --max t",
    "min_t,max_t\n2024-05-02T01:00:00+09:00,2024-05-01 20:00:00.5-04:00\n",
  ],
  ["sums beyond a double", `x\n1.5e308\n1.5e308\n${"0\n".repeat(50)}-1.5e308\n-1.5e308\n2\n`, "--sum x", "sum_x\n2\n"],
])("%s", groupCase);
