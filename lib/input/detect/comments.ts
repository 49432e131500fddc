import { isCommentAt } from "../bytes/head.ts";

/** What stands above a file's first record. */
export interface Comments {
  /** Where the comments end. */
  end: number;
  /** Where the last of them starts. It may be the header, as NumPy writes it. */
  last?: number;
  /** As Excel's first line `sep=;` gives it. */
  delimiter?: string;
}

export function commentsOf(head: Buffer): Comments {
  const lineEnd = head.includes(10) ? 10 : 13;
  const after = (at: number) => head.indexOf(lineEnd, at) + 1 || head.length;
  const delimiter = /^"?sep=([^"\r\n\x80-\xff])"?[\r\n]/i.exec(head.toString("latin1", 0, 8))?.[1];
  const starts: number[] = [];
  let end = delimiter === undefined ? 0 : after(0);
  for (; end < head.length && (isCommentAt(head, end) || head[end] === 10 || head[end] === 13); end = after(end)) {
    if (isCommentAt(head, end)) starts.push(end);
  }
  // `#id,name`, `#ff0000,12` and `//host/path,1` may be records, and are left to the other rules if they look like the next.
  const marksIn = (at: number) =>
    new Set(head.toString("latin1", at, Math.min(after(at), at + 4096)).match(/[,;\t|\x01]/g));
  const below = end < head.length ? marksIn(end) : undefined;
  const mayBeRecord = (at: number) =>
    /^(#[^\s#!]|#\t|\/\/\S)/.test(head.toString("latin1", at, at + 3)) &&
    (below === undefined || below.size === 0 || [...marksIn(at)].some((mark) => below.has(mark)));
  while (starts.length > 0 && mayBeRecord(starts[starts.length - 1])) end = starts.pop() ?? end;
  return { end, last: starts.at(-1), delimiter };
}
