import { madeUpName } from "./names.ts";
import { Random } from "./random.ts";

const CITIES = [
  { name: "Phoenix", state: "AZ", code: 85001, latitude: 33.45, longitude: -112.07 },
  { name: "Las Vegas", state: "NV", code: 89101, latitude: 36.17, longitude: -115.14 },
  { name: "Charlotte", state: "NC", code: 28201, latitude: 35.23, longitude: -80.84 },
  { name: "Madison", state: "WI", code: 53701, latitude: 43.07, longitude: -89.4 },
  { name: "Boston", state: "MA", code: 2108, latitude: 42.36, longitude: -71.06 },
];
const CATEGORIES =
  "Restaurants,Food,Shopping,Bars,Coffee & Tea,Pizza,Bakeries,Hair Salons,Auto Repair,Bookstores,Gyms,Florists".split(
    ",",
  );
const KINDS = ["Café", "Kitchen", "Market", "& Co", "Studio"];
const SENTENCES = [
  "We came on a rainy Tuesday and had the place to ourselves.",
  "The staff knew what they were doing, and it showed.",
  "Parking is hard to find after six, so come early.",
  'The sign says "open late", which turned out to mean nine.',
  "Prices have crept up, but the portions have not shrunk.",
  "I would cross town for this again.",
  "It took forty minutes and two reminders.\n\nNot what I had hoped for.",
  "Small, clean and quiet, with room for a pram by the door.",
  "Ask for the daily special; it is not on the board.",
  "Good value, if you can stand the queue.",
];
const RARE_SENTENCES = ["The crème brûlée alone is worth it.", "Five stars from me 🙂"];

const idOf = (kind: number, index: number) => new Random(Math.imul(index, 0x2c1b3c6d) ^ (kind << 28)).id();
const idsOf = (kind: number, count: number) => Array.from({ length: count }, (_, index) => idOf(kind, index));
const header = (names: string, delimiter: string) => `"${names.replaceAll(" ", `"${delimiter}"`)}"`;

export function* businessLines(businesses: number): Generator<string> {
  const random = new Random(5);
  yield header(
    "business_id name address city state postal_code latitude longitude stars review_count categories",
    "\t",
  );
  for (const id of idsOf(1, businesses)) {
    const { name, state, code, latitude, longitude } = random.pick(CITIES, 1.5);
    const district = random.below(Math.min(businesses / 12, 90));
    const near = (centre: number, step: number) => Number((centre + 0.03 * step + 0.01 * random.bell()).toFixed(4));
    const categories = new Set(Array.from({ length: 1 + random.below(4) }, () => random.pick(CATEGORIES, 2)));
    yield [
      id,
      `${madeUpName(random)} ${random.pick(KINDS)}`,
      `"${1 + random.below(900)} ${madeUpName(random)} Road"`,
      name,
      state,
      String(code + district).padStart(5, "0"),
      near(latitude, district % 9),
      near(longitude, district / 9),
      5 - random.skewed(8, 1.3) / 2,
      3 + random.skewed(400, 3),
      random.next() < 0.02 ? "NULL" : [...categories].join(", "),
    ].join("\t");
  }
}

/** By user, as the course's export is. */
export function* reviewLines(reviews: number, users: number, businesses: number, sentences: number): Generator<string> {
  const random = new Random(6);
  const businessIds = idsOf(1, businesses);
  const authors = Int32Array.from({ length: reviews }, () => random.skewed(users)).sort();
  const userIds = idsOf(2, users);
  yield header("review_id user_id business_id review_text review_date", "\t");
  for (const user of authors) {
    const length = 1 + random.below(sentences * (1 + (user % 7) / 3));
    const text = Array.from({ length }, () => random.pick(random.next() < 0.01 ? RARE_SENTENCES : SENTENCES)).join(" ");
    const seconds = 1_540_000_000 - random.skewed(330_000_000, 1.5);
    yield `${random.id()}\t${userIds[user]}\t${random.pick(businessIds, 2)}\t${Buffer.from(text).toString("base64")}\t${seconds}.000000`;
  }
}

export function* friendLines(edges: number, sources: number, users: number): Generator<string> {
  const random = new Random(7);
  const ids = idsOf(2, users);
  yield header("src_user_id dst_user_id", ",");
  for (const source of Int32Array.from({ length: edges }, () => random.skewed(sources)).sort()) {
    yield `${ids[source]},${ids[(source + 1 + random.skewed(users - 1)) % users]}`;
  }
}
