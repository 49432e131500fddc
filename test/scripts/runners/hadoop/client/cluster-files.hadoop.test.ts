import { expect, test } from "vitest";
import { folder, millrace, output } from "../../../../processes.ts";
import { LOCAL_MODE as env } from "../environments.ts";

test("a glob takes the same files on a cluster, and -D reaches the listing and the tasks", async () => {
  const names = ["a/1.csv", "a/b/2.csv", "a/_tmp/3.csv", "(c)/4.csv", "é/5.csv", "é/6.txt", "B/7.csv"];
  const cwd = folder({
    ...Object.fromEntries(names.map((name) => [name, `k\n${name}\n`])),
    "a/long.csv": `k\n${"x\n".repeat(9)}`,
  });
  const call = (root) => ["run", "tables/group", "--input", `${root}/{[![:upper:]],(*}/**/?*.csv`, "--by", "k"];
  // This file system exists only by the setting. The files are many and small, so a task fetches them for itself.
  const mounted = [
    ...call("viewfs://t/in"),
    "--runner",
    "hadoop",
    "-D",
    `fs.viewfs.mounttable.t.link./in=file://${cwd}`,
  ];
  const expected = "k\n(c)/4.csv\na/1.csv\na/b/2.csv\nx\né/5.csv\n";
  expect(await output(millrace(call(cwd)))).toBe(expected);
  expect(await output(millrace(mounted, { env: { ...env, LC_ALL: "xx_XX.UTF-8" } }))).toBe(expected);
});
