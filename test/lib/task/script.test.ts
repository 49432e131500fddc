// Mappers and reducers with no runner.

import { join } from "node:path";
import { globSync } from "tinyglobby";
import { expect, test } from "vitest";
import { bash, folder, output, ROOT, read, sample } from "../../processes.ts";
import { numberedLines } from "../../projects.ts";

const built = (source) => join(ROOT, "dist", source.replace(/\.ts$/, ".mjs"));

test.concurrent.each(globSync("{mappers,reducers}/**/*.ts", { cwd: ROOT }))(
  "%s is an executable that explains itself",
  async (source) => {
    expect(read(ROOT, source)).toMatch(/^#!/);
    expect(await output(bash(`test -x ${source} && ${built(source)} --help`, { cwd: ROOT }))).toMatch(
      /^Reads .*\n\nUsage: /,
    );
  },
);

test("scripts give the same from source, and as lone files with no environment", async () => {
  const pipe = (map, reduce) => `cat ${sample("stocks/prices.csv")} | ${map} | LC_ALL=C sort | ${reduce}`;
  const sources = ["mappers/stocks/top-growth.ts", "reducers/stocks/top-growth.ts"];
  const cwd = folder({ "map.mjs": read(built(sources[0])), "reduce.mjs": read(built(sources[1])) });
  const alone = await output(
    bash(pipe(`env -i ${process.execPath} map.mjs`, `env -i ${process.execPath} reduce.mjs`), { cwd }),
  );
  expect(alone).toMatch(/^1\t.*\n(.*\n){8}10\t.*\n$/);
  expect(await output(bash(pipe(...sources), { cwd: ROOT }))).toBe(alone);
});

test("without WebAssembly the plain scan gives the same", async () => {
  const map = (flags) =>
    output(bash(`node ${flags} ${built("mappers/stocks/top-growth.ts")} ${sample("stocks/prices.csv")}`));
  expect(await map("--no-expose-wasm")).toBe(await map(""));
});

test("a reducer stops at keys out of order", async () => {
  const result = await bash(built("reducers/counts/count.ts"), { input: "b\t1\na\t1\n" });
  expect(result).toMatchObject({ exitCode: 1, stderr: expect.stringContaining("LC_ALL=C sort") });
});

test("`| head` ends a script quietly", async () => {
  const cwd = folder({ points: numberedLines(100_000, (i) => `${i},0`) });
  const result = await bash(`${built("mappers/spatial/range.ts")} --rect 0,0,1e9,0 < points | head -1`, { cwd });
  expect(result).toMatchObject({ exitCode: 0, stdout: "0\t0\n", stderr: "" });
});
