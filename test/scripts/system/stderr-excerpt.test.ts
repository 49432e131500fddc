import { expect, test } from "vitest";
import { StderrExcerpt } from "../../../scripts/system/stderr-excerpt.ts";

const numbered = (count, word) => Array.from({ length: count }, (_, i) => `${word} ${i}`);

function excerptOf(lines) {
  const excerpt = new StderrExcerpt();
  for (const line of lines) excerpt.add(line);
  return excerpt.lines;
}

test("forty lines are kept whole", () => {
  expect(excerptOf(numbered(40, "log"))).toEqual(numbered(40, "log"));
});

test("of more, both ends are kept, and a cause between a log and its stack", () => {
  const [log, frames] = [numbered(100, "log"), numbered(60, "    at error")];
  expect(excerptOf([...log, "TypeError: oops", ...frames])).toEqual([
    ...log.slice(0, 20),
    "(80 lines cut)",
    "TypeError: oops",
    "(40 lines cut)",
    ...frames.slice(40),
  ]);
});
