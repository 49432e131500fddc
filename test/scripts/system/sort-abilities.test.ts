import { expect, test } from "vitest";
import { bash, folder, millrace, output } from "../../processes.ts";

test("a sort with few options does the job, but gets no NUL if it cannot keep one", async () => {
  const real = (await output(bash("command -v sort"))).trim();
  const sort = `#!/usr/bin/env bash\nfor word; do [[ $word == -[mS]* || $word == --?* ]] && exit 1; done\n${real} "$@" | tr '\\0' '\\n'\n`;
  const cwd = folder({ "bin/sort": sort, plain: "k\nb\na\nb\n", nul: "k\na\0b\n" });
  const run = (input) =>
    millrace(`run tables/group --input ${input} --by k --count --split-size 4`, {
      cwd,
      env: { PATH: `${cwd}/bin:${process.env.PATH}` },
    });
  expect(await output(run("plain"))).toBe("k,count\na,1\nb,2\n");
  expect((await run("nul")).stderr).toContain("Install GNU coreutils");
});
