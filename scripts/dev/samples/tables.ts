import { dayNumber } from "../../../lib/index.ts";
import { madeUpName } from "./names.ts";
import { Random } from "./random.ts";
import { isoDay } from "./write-lines.ts";

export function* setLines(): Generator<string> {
  const random = new Random(11);
  for (let i = 0; i < 24; i++) yield `${i < 12 ? "A" : "B"}\t${1 + random.below(20)}`;
}

/** Some customers have no order, and some orders no customer. */
export function* customerAndOrderLines(): Generator<string> {
  const random = new Random(12);
  for (let id = 1; id <= 8; id++) {
    const contact = random.pick(["Purchasing", "Front office", "Accounts"]);
    yield `Customers\t${id}\t${madeUpName(random)} Foods\t${contact}\t${random.pick(["Germany", "México", "Norway"])}`;
  }
  for (let id = 501; id <= 514; id++)
    yield `Orders\t${id}\t${3 + random.below(8)}\t${isoDay(dayNumber(20230101) + id - 500)}`;
}

const AIRPORTS = { AMS: "Amsterdam", CPH: "København", LIS: "Lisboa", OSL: "Oslo", ZRH: "Zürich" };

export function* flightLines(): Generator<string> {
  const random = new Random(13);
  const codes = [...Object.keys(AIRPORTS), "VIE"];
  yield "flight,date,origin,destination,delay";
  for (let i = 0; i < 60; i++) {
    const origin = random.pick(codes);
    const destination = random.pick(codes.filter((code) => code !== origin));
    const delay = random.next() < 0.05 ? "" : random.skewed(90, 3) - 5;
    yield `MR${100 + i},${isoDay(dayNumber(20240301) + Math.floor(i / 10))},${origin},${destination},${delay}`;
  }
}

export function airportLines(): string[] {
  return Object.entries(AIRPORTS).map(([code, city]) => JSON.stringify({ code, city }));
}
