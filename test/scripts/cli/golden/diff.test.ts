import { expect, test } from "vitest";
import { diff } from "../../../../scripts/cli/golden/diff.ts";

const long = "x".repeat(300);

test.each([
  ["a plain one", "a,1\n", "a,2\n", "a,1", "a,2"],
  [
    "a byte-order mark",
    "\uFEFFa\n",
    "a\n",
    "\\ufeffa (character 1 is U+FEFF, a byte-order mark)",
    "a (character 1 is U+0061)",
  ],
  ["a blank at the end", "a \n", "a\n", "a  (character 2 is U+0020)", "a (character 2 is the line's end)"],
  ["letters that look alike", "é\n", "e\u0301\n", "é (character 1 is U+00E9)", "e\u0301 (character 1 is U+0065)"],
  ["a tab and its escape", "\t\n", "\\t\n", "\\t (character 1 is U+0009)", "\\t (character 1 is U+005C)"],
  [
    "far into a line",
    `${long}1\n`,
    `${long}2\n`,
    `…${"x".repeat(40)}1 (character 301 is U+0031)`,
    `…${"x".repeat(40)}2 (character 301 is U+0032)`,
  ],
  [
    "bytes that are no UTF-8",
    [0xe9, 10],
    [0xe8],
    "\\xe9 (character 1 is the byte 0xe9, which is no UTF-8)",
    "\\xe8 (character 1 is the byte 0xe8, which is no UTF-8) (no line end)",
  ],
])("a difference is shown: %s", (_, expected, actual, removed, added) => {
  expect(diff(Buffer.from(expected), Buffer.from(actual))).toBe(
    `- expected, + printed\n-    1  ${removed}\n+    1  ${added}`,
  );
});
