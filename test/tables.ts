// Runs a call on small files in every way that must give the same bytes.

import { expect } from "vitest";
import { bash, folder, millrace, output } from "./processes.ts";

const largest = (files) => Math.max(...Object.values(files).map((content) => Buffer.byteLength(content)));

/** The plain run, one in small splits, and the script that `explain` prints. */
export async function everyWay(files, call) {
  const cwd = folder(files);
  const words = typeof call === "string" ? call.split(" ") : call;
  const small = ["--split-size", String(Math.ceil(largest(files) / 3)), "--reducers", "2"];
  const script = await millrace(["explain", ...words], { cwd });
  return [
    await millrace(["run", ...words], { cwd }),
    await millrace(["run", ...words, ...small], { cwd }),
    script.failed ? script : await bash(script.stdout, { cwd }),
  ];
}

/** A text is the exact output, and a pattern is what a run that fails must say. */
export async function expectEveryWay(files, call, expected) {
  for (const result of await everyWay(files, call)) {
    if (typeof expected === "string") expect(await output(result)).toBe(expected);
    else expect(result).toMatchObject({ failed: true, stdout: "", stderr: expect.stringMatching(expected) });
  }
}

/** For `test.each`: a title, the file's content, the flags of tables/group, and what is expected. */
export const groupCase = (_, content, flags, expected) =>
  expectEveryWay({ in: content }, `tables/group --input in ${flags}`, expected);
