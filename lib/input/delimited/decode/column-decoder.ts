// The fast path decodes one column of a batch at a time, from bytes to values, in a tight loop. A decoder handles only
// the common cases and reports no errors. It marks any other row as `slow`, and RowParser then parses that row from the
// start.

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
