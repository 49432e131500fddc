// Hadoop's record readers.

import { codecByName, decompressed, unpackedBy } from "../../../lib/input/bytes/codecs.ts";
import { eachRawLine } from "../../../lib/input/bytes/raw-lines.ts";
import type { ByteSource } from "../../../lib/input/bytes/source.ts";
import { withSplit } from "../../../lib/input/bytes/split.ts";
import type { Split } from "../../../lib/protocol/splits.ts";
import type { InputFormat, Take } from "./conversion.ts";

/** A split drops its first line unless it starts at 0, and reads every line that starts at or before its end. */
export function readPairs(
  split: Split,
  format: InputFormat,
  take: Take,
  onRead: (bytes: number) => void,
): Promise<void> {
  const { separator, delimiter, longest = Number.POSITIVE_INFINITY, marks } = format;
  const codec = codecByName(split.shown ?? "");
  const last = (codec ? undefined : split.end) ?? Number.POSITIVE_INFINITY;
  let next = split.start;
  const takeLine = (text: string, size: number) => {
    const offset = next;
    next += size;
    if ((offset === split.start && offset > 0) || size >= longest) return next <= last;
    const line = offset === 0 && text.startsWith("\xef\xbb\xbf") ? text.slice(3) : text;
    if (separator === undefined) take(String(offset), line);
    else take(...cutLine(line, separator, 1));
    return next <= last;
  };

  const read = async (stored: ByteSource) => {
    const source = codec ? unpackedBy(codec, stored) : stored;
    await (marks ? readMarked(source, marks, take) : eachRawLine(source, takeLine, delimiter));
  };
  const range = split.end === undefined ? split : { ...split, end: Number.POSITIVE_INFINITY };
  // A pipe has no name to go by.
  return withSplit(
    range,
    async (stored) => read(split.path === undefined ? (await decompressed(stored)).source : stored),
    onRead,
  );
}

function readMarked(source: ByteSource, [begin, end]: [string, string], take: Take): Promise<void> {
  return eachRawLine(
    source,
    (text, size) => {
      const start = text.indexOf(begin);
      if (start >= 0 && size > text.length) take(text.slice(start) + end, "");
    },
    end,
  );
}

/** A line with too few separators is all key. */
export function cutLine(line: string, separator: string, keyFields: number): [key: string, value: string] {
  let end = -separator.length;
  for (let field = 0; field < keyFields; field++) {
    end = line.indexOf(separator, end + separator.length);
    if (end < 0) return [line, ""];
  }
  return [line.slice(0, end), line.slice(end + separator.length)];
}
