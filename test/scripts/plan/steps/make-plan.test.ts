import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { bash, folder, millrace, output, ROOT } from "../../../processes.ts";

test("a copy of a built-in job passes the checks on users' jobs, and gives the same", async () => {
  const cwd = folder({ in: "k,v,name\na,1,elm\na,5,ash\n" });
  const call = "run tables/group --input in --by k --min name --max v --distinct v --format jsonl";
  const builtIn = await output(millrace(call, { cwd }));
  for (const name of ["jobs", "mappers", "reducers"]) cpSync(join(ROOT, name), join(cwd, name), { recursive: true });
  await output(bash(`grep -rl lib/index.ts . | xargs perl -pi -e 's|"[./]+/lib/index.ts"|"millrace"|'`, { cwd }));
  expect(builtIn).toBe('{"k":"a","min_name":"ash","max_v":5,"distinct_v":2}\n');
  expect(await output(millrace(call, { cwd }))).toBe(builtIn);
});

test("built-in jobs have their number columns checked too", async () => {
  const script = await output(millrace("explain tables/group --by origin --mean delay --min delay"));
  expect(script.match(/--expect-number \S+/g)).toEqual(["--expect-number 2=mean_delay"]);
});
