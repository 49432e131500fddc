// What this machine's `sort` can do. GNU's and BSD's do all that is asked. BusyBox's, as Alpine has it, does less.

import { spawnSync } from "node:child_process";
import { closeSync, openSync, readSync } from "node:fs";
import { JobError } from "../../lib/values/errors.ts";

/** Each only makes it quicker, or spares its memory. */
const OPTIONS = [["-m"], ["-S", "1M"], ["--batch-size=200"]];

interface Abilities {
  lacks: Set<string>;
  keepsNul: boolean;
}

let known: Abilities | undefined;

/** One process finds out that all is well. If there is no `sort` at all, starting it will say so. */
export function sortAbilities(tmpDir: string): Abilities {
  const sorts = (lines: string, options: string[]) => {
    const env = { ...process.env, LC_ALL: "C" };
    return spawnSync("sort", ["-T", tmpDir, ...options], { input: lines, encoding: "latin1", env }).stdout === lines;
  };
  const [nul, plain] = ["a\0b\n", "a\n"];
  known ??=
    sorts(nul, OPTIONS.flat()) || !sorts(plain, [])
      ? { lacks: new Set(), keepsNul: true }
      : {
          lacks: new Set(OPTIONS.filter((option) => !sorts(plain, option)).map(([name]) => name.split("=")[0])),
          keepsNul: sorts(nul, []),
        };
  return known;
}

/** BusyBox takes a NUL for the end of a line, which would give a wrong result. */
export function refuseNul(files: readonly string[]): void {
  const chunk = Buffer.allocUnsafe(1 << 20);
  for (const file of files) {
    const fd = openSync(file, "r");
    try {
      for (let count = readSync(fd, chunk); count > 0; count = readSync(fd, chunk))
        if (chunk.subarray(0, count).includes(0))
          throw new JobError("A row holds a NUL, which this machine's `sort` cannot keep. Install GNU coreutils.");
    } finally {
      closeSync(fd);
    }
  }
}
