import { type ByteSource, chunksOf } from "./source.ts";

/**
 * Cuts bytes into lines at LF, CRLF and CR as Hadoop does, or at `delimiter`. Each character of a line is one byte
 * (Latin-1), and its `size` includes its end. `take` returns false to stop.
 */
export async function eachRawLine(
  source: ByteSource,
  take: (line: string, size: number) => unknown,
  delimiter?: string,
): Promise<void> {
  const end = delimiter ?? "\n";
  let unfinished = "";
  /** What may be the first part of a line's end. */
  let tail = "";
  for await (const chunk of chunksOf(source)) {
    const text = tail + chunk.toString("latin1");
    const isMixed = delimiter === undefined && text.includes("\r");
    const pieces = text.split(isMixed ? /(\r\n|\r(?!$)|\n)/ : end);
    const rest = pieces.pop() ?? "";
    for (let i = 0; i < pieces.length; i += isMixed ? 2 : 1) {
      const line = unfinished + pieces[i];
      unfinished = "";
      if (take(line, line.length + (isMixed ? pieces[i + 1] : end).length) === false) return;
    }
    const sure = Math.max(rest.length - end.length, 0);
    unfinished += rest.slice(0, sure);
    tail = rest.slice(sure);
  }
  const last = unfinished + tail;
  if (last !== "") take(delimiter === undefined && tail === "\r" ? unfinished : last, last.length);
}
