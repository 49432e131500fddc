import type { KeySpec } from "./key-spec.ts";

/** Where a command's output line is cut into key and value. */
export interface Cut {
  separator: string;
  keyFields: number;
}

export interface Shuffle {
  keySeparator: string;
  comparator: KeySpec[];
  /** Absent for Hadoop's default partitioner. */
  partitioner?: KeySpec[];
}

/**
 * What `scripts/plan/tasks/stream-fields.ts` does to each line: it takes a key and a value from a command's output
 * or from the shuffle, and writes them for the shuffle or joined by a separator.
 */
export interface Conversion {
  from: Cut | "shuffle";
  to: Shuffle | { joiner: string };
}

/** A line with too few separators is all key. */
export function cutLine(line: string, { separator, keyFields }: Cut): [key: string, value: string] {
  let end = -separator.length;
  for (let field = 0; field < keyFields; field++) {
    end = line.indexOf(separator, end + separator.length);
    if (end < 0) return [line, ""];
  }
  return [line.slice(0, end), line.slice(end + separator.length)];
}
