// The reader works in one block of memory, the arena, which is also the memory of the WebAssembly kernels. The file's
// bytes, the positions of its delimiters and the decoded numbers all lie in it, so nothing is copied between TypeScript
// and the kernels, and nothing is allocated for a batch.

import { avoidsWebAssembly } from "../../../protocol/environment.ts";
import { entered, isOn } from "../../../tuning/fast-paths.ts";
import { POWERS_OF_TEN } from "../../../values/decimal.ts";
import { BATCH_ROWS } from "../../batch/batch.ts";
import { MOST_VALUES } from "../../json/shapes.ts";
import copyBinary from "./copy.wasm.ts";
import scanBinary from "./scan.wasm.ts";
import { type Kernels, plainKernels } from "./scan-plain.ts";

export const MAX_RECORD_BYTES = 64 * 1024 * 1024;
export const MAX_CELLS = 16_384;
/** The most that can be scanned at a time. */
export const WINDOW_BYTES = 256 * 1024;
// The layout, in bytes. Pages that are never touched cost no memory, so all of it is reserved at once.
const LIST_BYTES = 4 * WINDOW_BYTES + 1024;
const DIVISORS_BYTES = 1024;
export const ROWS_AT = DIVISORS_BYTES;
export const NUMBERS_AT = ROWS_AT + 4 * BATCH_ROWS;
export const BOUNDS_AT = NUMBERS_AT + 8 * BATCH_ROWS;
export const SHAPE_AT = BOUNDS_AT + 8 * MOST_VALUES;
export const SHAPE_BYTES = 64 * 1024;
export const COLUMNS_AT = SHAPE_AT + SHAPE_BYTES;
export const FIELD_BOUNDS_AT = COLUMNS_AT + 4 * MAX_CELLS;
export const FIELDS_AT = FIELD_BOUNDS_AT + 8 * BATCH_ROWS + 16;
/** A row of empty fields may reach a byte for each beyond this, and a vector more. */
export const FIELDS_LIMIT = FIELDS_AT + WINDOW_BYTES;
export const LINES_AT = FIELDS_LIMIT + MAX_CELLS + 64;
export const SPECIALS_AT = LINES_AT + LIST_BYTES;
export const MARKS_AT = SPECIALS_AT + LIST_BYTES;

// `marks` holds the positions of cell ends, in four zones that begin at these indexes: those that the scan found, a
// row of empty cells, those that the walker found, and those of the wanted fields of JSON.
export const EMPTY_MARKS = LIST_BYTES / 4;
export const WALKED_MARKS = EMPTY_MARKS + MAX_CELLS + 2;
export const FIELD_MARKS = WALKED_MARKS + 4 * MAX_CELLS;
export const MARKS_LENGTH = FIELD_MARKS + 512 * BATCH_ROWS;

export const DATA_AT = MARKS_AT + 4 * MARKS_LENGTH + 64;
/** A reducer holds two lines, and escapes can make a line twice as long as its record. */
export const DATA_BYTES = 4 * MAX_RECORD_BYTES + 2 * WINDOW_BYTES;
const TOTAL_BYTES = DATA_AT + DATA_BYTES + 64;

/** The one reused buffer that a reader works in, shared with the SIMD kernels. */
export class Arena {
  readonly bytes: Buffer;
  readonly view: DataView;
  readonly rows: Int32Array;
  readonly numbers: Float64Array;
  /** Where each value of a line of JSON starts and ends. */
  readonly bounds: Int32Array;
  /** Which cells `copyCells` is to copy, and where each row's fields then start and end. */
  readonly columns: Int32Array;
  readonly fieldBounds: Int32Array;
  readonly lines: Int32Array;
  readonly specials: Int32Array;
  readonly marks: Int32Array;

  constructor(
    memory: ArrayBuffer,
    readonly kernels: Kernels,
  ) {
    this.bytes = Buffer.from(memory);
    this.view = new DataView(memory);
    this.rows = new Int32Array(memory, ROWS_AT, BATCH_ROWS);
    this.numbers = new Float64Array(memory, NUMBERS_AT, BATCH_ROWS);
    this.bounds = new Int32Array(memory, BOUNDS_AT, 2 * MOST_VALUES);
    this.columns = new Int32Array(memory, COLUMNS_AT, MAX_CELLS);
    this.fieldBounds = new Int32Array(memory, FIELD_BOUNDS_AT, 2 * BATCH_ROWS);
    this.lines = new Int32Array(memory, LINES_AT, LIST_BYTES / 4);
    this.specials = new Int32Array(memory, SPECIALS_AT, LIST_BYTES / 4);
    this.marks = new Int32Array(memory, MARKS_AT, MARKS_LENGTH).fill(DATA_AT, EMPTY_MARKS, WALKED_MARKS);
    // A positive and a negative divisor for each lane, from 1, that the decimal mark can be in. Lane 0 is no mark.
    const divisors = new Float64Array(memory, 0, 34);
    for (let lane = 0; lane <= 16; lane++) {
      divisors[2 * lane] = POWERS_OF_TEN[(16 - lane) % 16];
      divisors[2 * lane + 1] = -divisors[2 * lane];
    }
  }
}

export function plainArena(): Arena {
  const memory = new ArrayBuffer(TOTAL_BYTES);
  return new Arena(memory, plainKernels(memory));
}

export function simdArena(): Arena {
  // With a maximum, and Node's trap handler off, it takes no more address space than its size.
  const pages = Math.ceil(TOTAL_BYTES / 65536);
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
  const exportsOf = (binary: typeof scanBinary) =>
    new WebAssembly.Instance(new WebAssembly.Module(binary), { env: { memory } }).exports;
  const kernels = { ...exportsOf(scanBinary), ...exportsOf(copyBinary) };
  entered("simdScan");
  return new Arena(memory.buffer, kernels as unknown as Kernels);
}

function newArena(): Arena {
  try {
    return avoidsWebAssembly || !isOn("simdScan") ? plainArena() : simdArena();
  } catch {
    return plainArena();
  }
}

const spare: Arena[] = [];

/** Lends an arena for the time of `use`, so that a task that reads many files sets one up once. */
export async function withArena<T>(use: (arena: Arena) => Promise<T>): Promise<T> {
  const arena = spare.pop() ?? newArena();
  try {
    return await use(arena);
  } finally {
    spare.push(arena);
  }
}
