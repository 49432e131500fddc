// What `stream-fields.ts` is told to do. All text here holds one byte a character (Latin-1).

import type { KeySpec } from "./key-spec.ts";

/** Hadoop's null is undefined. */
export type Pair = [key: string | undefined, value: string | undefined];
export type Take = (...pair: Pair) => void;

/** How a file is read. A line's key is its offset, unless `separator` cuts one from it. */
export interface InputFormat {
  separator?: string;
  delimiter?: string;
  /** A line of this size or more is passed over. */
  longest?: number;
  /** Each record runs from one of these marks through the other, and is a key. */
  marks?: [begin: string, end: string];
}

/** Where a command's line is cut into key and value. */
export interface Cut {
  separator: string;
  keyFields: number;
}

export interface Shuffle {
  keySeparator: string;
  comparator: KeySpec[];
  /** Absent for Hadoop's default partitioner. */
  partitioner?: KeySpec[];
  /** The keys are offsets, which Hadoop sorts and hashes as numbers. */
  hasOffsets?: boolean;
}

export interface Selection {
  separator: string;
  key: number[];
  value: number[];
  /** The value also has every field from this one on. */
  rest?: number;
  side: "lines" | "map" | "reduce";
}

/**
 * One conversion of keys and values: where they come from, any of Hadoop's own classes that they pass through, and
 * where they go.
 */
export interface Conversion {
  from: { files: InputFormat } | { command: Cut | "key" } | "shuffle";
  through?: Selection | "aggregate";
  to: { command: { joiner: string } | "key" | "value" } | { parts: { joiner: string } } | { shuffle: Shuffle };
}
