import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { findGoldenCases } from "../../../../scripts/cli/golden/find.ts";
import { folder } from "../../../processes.ts";

test("every folder with an args is a case, and so is what may be a broken one", () => {
  const paths = [
    "far/args",
    "cases/.hidden/args",
    "cases/a/args",
    "cases/a/inner/args",
    "cases/a/data/expected.txt",
    "cases/files/note",
    "cases/lost/expected.csv",
  ];
  const root = folder(Object.fromEntries(paths.map((path) => [path, ""])));
  const links = {
    linked: "../far",
    "files/args": "../../far/args",
    "a/circle": "..",
    broken: "absent",
    "a/input": "absent",
  };
  for (const [name, target] of Object.entries(links)) symlinkSync(target, join(root, "cases", name));
  const names = findGoldenCases(join(root, "cases")).map(({ name }) => name);
  expect(names).toEqual([".hidden", "a", "a/inner", "broken", "files", "linked", "lost"]);
});
