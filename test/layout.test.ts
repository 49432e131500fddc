import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { globSync } from "tinyglobby";
import { expect, test } from "vitest";
import * as api from "../lib/index.ts";
import { ROOT, read } from "./processes.ts";

/** From the top down. A file is in the longest entry that its path begins with, and imports from there or below. */
const LAYERS = [
  "scripts/dev/",
  "scripts/cli/",
  "scripts/run/",
  "scripts/runners/",
  "scripts/result/",
  "scripts/system/",
  "scripts/plan/",
  "scripts/tasks/",
  "mappers/",
  "reducers/",
  "jobs/",
  "lib/runtime.ts",
  "lib/index.ts",
  "lib/pipeline/",
  "lib/task/",
  "lib/totals/",
  "lib/input/",
  "lib/input/detect/",
  "lib/input/parquet/",
  "lib/input/delimited/",
  "lib/input/batch/",
  "lib/input/rows/",
  "lib/input/json/",
  "lib/input/bytes/",
  "lib/protocol/",
  "lib/job/",
  "lib/aggregates/",
  "lib/lines/",
  "lib/geometry/",
  "lib/values/",
  "lib/tuning/",
];

const layerOf = (path) => LAYERS.findLastIndex((layer) => path.startsWith(layer));

/** Every import as [file, imported file], those of types and those made on demand included. */
const IMPORTS = globSync("{scripts,mappers,reducers,jobs,lib}/**/*.ts", { cwd: ROOT }).flatMap((file) =>
  [...read(ROOT, file).matchAll(/(?:from |import\(?\s*)"(\.\.?\/[^"]+)"/g)].map(([, path]) => [
    file,
    join(dirname(file), path),
  ]),
);

/** What is left when all is taken away that imports nothing, or that nothing imports, again and again. */
function inCircles(edges) {
  const [from, to] = [0, 1].map((end) => new Set(edges.map((edge) => edge[end])));
  const left = edges.filter(([a, b]) => a !== b && to.has(a) && from.has(b));
  return left.length === edges.length ? [...new Set(left.map(String))] : inCircles(left);
}

test("imports run down the layers", () => {
  expect(IMPORTS.length).toBeGreaterThan(800);
  expect(IMPORTS.filter(([file, path]) => layerOf(file) < 0 || layerOf(path) < layerOf(file))).toEqual([]);
});

test("no files and no folders import each other in a circle", () => {
  expect(inCircles(IMPORTS)).toEqual([]);
  expect(inCircles(IMPORTS.map((edge) => edge.map(dirname)))).toEqual([]);
});

test("built-in jobs reach the library through the public API alone, but for geometry", () => {
  const own = IMPORTS.filter(([file]) => /^(jobs|mappers|reducers)\//.test(file));
  expect(own.filter(([, path]) => !/^(jobs\/\w+\/_|lib\/index\.ts|lib\/geometry\/)/.test(path))).toEqual([]);
});

test("the runner imports no job", () => {
  expect(IMPORTS.filter(([file, path]) => file.startsWith("scripts/") && !/^(scripts|lib)\//.test(path))).toEqual([]);
});

test("no two files of the library and the runner export the same name", () => {
  const names = globSync("{lib,scripts}/**/*.ts", { cwd: ROOT, ignore: "scripts/{dev,cli/new}/**" }).flatMap((file) => [
    ...new Set(read(ROOT, file).match(/(?<=^export (async )?(function\*?|const|class|interface|type) )\w+/gm)),
  ]);
  expect(names.length).toBeGreaterThan(500);
  expect(names.filter((name, index) => names.indexOf(name) !== index)).toEqual([]);
});

test("a test of the library or the runner stands where its source does", () => {
  const tests = globSync("{lib,scripts}/**/*.test.ts", { cwd: join(ROOT, "test"), ignore: "**/*.hadoop.test.ts" });
  const hasSource = (path) => [".ts", ".wat"].some((end) => existsSync(join(ROOT, path.replace(".test.ts", end))));
  expect(tests.length).toBeGreaterThan(20);
  expect(tests.filter((path) => !hasSource(path))).toEqual([]);
});

test("each export is in the API's pages", () => {
  const page = read(ROOT, "docs/api.md") + read(ROOT, "docs/advanced.md");
  expect(Object.keys(api).filter((name) => !new RegExp(`\`${name}\\b`).test(page))).toEqual([]);
});
