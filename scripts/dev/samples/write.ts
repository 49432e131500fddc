// `npm run samples`: writes the made-up files in data/.

import { join } from "node:path";
import { PACKAGE_ROOT } from "../../plan/package-root.ts";
import { orderLines } from "./sales.ts";
import { pointLines, rectangleLines, shapeLines } from "./space.ts";
import { companyLines, priceLines } from "./stocks.ts";
import { airportLines, customerAndOrderLines, flightLines, setLines } from "./tables.ts";
import { writeLines } from "./write-lines.ts";
import { businessLines, friendLines, reviewLines } from "./yelp.ts";

const SAMPLES = {
  "stocks/prices.csv": priceLines({ tickers: 90, rows: 1500, everyNthDay: 60 }),
  "stocks/companies.csv": companyLines(88),
  "sales/orders.csv": orderLines(500, 28),
  "yelp/businesses.tsv": businessLines(60),
  "yelp/reviews.tsv": reviewLines(300, 40, 60, 2),
  "yelp/friends.csv": friendLines(200, 25, 60),
  "spatial/points.csv": pointLines(600),
  "spatial/rectangles.csv": rectangleLines(20, 600, 0.01),
  "shapes/shapes.jsonl": shapeLines(80),
  "relational/sets.txt": setLines(),
  "relational/customers-and-orders.txt": customerAndOrderLines(),
  "tables/flights.csv": flightLines(),
  "tables/airports.jsonl": airportLines(),
};

for (const [name, lines] of Object.entries(SAMPLES)) writeLines(join(PACKAGE_ROOT, "data", name), lines);
