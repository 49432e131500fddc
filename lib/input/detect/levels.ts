import type { WalkedRecord } from "../delimited/scan/cells.ts";
import { isBlank } from "../rows/file-format.ts";
import { isValue } from "./sample.ts";

/**
 * pandas writes two levels of names as three lines, of which the last names the index alone:
 *
 *     Price,Close,High
 *     Ticker,MILL,MILL
 *     Date,,
 *
 * A level that has one value becomes a column. Otherwise a name has both, as in `Close / MILL`.
 */
export function levelsOf(first: WalkedRecord, records: readonly WalkedRecord[]) {
  const [second, third, row] = records.filter(({ start }) => start > first.start);
  const { length } = first.cells;
  if (length < 2 || second?.cells.length !== length || third?.cells.length !== length) return undefined;
  const levels = [first, second].map(({ cells }) => cells.map((cell) => cell.trim()));
  const [index, ...rest] = third.cells;
  const namesAlone =
    !isValue(index) && isBlank(rest) && levels.every((cells) => !cells.includes("") && !isValue(cells[0]));
  if (!namesAlone || row === undefined || !row.cells.slice(1).some(isValue) || !isValue(row.cells[0])) return undefined;
  const constant = levels.findLast(([, value, ...others]) => others.every((other) => other === value));
  const varying = levels.filter((level) => level !== constant);
  return {
    names: [index.trim(), ...rest.map((_, i) => varying.map((level) => level[i + 1]).join(" / "))],
    constants: constant ? [[constant[0], constant[1]] as [string, string]] : [],
    end: third.next,
  };
}
