// What a task is told to read, and what a runner asks a mapper about a file before it cuts that file into splits.

import type { StoredType } from "../values/stored-types.ts";
import type { FileFormat } from "./file-format.ts";

export interface ByteRange {
  /** Without a path the bytes come on stdin, as they do in a pipe and on Hadoop. */
  path?: string;
  start: number;
  end?: number;
  /** How many bytes must come on stdin, where that is known. */
  length?: number;
}

/** What is known of a file beside its bytes. */
export interface Provenance {
  /** Its path or URI as the user's flag led to it. Unknown in a pipe. */
  origin?: string;
  /** Its columns, if it is a part file of a job's output. */
  saved?: SavedColumn[];
}

/** Its name alone, unless it has a stored type. */
export type SavedColumn = string | { name: string; stored: StoredType };

/** What one reader reads: a whole file, or a range of whole lines. */
export interface Split extends ByteRange, Provenance {
  /** What reports call the file. */
  name: string;
  /** The file as the caller's flag led to it. An earlier step's lines have none. */
  shown?: string;
  /** The file's place among those of its input. */
  file?: number;
  /** Without it, the reader works the format out itself. */
  format?: FileFormat;
  /** The file was cut at true record starts, so whatever goes wrong in this range is the file's own fault. */
  exact?: boolean;
  /** The file at `path` is a sparse copy, which holds only what this range needs. */
  alone?: boolean;
}

/** A question about a file. The mapper answers it, since only the mapper knows which columns it needs. */
export interface Probe {
  split: Split;
  /** How far to look. `head` reads no more. `quick` reads on only if the head gives cause. `thorough` finds every record. */
  depth: "head" | "quick" | "thorough";
  /** The wanted distance between cuts. */
  splitSize: number;
}

export interface Probed {
  /** Absent when one task must read the whole file. */
  format?: FileFormat;
  /** The offsets at which to cut. Absent when any line's start will do. */
  cuts?: number[];
}
