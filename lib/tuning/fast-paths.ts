// Every fast path of the engine, with the sizes at which it changes its ways.
//
// Most of those sizes are far beyond a test's input, so a fast path could be wrong and every test pass. Therefore each can
// be switched off, which leaves plain code that defines what it must do, and each can be forced, which shrinks its sizes
// until a few rows reach them. The tests and `millrace check` compare the results. This is no public API:
//
//   MILLRACE_FAST_PATHS=off                    the plain engine
//   MILLRACE_FAST_PATHS=forced
//   MILLRACE_FAST_PATHS=forced,keyCache=off    settings apply from left to right
//   MILLRACE_FAST_PATHS_LOG=FILE               each process adds to FILE the paths that it enters

import { appendFileSync } from "node:fs";

const KB = 1024;
const MB = 1024 * KB;

/** Each threshold is given as [usual, forced]. The comments say what is done when the path is off. */
const FAST_PATHS = {
  /** Finds all delimiters and line ends of a window at once. Off: each record is walked byte by byte. */
  windowScan: { bytes: [128 * KB, 96] },
  /** Scans, and parses numbers, in WebAssembly. Off: the same two loops in TypeScript. */
  simdScan: {},
  /** Decodes a batch of rows a column at a time. Off: RowParser takes each row as strings. */
  batchDecoding: { rows: [1024, 3] },
  /** Copies keys and whole cells into lines in WebAssembly. Off: cell by cell. */
  simdCopy: {},
  /** Takes the wanted fields of JSON from its bytes, by the shapes of earlier lines. Off: JSON.parse takes each line. */
  jsonShapes: {},
  /** Decodes Parquet's plain and dictionary pages to typed arrays, a large one by way of a file. Off: hyparquet does. */
  parquetPages: { heldBytes: [96 * MB, 1200], windowBytes: [256 * KB, 24] },
  /** Unpacks a long zstd file on a thread of its own. Off: the mapper's thread does. */
  zstdThread: { afterBytes: [2 * MB, 0] },
  /** Skips the row groups that `between` excludes by their statistics. Off: their rows are dropped one by one. */
  rowGroupSkipping: {},
  /** Remembers the values of cells that repeat, and pauses while they do not. Off: each cell is parsed. */
  cellCache: { valuesBeforePause: [16 * KB, 3], pausedBatches: [256, 2] },
  /** While that cache pauses, text is sliced from one string of the batch. Off: each cell is decoded. */
  textSlices: {},
  /** Hands over shuffled rows in buckets by key, for a table that allows it. Off: in the file's order. */
  gatherBy: { keyChanges: [32, 1], bucketRows: [2048, 4] },
  /** Adds whole columns to totals, for `addingRows`. Off: a call for each row. */
  columnTotals: {},
  /** There, each key in a dictionary of Parquet is looked up once. Off: for each row. */
  dictionaryKeys: {},

  /** Finds a key's accumulators by its parts. Off: by its encoded text. */
  keyCache: {},
  /** Beyond so many keys, built-in accumulators are numbers in one buffer. Off: objects for every key. */
  packedTotals: { afterKeys: [2048, 2], pendingRows: [240, 3] },
  /** Seeks those keys many at a time, in WebAssembly. Off: one by one. */
  simdSeek: {},
  /** Stops merging for so many rows if a trial finds that keys do not repeat. Off: always merges. */
  passThrough: { trialKeys: [64 * KB, 2], rows: [4 * MB, 5] },
  /** Sum and Variance add decimals as whole numbers in doubles. Off: as Fractions of BigInts. */
  sumsInDoubles: {},
  /** Before a pipeline's `take`, a task keeps only each group's first rows. Off: it sends them all. */
  topRows: { bytes: [64 * MB, 900] },

  /** Encodes lines straight into bytes, by code compiled for their channel. Off: each line is built as a string. */
  byteWriter: {},
  /** Lines of `field.cells` are joined as strings, and become bytes many at a time. Off: field by field. */
  joinedLines: { bytes: [16 * KB, 64] },
  /** A reducer decodes fields straight from bytes. Off: each line is split as a string. */
  byteReader: { chunkBytes: [64 * KB, 48], longLineBytes: [256 * KB, 64] },
  /** Tasks sort what they write, so that `sort` has only to merge. Off: `sort` does it all. */
  sortedRuns: { orderedBytes: [256 * KB, 24], firstRunBytes: [16 * MB, 96] },
  /** Sorts those runs, and merges the result's, by a radix sort in WebAssembly. Off: by comparing lines. */
  radixSort: {},

  /** Cuts a file into default splits before its format is known. Off: a process looks the file over first. */
  blindSplits: { leastBytes: [8 * MB, 64] },
  /** On a cluster, a script's task fetches a large split for itself. Off: Hadoop passes it line by line. */
  fetchedSplits: { leastBytes: [192 * MB, 64] },
  /** Keeps V8's compiled code of the command, the library and the built-in scripts between runs. Off: Node compiles each anew. */
  codeCache: {},
  /** Keeps a user's bundles between runs, while their sources stay the same. Off: esbuild makes each anew. */
  bundleCache: {},
  /** Starts a script's Node before its task is due. Off: when it is. */
  startAhead: {},

  /** Merges the last step's runs as the result is written. Off: `sort` writes one file first. */
  resultMerge: { rangeBytes: [1 * MB, 40] },
  /** Worker threads merge and format a large result. Off: the main thread does. */
  resultThreads: { afterBytes: [48 * MB, 0] },
  /** Makes CSV and TSV from lines in WebAssembly. Off: from strings. */
  simdCsv: {},
  /** The mappers of a `keepsOrder` step write the final CSV. Off: the runner formats their lines. */
  mapperCsv: {},
} as const;

export type FastPath = keyof typeof FAST_PATHS;

export const FAST_PATH_NAMES = Object.keys(FAST_PATHS) as FastPath[];

const MODES = ["on", "off", "forced"];

function modeOf(path: FastPath): string {
  let mode = "on";
  for (const setting of process.env.MILLRACE_FAST_PATHS?.match(/[^,]+/g) ?? []) {
    const [wanted, name = path] = setting.split("=").reverse();
    if (!MODES.includes(wanted) || !Object.hasOwn(FAST_PATHS, name))
      throw new Error(`MILLRACE_FAST_PATHS: ${setting} is none of ${MODES.join(", ")}, or names no fast path.`);
    if (name === path) mode = wanted;
  }
  return mode;
}

/** This reads the environment, so ask once and not for each row. */
export function isOn(path: FastPath): boolean {
  return modeOf(path) !== "off";
}

export function threshold<P extends FastPath>(path: P, name: keyof (typeof FAST_PATHS)[P]): number {
  const [usual, forced] = FAST_PATHS[path][name] as readonly [number, number];
  return modeOf(path) === "forced" ? forced : usual;
}

const log = process.env.MILLRACE_FAST_PATHS_LOG;
const logged = new Set<FastPath>();

/** A fast path calls this where it does its work, so that a test can tell that it was reached. */
export function entered(path: FastPath): void {
  if (log === undefined || logged.has(path)) return;
  logged.add(path);
  appendFileSync(log, `${path}\n`);
}

/** The setting holds for this process, and for the tasks that it starts, until `run` settles. */
export async function withFastPaths<T>(setting: string | undefined, run: () => Promise<T>): Promise<T> {
  if (setting === undefined) return run();
  const outer = process.env.MILLRACE_FAST_PATHS ?? "";
  process.env.MILLRACE_FAST_PATHS = setting;
  try {
    return await run();
  } finally {
    process.env.MILLRACE_FAST_PATHS = outer;
  }
}
