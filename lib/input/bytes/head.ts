import { type ByteSource, peek } from "./source.ts";

const LEAST_BYTES = 128 * 1024;
const MOST_BYTES = 64 * 1024 * 1024;
/** A header and a few rows. */
const LEAST_LINES = 4;

/** The beginning of a file, which decides its format. */
export interface Head {
  head: Buffer;
  /** Nothing follows `head`. */
  whole: boolean;
  /** Still starts at the beginning. */
  source: ByteSource;
}

/** Takes more than the usual 128 kB where comments or a wide header fill those. */
export async function headOf(from: ByteSource): Promise<Head> {
  let source = from;
  for (let size = LEAST_BYTES; ; size *= 2) {
    const peeked = await peek(source, size);
    const whole = peeked.head.length < size;
    if (whole || size >= MOST_BYTES || holdsRows(peeked.head)) return { ...peeked, whole };
    source = peeked.source;
  }
}

function holdsRows(head: Buffer): boolean {
  const end = head.includes(10) ? 10 : 13;
  let lines = 0;
  for (let at = 0, next = head.indexOf(end); next >= 0 && lines < LEAST_LINES; next = head.indexOf(end, at)) {
    if (next - at > 1 && !isCommentAt(head, at)) lines++;
    at = next + 1;
  }
  // JSON may have no line end at all.
  return lines === LEAST_LINES || /^\s*(\[\s*\{|\{\s*".*\}\s*\{\s*")/.test(head.toString("latin1", 0, LEAST_BYTES));
}

export function isCommentAt(bytes: Buffer, at: number): boolean {
  return /^(#|\/\/|%[ %]|-- |```)/.test(bytes.toString("latin1", at, at + 3));
}
