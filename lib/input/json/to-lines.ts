import { JobError } from "../../values/errors.ts";
import { type ByteSource, chunksOf, iterableSource } from "../bytes/source.ts";

const LF = 10;

/** Whether a file is one array of objects, or objects that are spread over lines or have no line end between them. */
export function isSpreadJson(head: Buffer): boolean {
  const start = head.toString("latin1", 0, 4096);
  if (/^\s*(\[\s*(\{\s*["}]|\]\s*$)|\{[ \t\r]*\n\s*")/.test(start)) return true;
  return /^\s*\{\s*"/.test(start) && hasSecondObject(head.toString("latin1").trimStart().split("\n", 1)[0]);
}

/** Whether a line is whole objects with nothing between, as in `{…}{…}`. The last may be cut off. */
export function hasSecondObject(line: string): boolean {
  if (!/\}\s*\{/.test(line)) return false;
  for (let at = 0, depth = 0, inString = false; at < line.length; at++) {
    const unit = line[at];
    if (inString && unit === "\\") at++;
    else if (unit === '"') inString = !inString;
    else if (!inString && unit === "{") depth++;
    else if (!inString && unit === "}" && --depth === 0) return /^\s*\{/.test(line.slice(at + 1, at + 64));
  }
  return false;
}

/** Streams such a file as JSON Lines. Blank lines keep each object on the line where it began, for the reports. */
export function jsonToLines(source: ByteSource): ByteSource {
  return iterableSource(lines(source));
}

async function* lines(source: ByteSource): AsyncGenerator<Buffer> {
  let depth = 0;
  /** The depth of the records: 1 inside an array of them. */
  let level = 0;
  let inString = false;
  let escaped = false;
  let lineEnds = 0;
  let lineIsOpen = false;
  let ended = false;
  for await (const chunk of chunksOf(source)) {
    const out = Buffer.allocUnsafe(2 * chunk.length + lineEnds);
    let filled = 0;
    for (let i = 0; i < chunk.length; i++) {
      const byte = chunk[i];
      if (inString) {
        inString = escaped || byte !== 34;
        escaped = !escaped && byte === 92;
      } else if (byte === LF || byte === 13 || byte === 32 || byte === 9) {
        if (byte === LF) lineEnds++;
        continue;
      } else if (depth === level && (byte === 44 || (byte === 91 && level === 0) || (byte === 93 && level === 1))) {
        if (byte !== 44) depth = level = 1 - level;
        ended = true;
        continue;
      } else {
        if (ended) {
          const count = Math.max(lineEnds, lineIsOpen ? 1 : 0);
          out.fill(LF, filled, filled + count);
          filled += count;
          lineEnds = 0;
        }
        inString = byte === 34;
        depth += byte === 123 || byte === 91 ? 1 : byte === 125 || byte === 93 ? -1 : 0;
        ended = depth === level && byte === 125;
        lineIsOpen = true;
      }
      out[filled++] = byte;
    }
    yield out.subarray(0, filled);
  }
  if (depth !== 0 || inString)
    throw new JobError("its JSON is cut off before its end. Copy or download the file again.");
}
