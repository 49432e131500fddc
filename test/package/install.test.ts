// The package, installed outside the checkout in both ways that users get it.

import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { bash, folder, output, ROOT } from "../processes.ts";

/** A repository of the work tree, so that changes not yet committed are tested too. */
const source = folder();
await output(
  bash(
    `git -C ${ROOT} ls-files -z --cached --others --exclude-standard | tar -C ${ROOT} --null -T - -cf - | tar -xf - &&
     git init -q && git add . && git -c user.name=test -c user.email=test@example.invalid commit -qm test`,
    { cwd: source },
  ),
);

const WAYS = {
  "npm pack": async () => {
    await output(bash(`ln -s ${ROOT}/node_modules . && npm pack`, { cwd: source }));
    return join(
      source,
      readdirSync(source).find((name) => name.endsWith(".tgz")),
    );
  },
  "a git URL": async () => `git+file://${source}`,
};

describe.each(Object.keys(WAYS))("from %s", (way) => {
  const cwd = folder({ "package.json": "{}" });
  const sh = (script) => output(bash(script, { cwd }));

  test("it installs, with no tests and no Java", async () => {
    await sh(`npm install --prefer-offline --no-audit --no-fund ${await WAYS[way]()}`);
    const files = await sh("cd node_modules/millrace && find . -type f -not -path './node_modules/*'");
    expect(files).toContain("./dist/lib/index.d.ts");
    expect(files).not.toMatch(/\/test\/|\.test\.|\.(jar|java|class)$/m);
  });

  test("it runs and draws a built-in job", async () => {
    expect(await sh("npx millrace run stocks/top-growth --plot top.svg && cat top.svg")).toMatch(
      /^rank,ticker.*\n(.*\n){10}<svg/,
    );
  });

  test("it runs and tests a new job, also in a bare pipe and through millrace/test", async () => {
    expect(await sh("npx millrace new words && npx millrace run words && npx millrace test")).toMatch(
      /the,4\n.*1 passed/s,
    );
    expect(
      await sh("npx millrace new old --scripts >&2 && echo b a b | mappers/old.ts | LC_ALL=C sort | reducers/old.ts"),
    ).toBe("a\t1\nb\t2\n");
    const script = 'import * as t from "millrace/test"; console.log(await t.runGoldenCase(t.findGoldenCases()[0]))';
    expect(await sh(`node --input-type=module -e '${script}'`)).toBe("passed\n");
  });

  test("a program runs a pipeline through millrace/run, and tests a stage", async () => {
    const main = `import { run } from "millrace/run"; import { runStage } from "millrace/test"; import words from "./jobs/words.js";
      for await (const { word, count } of (await run(words)).rows) if (word === "the") console.log(count);
      console.log((await runStage(["words", "map"], ["b"])).lines.join());`;
    writeFileSync(join(cwd, "main.ts"), main);
    expect(await sh("npx tsx main.ts")).toBe("4\nb\t1\n");
  });

  test("a reducer's values have the types that its mapper emitted", async () => {
    const wrong =
      'import { reduce } from "millrace";\nimport { counts } from "./jobs/old.js";\nawait reduce(counts, ([word]) => word.toFixed());\n';
    writeFileSync(join(cwd, "wrong.ts"), wrong);
    const tsc = `${ROOT}/node_modules/.bin/tsc --skipLibCheck false`;
    expect((await bash(tsc, { cwd })).stdout).toMatch(
      /^wrong.ts\(3,\d+\): .*'toFixed' does not exist on type 'string'.*\n$/,
    );
  });
});
