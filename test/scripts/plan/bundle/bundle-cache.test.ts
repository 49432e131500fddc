import { mkdirSync, readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { expect, test } from "vitest";
import { folder, millrace, output, read } from "../../../processes.ts";

const job = (from) => `import { job, mapLines, print } from "millrace";
import { word } from "${from}";
export default job({ about: "a", inputs: { input: { about: "b" } }, output: { columns: { word: "text" } },
  steps: [{ map: () => mapLines(() => print(word)) }] });`;
const exporting = (word) => `export const word = "${word}";`;

/** Runs the job after each change. Gives its word, and whether a kept bundle was used. */
function project(files) {
  const cwd = folder({ in: "a\n", ...files });
  const env = { XDG_CACHE_HOME: folder({}), MILLRACE_FAST_PATHS_LOG: join(cwd, "log") };
  const run = async (changes = {}) => {
    for (const [path, text] of Object.entries({ ...changes, log: "" })) {
      mkdirSync(dirname(join(cwd, path)), { recursive: true });
      writeFileSync(join(cwd, path), text);
    }
    // A file that is newer than its bundle's start may have been read half written.
    await setTimeout(50);
    const printed = await output(millrace("run job --input in -q", { cwd, env }));
    return `${printed.split("\n")[1]}${read(cwd, "log").includes("bundleCache") ? ", kept" : ""}`;
  };
  return { cwd, env, run };
}

test.concurrent("a bundle is used again until a module changes, or an import comes to mean another file", async () => {
  const { cwd, run } = project({
    "jobs/job.ts": job("../lib/word"),
    "one/word/index.js": exporting("a"),
    "two/word.ts": exporting("e"),
  });
  symlinkSync("one", join(cwd, "lib"));
  expect([await run(), await run({ "result.csv": "" })]).toEqual(["a", "a, kept"]);
  expect(await run({ "one/word/index.js": exporting("b") })).toBe("b");
  expect(await run({ "one/word/index.ts": exporting("c") })).toBe("c");
  expect([await run({ "one/word.ts": exporting("d") }), await run()]).toEqual(["d", "d, kept"]);
  rmSync(join(cwd, "lib"));
  symlinkSync("two", join(cwd, "lib"));
  expect(await run()).toBe("e");
});

test.concurrent("so does a change of the compiler's settings", async () => {
  const word = 'export const word = String("field" in new (class { field: string })());';
  const settings = (isOn) => ({ "tsconfig.json": `{ "compilerOptions": { "useDefineForClassFields": ${isOn} } }` });
  const { run } = project({ "jobs/job.ts": job("./_word.ts"), "jobs/_word.ts": word });
  expect([await run(), await run(settings(false)), await run(), await run(settings(true))]).toEqual([
    "true",
    "false",
    "false, kept",
    "true",
  ]);
  await run({ "tsconfig.json": '{ "extends": "./base.json" }', "base.json": "{}" });
  expect(await run({ "base.json": settings(false)["tsconfig.json"] })).toBe("false");
});

test.concurrent("a bundle with an npm package is never kept", async () => {
  const { run } = project({ "jobs/job.ts": job("word"), "node_modules/word/index.js": exporting("a") });
  expect([await run(), await run()]).toEqual(["a", "a"]);
});

test.concurrent("a spoilt cache does no harm", async () => {
  const { env, run } = project({ "jobs/job.ts": job("./_word.ts"), "jobs/_word.ts": exporting("a") });
  await run();
  const kept = join(env.XDG_CACHE_HOME, "millrace/bundles");
  for (const name of readdirSync(kept)) writeFileSync(join(kept, name), '{"key":');
  expect([await run(), await run()]).toEqual(["a", "a, kept"]);
});
