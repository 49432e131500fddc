import { dayNumber } from "../../../lib/index.ts";
import { madeUpName } from "./names.ts";
import { Random } from "./random.ts";
import { isoDay } from "./write-lines.ts";

const SECTORS = [
  "FINANCE",
  "TECHNOLOGY",
  "HEALTH CARE",
  "CONSUMER SERVICES",
  "ENERGY",
  "CAPITAL GOODS",
  "N/A",
  "BASIC INDUSTRIES",
  "PUBLIC UTILITIES",
  "CONSUMER NON-DURABLES",
  "CONSUMER DURABLES",
  "MISCELLANEOUS",
  "TRANSPORTATION",
];

export interface Market {
  tickers: number;
  rows: number;
  /** 1 for every weekday; the sample keeps fewer. */
  everyNthDay: number;
  shuffled?: boolean;
}

function tickerOf(index: number): string {
  const code = (index * 7919 + 4242) % 26 ** 4;
  const letters = [1, 26, 26 ** 2, 26 ** 3].map((place) => String.fromCharCode(65 + (Math.floor(code / place) % 26)));
  // 7919 shares no factor with 26, so the first three letters alone differ for 17,576 tickers.
  return letters.slice(0, letters[3] < "M" ? 3 : 4).join("");
}

export function* companyLines(tickers: number): Generator<string> {
  const random = new Random(1);
  yield "ticker,exchange,name,sector,industry";
  for (let index = 0; index < tickers; index++) {
    const name = `${madeUpName(random)} ${tickers > 100 ? madeUpName(random) : "Group"}`.toUpperCase();
    const sector = random.pick(SECTORS.slice(0, Math.ceil(tickers / 6)), 1.4);
    const full = index % 3 === 0 ? `"${name}, INC."` : `${name} CORPORATION`;
    yield `${tickerOf(index)},${random.pick(["NYSE", "NASDAQ"])},${full},${sector},DIVERSIFIED`;
  }
}

/** As in the real file, every history ends on one day in 2018, and a few reach back to 1970. */
export function* priceLines({ tickers, rows, everyNthDay, shuffled }: Market): Generator<string> {
  const random = new Random(2);
  const days: string[] = [];
  for (let day = dayNumber(20180824), weekdays = 0; day > 1; day--) {
    if ((day + 3) % 7 < 5 && weekdays++ % everyNthDay === 0) days.push(isoDay(day));
  }
  const [tickerAt, ageAt, centsAt] = [new Uint16Array(rows), new Uint16Array(rows), new Int32Array(rows)];
  for (let ticker = 0, row = 0; ticker < tickers; ticker++) {
    const share = (rows - row) / (tickers - ticker);
    const wanted = ticker >= tickers * 0.95 ? share : share * (0.03 + 2.91 * random.next() ** 2);
    let cents = 300 + random.skewed(6000);
    for (let age = Math.min(Math.ceil(wanted), days.length, rows - row) - 1; age >= 0; age--, row++) {
      cents *= 1 + 0.0002 * everyNthDay + 0.012 * Math.sqrt(everyNthDay) * random.bell();
      cents = Math.min(Math.max(cents, 20), 150_000);
      [tickerAt[row], ageAt[row], centsAt[row]] = [ticker, age, cents];
    }
  }

  // The real prices went through 32-bit floats, and so 12.38 is 12.3800001144409.
  const priceTexts = Array.from({ length: 160_000 }, (_, cents) =>
    String(Number(Math.fround(cents / 100).toPrecision(15))),
  );
  const names = Array.from({ length: tickers }, (_, index) => tickerOf(index));
  const order = new Int32Array(rows).map((_, row) => row);
  const shuffler = new Random(3);
  yield "ticker,open,close,adj_close,low,high,volume,date";
  for (let place = 0; place < rows; place++) {
    const other = shuffled ? place + shuffler.below(rows - place) : place;
    const row = order[other];
    order[other] = order[place];
    const own = new Random(row * 7);
    const close = centsAt[row];
    const open = Math.round(close * (1 + 0.008 * own.bell()));
    const low = Math.floor(Math.min(open, close) * (1 - 0.01 * own.next()));
    const high = Math.ceil(Math.max(open, close) * (1 + 0.01 * own.next()));
    const prices = `${priceTexts[open]},${priceTexts[close]},${priceTexts[Math.round(close * 0.87)]},${priceTexts[low]},${priceTexts[high]}`;
    yield `${names[tickerAt[row]]},${prices},${100 * (1 + own.skewed(40_000, 4))},${days[ageAt[row]]}`;
  }
}
