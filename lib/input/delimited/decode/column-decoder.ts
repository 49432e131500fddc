// The fast path: one column of a batch, from bytes to values, in a tight loop. A decoder reports nothing. It marks
// as slow each row that it cannot settle, and the row parser takes those from the start.

import type { Tokenizer } from "../scan/tokenizer.ts";

export interface ColumnDecoder {
  readonly values: Float64Array | Int32Array | unknown[];
  readonly spread?: Spread;
  decode(tokenizer: Tokenizer): void;
}

/** For a batch of text: how often a cell differs from the one above, and a hash of each. */
export interface Spread {
  changes: number;
  readonly hashes: Uint8Array;
}
