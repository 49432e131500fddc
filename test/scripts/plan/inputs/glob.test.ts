import { symlinkSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { expect, test } from "vitest";
import { Random } from "../../../../scripts/dev/samples/random.ts";
import { findFiles } from "../../../../scripts/plan/inputs/inputs.ts";
import { bash, CLI, folder, output } from "../../../processes.ts";

const NAMES = [
  "a",
  "b",
  "ab",
  "B",
  "a.csv",
  ".dot",
  "é",
  "🙂",
  "a b",
  "(a)",
  "+(a)",
  "[a]",
  "a|b",
  "!a",
  "a-",
  "{a,b}",
  "$a",
  "a*",
  "^",
];
const PARTS = [
  ..."* * * ** ** ** ? a* *b *.csv .d* [ab] [!a] [^a]* [a-b]? []a] [b-a] [[:upper:]] [a-]* {a,b} {a,ab}* {a..b} a b é ..".split(
    " ",
  ),
  ...String.raw`\(a\) \(* *\) \[a\] \[a* a\* a\ * +\(* *\|* \!* \{a,b\} {a*,\$a} [\^] ?\ ? a**`.split(/(?<!\\) /),
];

test("a glob finds the files that bash -O globstar does, and those in the folders that it matches", async () => {
  const random = new Random(26);
  const paths = Array.from({ length: 120 }, () =>
    Array.from({ length: 1 + random.below(4) }, () => random.pick(NAMES, 2)).join("/"),
  );
  const files = paths
    .filter((path) => !paths.some((other) => other.startsWith(`${path}/`)))
    .map((path) => [`1/2/3/${path}`, ""]);
  const root = join(folder({ ...Object.fromEntries(files), "1/2/3/in/a": "", "1/2/out/b": "" }), "1/2/3");
  symlinkSync("../../out", join(root, "in/link"));
  const globs = Array.from({ length: 400 }, () =>
    Array.from({ length: 1 + random.below(3) }, () => random.pick(PARTS)).join("/"),
  );
  const tried = [...new Set([...globs, "in/**/b", "**/b", "in/**", "*/", "**/", "../*/a*"])].filter(
    (glob) => /(?<!\\)[*?[{]/.test(glob) && !/\.\..*\.\./.test(glob),
  );
  const list = (glob) =>
    `for p in ${glob}; do [[ -f $p ]] && printf '%s\\n' "$p"; [[ -d $p ]] && find -L "$p/" -mindepth 1 -name '.*' -prune -o -type f -print; done; echo /`;
  const said = await output(
    bash(`shopt -s globstar nullglob\n${tried.map(list).join("\n")}`, { cwd: root, env: { LC_ALL: "C.UTF-8" } }),
  );
  const named = (all) => [...new Set(all.map((path) => relative(root, resolve(path))))].sort();
  const before = process.cwd();
  process.chdir(root);
  let found = 0;
  try {
    for (const [i, lines] of said.split(/^\/\n/m).slice(0, -1).entries()) {
      // A name that exists is taken as it is.
      if (paths.some((path) => `${path}/`.startsWith(`${tried[i]}/`))) continue;
      const ours = await findFiles("--input", tried[i], undefined).catch((error) =>
        /no file matches/.test(error.message) ? [] : Promise.reject(error),
      );
      expect(named(ours.map(({ name }) => name)), tried[i]).toEqual(
        named(
          lines
            .split("\n")
            .slice(0, -1)
            .filter((path) => !path.includes(".dot/")),
        ),
      );
      found += Math.min(ours.length, 1);
    }
  } finally {
    process.chdir(before);
  }
  expect(found).toBeGreaterThan(100);
});

test("markers and hidden folders are left out, unless a folder is named", async () => {
  const root = folder({
    "d/a": "",
    "d/_b": "",
    "d/_SUCCESS": "",
    "d/_temporary/c": "",
    "d/_k=1/e": "",
    "d/none/.f": "",
  });
  const names = async (glob) =>
    (await findFiles("", `${root}/${glob}`, undefined)).map(({ name }) => relative(root, name)).sort();
  expect(await names("d/**")).toEqual(["d/_b", "d/_k=1/e", "d/a"]);
  expect(await names("d/_temporary/*")).toEqual(["d/_temporary/c"]);
});

test.each([
  ["Delta Lake", "_delta_log/0.json"],
  ["Hudi", ".hoodie/hoodie.properties"],
  ["Iceberg", "metadata/v1.metadata.json"],
])("a table of %s is refused, but for its files by name", async (format, mark) => {
  const root = folder({ [`t/${mark}`]: "", "t/data/day=1/a.parquet": "" });
  for (const path of ["", "t", "t/data/day=1", "t/**/*.parquet"])
    await expect(findFiles("", join(root, path), undefined)).rejects.toThrow(format);
  expect(await findFiles("", `${root}/t/data/day=1/a.parquet`, undefined)).toHaveLength(1);
});

test("a folder that cannot be read stops the job", async () => {
  const cwd = folder({ "d/a/x.csv": "k\n", "d/b/x.csv": "k\n" });
  // In a user namespace of its own, root may no longer read everything.
  const call = `${process.getuid() === 0 ? "unshare -U" : ""} node ${CLI} run tables/group --count --input 'd/**/*.csv'`;
  expect((await bash(`chmod 0 d/b; ${call}; chmod 700 d/b`, { cwd })).stderr).toContain("d/b: permission denied");
});
