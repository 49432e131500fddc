import { printable } from "../../../lib/values/printable.ts";

const CONTEXT = 2;
const SHOWN_CHANGES = 20;
/** How far ahead to look for the line where two texts agree again. */
const REACH = 50;

/** The lines that differ, numbered, with a little context: `-` was expected, `+` was printed. */
export function diff(expected: string, actual: string): string {
  const [old, now] = [expected, actual].map((text) => text.match(/[^\n]*\n|[^\n]+/g) ?? []);
  const rows: [sign: string, number: number, line: string][] = [];
  let changes = 0;
  for (let i = 0, j = 0; (i < old.length || j < now.length) && changes < SHOWN_CHANGES; ) {
    const [removed, added] = old[i] === now[j] ? [0, 0] : realign(old, i, now, j);
    for (const end = Math.min(i + removed, old.length); i < end; changes++) rows.push(["-", i + 1, old[i++]]);
    for (const end = Math.min(j + added, now.length); j < end; changes++) rows.push(["+", j + 1, now[j++]]);
    if (removed + added === 0) rows.push([" ", ++i, now[j++]]);
  }
  const isNearChange = (index: number) =>
    rows.slice(Math.max(index - CONTEXT, 0), index + CONTEXT + 1).some(([sign]) => sign !== " ");
  const show = (line: string) =>
    line.endsWith("\n") ? printable(line.slice(0, -1), 200) : `${printable(line, 200)} (no line end)`;
  const lines = rows.flatMap(([sign, number, line], index) =>
    isNearChange(index) ? [`${sign} ${String(number).padStart(4)}  ${show(line)}`] : [],
  );
  return ["- expected, + printed", ...lines, ...(changes >= SHOWN_CHANGES ? ["  …"] : [])].join("\n");
}

/** The fewest lines to drop from each side to reach a pair that agree. */
function realign(old: string[], i: number, now: string[], j: number): [number, number] {
  for (let distance = 1; distance <= REACH; distance++) {
    for (let removed = distance; removed >= 0; removed--) {
      const added = distance - removed;
      const inRange = i + removed <= old.length && j + added <= now.length;
      if (inRange && old[i + removed] === now[j + added]) return [removed, added];
    }
  }
  return [1, 1];
}
