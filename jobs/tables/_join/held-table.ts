// The right table of a map-side join, held in each mapper's memory.

import { MatchWatch, mapRows, readRows } from "../../../lib/index.ts";
import { keyOf, type SideColumns, sideTable } from "./rows.ts";

/** A key's rows, each as the text of its cells. Most keys have one row, which needs no list. */
type Matches = string | string[];

export class HeldTable {
  readonly watch = new MatchWatch();
  /** Each key's place in the two lists. */
  private readonly places = new Map<string, number>();
  private readonly keys: string[] = [];
  private readonly matches: Matches[] = [];

  static async read(files: readonly string[], right: SideColumns): Promise<HeldTable> {
    const table = new HeldTable();
    await readRows(files, sideTable(right), (row) => table.add(keyOf(row), row[0]));
    // A key's matches come in the order of their cells, as they do from a reduce-side join.
    for (const rows of table.matches) if (Array.isArray(rows)) rows.sort();
    return table;
  }

  /** Reads the left table. Calls `take` with each of its rows and each match, or once with undefined if there is none. */
  mapMatches(left: SideColumns, take: (key: string, cells: string, match: string | undefined) => void): Promise<void> {
    const takeAll = (cells: string, found: number | string | null) => {
      if (typeof found !== "number") return take(found ?? "", cells, undefined);
      const matches = this.matches[found];
      if (typeof matches === "string") take(this.keys[found], cells, matches);
      else for (const match of matches) take(this.keys[found], cells, match);
    };
    if (left.key.length > 1) return mapRows(sideTable(left), (row) => takeAll(row[0], this.find(keyOf(row))));
    // The reader remembers what each text was parsed to. So a key of one column is "parsed" to its place, and a key that
    // repeats needs neither a string nor a look-up.
    return mapRows(
      sideTable(left, (key) => this.find(key)),
      (row) => takeAll(row[0], row[1]),
    );
  }

  /** Reads the left table, and calls `take` once with each key that has a match. The table then no longer has that key. */
  mapMatchedKeys(left: SideColumns, take: (key: string) => void): Promise<void> {
    return mapRows(sideTable(left), (row) => {
      if (this.places.delete(keyOf(row))) take(keyOf(row));
    });
  }

  private add(key: string, cells: string): void {
    this.watch.missed("right", key);
    const place = this.places.get(key) ?? this.keys.push(key) - 1;
    const earlier: Matches | undefined = this.matches[place];
    if (earlier === undefined) this.places.set(key, place);
    if (Array.isArray(earlier)) earlier.push(cells);
    else this.matches[place] = earlier === undefined ? cells : [earlier, cells];
  }

  /** The key's place, or the key itself if it has no match. */
  private find(key: string): number | string {
    const place = this.places.get(key);
    if (place !== undefined) this.watch.matched();
    else if (key !== "") this.watch.missed("left", key);
    return place ?? key;
  }
}
