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
  const lineAt = (at: number) => head.toString("latin1", at, Math.min(after(at), at + 4096)).replace(/"[^"]*"/g, "");
  const countsIn = (at: number) => [",", ";", "\t", "|", "\x01"].map((mark) => lineAt(at).split(mark).length - 1);
  const below = end < head.length ? countsIn(end) : undefined;
  const mayBeRecord = (at: number) =>
    /^(#[^\s#!]|#\t|\/\/\S)/.test(lineAt(at)) &&
    (below === undefined ||
      (below.some(Boolean)
        ? countsIn(at).some((count, i) => count > 0 && below[i] > 0 && count >= below[i] - 1)
        : !/\w \w/.test(lineAt(at))));
  while (starts.length > 0 && mayBeRecord(starts[starts.length - 1])) end = starts.pop() ?? end;
  return { end, last: starts.at(-1), delimiter };
}
