import { posix } from "node:path";
import { JobError } from "../../../../lib/values/errors.ts";

export interface Entry {
  uri: string;
  name: string;
  isFolder: boolean;
  size: number;
  /** To the minute. */
  modified: string;
}

/** Permissions, copies, owner and group (which may be empty or hold spaces), size, a date in any digits, and the path. */
const ENTRY = /^([-d])[-rwxtT]{9}\+?\s.*?\s(\d+) (\p{Nd}{4}-\p{Nd}{2}-\p{Nd}{2} \p{Nd}{2}:\p{Nd}{2}) (.+)$/su;
const NO_ENTRY = /^$|^Found \d+ items$|^[\d/-]{8,10} [\d:,.]{8,12} (DEBUG|INFO|WARN) /;

/** What `hadoop fs -ls` printed. A line that is not understood may be a file, so it is never passed over. */
export function parseListing(text: string, what: string): Entry[] {
  return text
    .split("\n")
    .filter((line) => !NO_ENTRY.test(line))
    .map((line) => {
      const [, type, size, modified, uri] = ENTRY.exec(line) ?? [];
      if (uri !== undefined)
        return { uri, name: posix.basename(uri), isFolder: type === "d", size: Number(size), modified };
      throw new JobError(
        `Cannot understand this line of \`hadoop fs -ls ${what}\`: ${line.slice(0, 200)}\n` +
          "Rename any file whose name holds a line break, and see that the hadoop command prints nothing else on stdout.",
      );
    });
}
