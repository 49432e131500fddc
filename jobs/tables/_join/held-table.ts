// The right table of a map-side join, held in each mapper's memory.

import { MatchWatch, mapRows, readRows } from "../../../lib/index.ts";
import { keyOf, type SideColumns, sideTable } from "./rows.ts";

/** A key's rows, each as the text of its cells. Most keys have one row, which needs no list. */
type Matches = string | string[];

export class HeldTable {
  readonly watch = new MatchWatch();
  private readonly byKey = new Map<string, Matches>();

  static async read(files: readonly string[], right: SideColumns): Promise<HeldTable> {
    const table = new HeldTable();
    const { byKey } = table;
    await readRows(files, sideTable(right), (row) => {
      table.watch.missed("right", keyOf(row));
      const earlier = byKey.get(keyOf(row));
      if (Array.isArray(earlier)) earlier.push(row[0]);
      else byKey.set(keyOf(row), earlier === undefined ? row[0] : [earlier, row[0]]);
    });
    // A key's matches come in the order of their cells, as they do from a reduce-side join.
    for (const rows of byKey.values()) if (Array.isArray(rows)) rows.sort();
    return table;
  }

  /** Reads the left table. Calls `take` with each of its rows and each match, or once with undefined if there is none. */
  mapMatches(left: SideColumns, take: (cells: string, match: string | undefined) => void): Promise<void> {
    const takeAll = (cells: string, matches: Matches | false | null | undefined) => {
      if (Array.isArray(matches)) for (const match of matches) take(cells, match);
      else take(cells, typeof matches === "string" ? matches : undefined);
    };
    if (left.key.length > 1) return mapRows(sideTable(left), (row) => takeAll(row[0], this.matchesOf(keyOf(row))));
    // The reader remembers what each text was parsed to. So a key of one column is "parsed" to its matches, and a key that
    // repeats needs neither a string nor a look-up.
    const matches = (text: string) => this.matchesOf(text) ?? false;
    return mapRows(sideTable<Matches | false>(left, matches), (row) => takeAll(row[0], row[1]));
  }

  /** Reads the left table, and calls `take` once with each key that has a match. The table then no longer has that key. */
  mapMatchedKeys(left: SideColumns, take: (key: string) => void): Promise<void> {
    return mapRows(sideTable(left), (row) => {
      if (this.byKey.delete(keyOf(row))) take(keyOf(row));
    });
  }

  private matchesOf(key: string): Matches | undefined {
    const matches = this.byKey.get(key);
    if (matches !== undefined) this.watch.matched();
    else if (key !== "") this.watch.missed("left", key);
    return matches;
  }
}
