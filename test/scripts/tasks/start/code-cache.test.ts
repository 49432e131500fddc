import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { TASK_STARTER } from "../../../../scripts/plan/package-root.ts";
import { END_OF_BANNER } from "../../../../scripts/tasks/start/code-cache.ts";
import { bash, folder, output } from "../../../processes.ts";

const bundle = (word) => `import "nothing";\n${END_OF_BANNER}\nawait 0; console.log("${word}", process.argv[2]);\n`;

test("a bundle that has changed is compiled anew, and a cache that is spoilt or out of reach does no harm", async () => {
  const cwd = folder({ "b.mjs": bundle("old") });
  const run = (home = cwd) => output(bash(`node ${TASK_STARTER} ${cwd}/b.mjs flag`, { env: { XDG_CACHE_HOME: home } }));
  expect([await run(), await run()]).toEqual(["old flag\n", "old flag\n"]);
  // V8 itself checks only the source's length.
  writeFileSync(join(cwd, "b.mjs"), bundle("new"));
  expect(await run()).toBe("new flag\n");
  const [kept] = readdirSync(join(cwd, "millrace/code"));
  await output(bash(`head -c 300 "${kept}" > cut && mv cut "${kept}"`, { cwd: join(cwd, "millrace/code") }));
  expect([await run(), await run("/dev/null")]).toEqual(["new flag\n", "new flag\n"]);
});
