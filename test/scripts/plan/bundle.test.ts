import { expect, test } from "vitest";
import { folder, millrace, output } from "../../processes.ts";
import { jobFile, oneStep } from "../../projects.ts";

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
