// What a script tells its runner, as JSON lines on stderr. Lines are counted from the start of their split.

export const EVENT_PREFIX = "millrace:";

/** On a cluster, marks a script's own stderr, so that it can be found in a task's log. A tab follows the script's label. */
export const LOG_PREFIX = "millrace-log:";

/** A plain line that begins so is shown at once, since its task may never end. */
export const LIVE_WARNING = "millrace: warning: ";

/** How many bad rows are shown. */
export const SHOWN_BAD_ROWS = 5;

export interface SplitId {
  file: string;
  start: number;
}

/**
 * The name under which a later step reports on a file that it reads again. It may cut the file elsewhere, so its splits
 * must not mix with the first step's.
 */
export function readAgain(file: string): string {
  return `${file}, again`;
}

export interface BadRowEvent extends SplitId {
  type: "bad";
  line: number;
  column: string;
  value: string;
  reason: string;
  record: string;
  /** From a side input, which every task reads and reports. */
  side?: boolean;
}

export interface SplitEvent extends SplitId {
  type: "split";
  lines: number;
  rows: number;
  bad: number;
  /** The first row, if it was taken for data although it could be a header. */
  firstRow?: string;
  /** For a side input: rows left out, by the column that they lack. Other inputs use counters. */
  missing?: [column: string, rows: number][];
}

export interface Frame {
  path: string;
  line: number;
  /** The function, and the text of the line. */
  name?: string;
  code?: string;
  /** Set on the first frame of an error's `cause`, to that error's message. */
  cause?: string;
}

export interface FailureEvent extends Partial<SplitId> {
  type: "failure";
  message: string;
  line?: number;
  record?: string;
  /** For an error in a user's code: its stack, less Node's frames and Millrace's. */
  stack?: Frame[];
  /** Two lines that came to a reducer out of order. */
  unsorted?: string;
  usage?: boolean;
  /** The file may have another format than it was taken to have. */
  format?: boolean;
  /** The split cannot be read alone, and the runner should cut the file again. */
  needsWholeFile?: boolean;
}

export type TaskEvent = BadRowEvent | SplitEvent | FailureEvent | { type: "progress"; bytes: number };

export function parseEvent(line: string): TaskEvent | undefined {
  if (!line.startsWith(`${EVENT_PREFIX}{`)) return undefined;
  try {
    return JSON.parse(line.slice(EVENT_PREFIX.length));
  } catch {
    return undefined;
  }
}
