import { BadRow, type Column, column, dayNumber, type Fraction, type Table, table } from "../../../lib/index.ts";
import { ENDLESS, exactly, type Value } from "./extremes.ts";
import type { Grouping } from "./grouping.ts";

/** Keeps every digit of a long number, such as a 64-bit id or a DECIMAL. */
const amount: Column<number | Fraction> = {
  ...column.number,
  exact: true,
  parse: (text, spelling) => exactly(text, spelling.number(text)),
};

/** A column for --min or --max, which may hold numbers, times or text. A date such as 4/12/2022 becomes 2022-04-12. */
const ordered: Column<Value | null> = {
  ...amount,
  shows: ["holds", "decimal", "dateOrder"],
  parse(text, spelling) {
    if (spelling.isMissing(text)) return null;
    // Where NA is missing and no name, inf is no name either.
    if (/^[-+]?inf(inity)?$/i.test(text) && spelling.isMissing("NA"))
      return text[0] === "-" ? ENDLESS.below : ENDLESS.above;
    if (!/[\d０-９]/.test(text) || /^\d{4}-\d\d-\d\d/.test(text)) return text;
    const isoTime = () => {
      const { date, seconds, fraction } = spelling.moment(text);
      const whole = new Date((dayNumber(date) * 86400 + seconds) * 1000).toISOString().slice(0, 19).replace("T", " ");
      return fraction === undefined ? whole.replace(" 00:00:00", "") : `${whole}.${fraction}`;
    };
    return unlessBad(() => amount.parse(text, spelling)) ?? unlessBad(isoTime) ?? text;
  },
};

function unlessBad<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof BadRow) return undefined;
    throw error;
  }
}

export type GroupRow = (Value | null)[];

/**
 * Rows that list a cell for each --by, then for each accumulator of `groupTotals`, and then for each --distinct.
 * `beside` are columns that are not read, and must not be taken for those of nearly the same name.
 */
export function groupTable(
  { by, sum, mean, min, max, distinct, median, stddev }: Grouping,
  beside: readonly string[],
  mergeSchema: boolean,
): Table<GroupRow> {
  const all = (names: readonly string[], kind: Column<Value | null>) =>
    names.map((name) => ({ ...column.optional(kind), name }));
  const wanted = [
    ...all(by, column.text),
    ...all([...sum, ...mean], amount),
    ...all([...min, ...max], ordered),
    ...all([...median, ...stddev], amount),
    ...all(distinct, column.text),
  ];
  const rows = table([...wanted, ...all(beside, column.text)], { header: "required", mergeSchema });
  return rows.pick(...wanted.keys()) as unknown as typeof rows;
}

/** Gives a function that takes a row of `groupTable` apart. Its lists are filled again for each row, which saves making new ones. */
export function rowSplitter({ by, sum, mean, min, max, median, stddev, distinct }: Grouping) {
  const listFor = (...names: string[][]): (Value | null)[] => names.flat().map(() => null);
  const parts = { key: [...by], values: listFor(sum, mean, min, max, median, stddev), distinct: listFor(distinct) };
  return (row: GroupRow): typeof parts => {
    let cell = 0;
    for (let i = 0; i < parts.key.length; i++) parts.key[i] = (row[cell++] ?? "") as string;
    for (let i = 0; i < parts.values.length; i++) parts.values[i] = row[cell++];
    for (let i = 0; i < parts.distinct.length; i++) parts.distinct[i] = row[cell++];
    return parts;
  };
}
