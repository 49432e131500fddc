import { expect, test } from "vitest";
import { folder, millrace, output } from "../../../processes.ts";
import { jobFile, oneStep } from "../../../projects.ts";

const run = (files, flags = "", env = {}) =>
  output(millrace(`run job --input -${flags}`, { cwd: folder(files), input: "a\n", env }));

test("what a module prints as it is imported is no row, from a script or from a job's file", async () => {
  const noisy = { "noisy.ts": 'console.log("loaded"); process.stdout.write("indeed\\n");' };
  expect(
    await run({ ...noisy, ...oneStep({ map: 'import "./noisy.ts"; await m.mapLines((line) => m.print(line, 1));' }) }),
  ).toBe("key,value\na,1\n");
  const job = `import "../noisy.ts"; ${jobFile("[{ map: () => m.mapLines((line) => m.print(line, 1)) }]")}`;
  expect(await run({ ...noisy, "jobs/job.ts": job })).toBe("key,value\na,1\n");
});

test.each([
  ["cjs", "require.main === module", 'require("./other.cjs");'],
  ["cjs", "!module.parent", 'require("./other.cjs");'],
  ["mjs", 'import.meta.url === "file://" + process.argv[1]', 'import "./other.mjs";'],
])("only the main module passes the guard in a .%s script: %s", async (extension, guard, load) => {
  const files = {
    "jobs/job.ts": jobFile(`[{ map: "main.${extension}" }]`, { line: "text" }),
    [`main.${extension}`]: `#!/usr/bin/env node\n${load} if (${guard}) console.log("main");`,
    [`other.${extension}`]: `if (${guard}) console.log("other");`,
  };
  expect(await run(files)).toBe("line\nmain\n");
});

test("a package finds its own folder, and a script may declare its own __dirname", async () => {
  const files = {
    ...oneStep({
      map: 'import word from "word"; const __dirname = "mine"; await m.mapLines(() => m.print(word, __dirname));',
    }),
    "node_modules/word/index.js": 'module.exports = require("fs").readFileSync(__dirname + "/word.txt", "utf8");',
    "node_modules/word/word.txt": "elm",
  };
  expect(await run(files)).toBe("key,value\nelm,mine\n");
});

test("--tmp-dir covers a job's bundles", async () => {
  const files = oneStep({ map: "await m.mapLines((line) => m.print(line, 1));" });
  expect(await run(files, " --tmp-dir=.", { TMPDIR: "/absent" })).toBe("key,value\na,1\n");
});

const READS_STDIN = 'console.log(readFileSync(0, "utf8").trim() + "\\t" + sortable(7));';

test.concurrent.each([
  [
    "mjs",
    `import { readFileSync } from "fs"; import { sortable, script } from "millrace"; process.title = "script(1)"; ${READS_STDIN}`,
  ],
  [
    "mjs",
    `import { readFileSync } from "fs"; import * as m from "millrace"; const { sortable } = m; function script() {} script(); ${READS_STDIN}`,
  ],
  [
    "cjs",
    `const { readFileSync } = require("fs"), { sortable } = require("millrace"); process.title = "script(1)"; ${READS_STDIN}`,
  ],
  ["cjs", 'const m = require("millrace"); m.script("x"); m.mapLines((line) => m.print(line, m.sortable(7))).then();'],
  [
    "mjs",
    'import { script as begin, mapLines, print } from "millrace"; [begin][0]("x"); await mapLines((line) => print(line, "a7"));',
  ],
])("what a .%s program imports decides how it is run: %s", async (extension, code) => {
  const files = { "jobs/job.ts": jobFile(`[{ map: "main.${extension}" }]`), [`main.${extension}`]: code, in: "a\n" };
  expect(await output(millrace("run job --input in", { cwd: folder(files) }))).toBe("key,value\na,a7\n");
});

test("a program that imports script and never calls it fails", async () => {
  const main =
    'import { script } from "millrace"; if (process.argv[9]) script("x"); process.stdin.pipe(process.stdout);';
  const cwd = folder({ "jobs/job.ts": jobFile('[{ map: "main.mjs" }]'), "main.mjs": main, in: "a\tb\n" });
  expect(await millrace("run job --input in", { cwd })).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining("never calls it"),
  });
});

test("a script of several files that computes the name of Hadoop's variable gets an error, and no wrong file", async () => {
  const map =
    'const file = process.env[["map", "input", "file"].join("_")]; await m.mapLines((line) => m.print(line, file));';
  const cwd = folder({ ...oneStep({ map }), "in/a": "a\n", "in/b": "b\n" });
  expect(await millrace("run job --input in", { cwd })).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining("inputFile()"),
  });
});

test("import.meta.resolve starts at the module's own file", async () => {
  const files = {
    ...oneStep({
      map: 'await m.mapLines(() => m.print(...["./stop.txt", "word"].map((name) => import.meta.resolve(name).split("/").slice(-2).join("/").replace(/.*test.*\\//, "root/"))));',
    }),
    "node_modules/word/package.json": '{ "exports": { "import": "./word.mjs" } }',
    "node_modules/word/word.mjs": "",
  };
  expect(await run(files)).toBe("key,value\nroot/stop.txt,word/word.mjs\n");
});
