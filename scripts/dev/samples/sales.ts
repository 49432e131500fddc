import { dayNumber } from "../../../lib/index.ts";
import { Random } from "./random.ts";
import { isoDay } from "./write-lines.ts";

const HEADER =
  "index,Order ID,Date,Status,Fulfilment,Sales Channel ,ship-service-level,Style,SKU,Category,Size,ASIN," +
  "Courier Status,Qty,currency,Amount,ship-city,ship-state,ship-postal-code,ship-country,promotion-ids,B2B,fulfilled-by";
const STATUSES = ["Shipped", "Shipped", "Shipped - Delivered to Buyer", "Cancelled", "Shipped - Picked Up", "Pending"];
const CATEGORIES = ["Set", "kurta", "Western Dress", "Top", "Ethnic Dress", "Blouse"];
const SIZES = ["M", "L", "XL", "S", "XXL"];
const PLACES = ["MUMBAI,MAHARASHTRA,400001.0", "BENGALURU,KARNATAKA,560001.0", "CHENNAI,TAMIL NADU,600001.0"];

/** Newest first, as the real report is. A quarter of its rows carry a long, quoted list of promotions. */
export function* orderLines(rows: number, days: number): Generator<string> {
  const random = new Random(4);
  const large = rows > 10_000;
  const promotion = () => `Seasonal Free-Financing Offer For Merchants ${random.id().slice(0, 17).toUpperCase()}`;
  const lists = Array.from({ length: 50 }, () => Array.from({ length: 2 + random.below(large ? 40 : 2) }, promotion));
  yield HEADER;
  for (let index = 0; index < rows; index++) {
    const [year, month, day] = isoDay(dayNumber(20220629) - Math.floor((index * days) / rows)).split("-");
    const status = random.pick(STATUSES, 1.7);
    const style = random.skewed(large ? 1400 : 12, 1.5);
    const size = random.pick(SIZES);
    const quantity = status === "Cancelled" ? 0 : 1 + random.skewed(2, 20);
    const amount = (299 + ((style * 37) % 900)) * (quantity || 0.95);
    const kind = random.next();
    yield [
      index,
      `40${random.below(10)}-${1e6 + random.below(9e6)}-${1e6 + random.below(9e6)}`,
      `${month}-${day}-${year.slice(2)}`,
      status,
      "Merchant,Web,Standard",
      `ST${100 + style},ST${100 + style}-${size},${new Random(style).pick(CATEGORIES, 1.6)},${size}`,
      `B0${(1e11 + style * 7919).toString(36).toUpperCase()}`,
      quantity === 0 ? "" : "Shipped",
      quantity,
      quantity === 0 && kind < 0.4 ? "," : `INR,${amount.toFixed(Number.isInteger(amount) ? 1 : 2)}`,
      `${random.pick(PLACES)},IN`,
      kind > 0.75 ? `"${random.pick(lists)}"` : kind > 0.4 ? "Free Shipping 2022" : "",
      "False,Courier",
    ].join(",");
  }
}
