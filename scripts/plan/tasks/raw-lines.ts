import { chunksOf, type Source } from "../../../lib/input/bytes/source.ts";

/** Cuts bytes into lines at LF, CRLF and CR, as Hadoop does. Each character of a line is one byte (Latin-1). */
export async function eachRawLine(source: Source, take: (line: string) => void): Promise<void> {
  let unfinished = "";
  let afterReturn = false;
  for await (const chunk of chunksOf(source)) {
    const text = chunk.toString("latin1", afterReturn && chunk[0] === 10 ? 1 : 0);
    afterReturn = text.endsWith("\r");
    const lines = text.split(chunk.includes(13) ? /\r\n?|\n/ : "\n");
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? "";
    for (const line of lines) take(line);
  }
  if (unfinished !== "") take(unfinished);
}
