// Runs the docs. A `console` block is commands after `$` and what they print, with `…` for any lines.
// A block after "Write `PATH`:" is that file.

import { existsSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { globSync } from "tinyglobby";
import { expect, test } from "vitest";
import { bash, CLI, folder, millrace, output, ROOT, read } from "./processes.ts";

/** A folder in which Millrace is installed. */
function project(...linked) {
  const cwd = folder({ "package.json": "{}" });
  mkdirSync(join(cwd, "node_modules/.bin"), { recursive: true });
  const links = { millrace: ROOT, ".bin/millrace": CLI, ".bin/tsx": join(ROOT, "node_modules/.bin/tsx") };
  for (const [name, target] of Object.entries(links)) symlinkSync(target, join(cwd, "node_modules", name));
  for (const name of linked) symlinkSync(join(ROOT, name), join(cwd, name));
  return cwd;
}

async function follow(page, cwd) {
  const env = { PATH: `${cwd}/node_modules/.bin:${process.env.PATH}` };
  let commands = 0;
  for (const [, path, kind, body] of read(ROOT, page).matchAll(/(?:Write `([^`]+)`:\n\n)?```(\w+)\n(.*?)```/gs)) {
    if (path) writeFileSync(join(cwd, path), body);
    for (const [, command, shown] of kind === "console" ? body.matchAll(/^\$ (.*)\n((?:[^$].*\n)*)/gm) : []) {
      const pattern = shown.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&").replaceAll("…\n", "(.*\n)*");
      expect(await output(bash(command, { cwd, env })), command).toMatch(new RegExp(`^${pattern}$`));
      commands++;
    }
  }
  return commands;
}

test("the README's commands print what it shows", async () => {
  expect(await follow("README.md", project("data", "mappers", "reducers"))).toBe(4);
});

test("the tutorial's commands print what it shows", async () => {
  expect(await follow("docs/tutorial.md", project())).toBe(10);
});

test.concurrent.each([
  ["docs/pipelines.md", 5],
  ["docs/recipes.md", 4],
  ["docs/api.md", 8],
  ["docs/advanced.md", 3],
])("%s prints what it shows, and its types hold under the tsconfig that `new` writes", async (page, commands) => {
  const cwd = project("node_modules/@types");
  await output(millrace("new words", { cwd }));
  expect(await follow(page, cwd)).toBe(commands);
  expect(await output(bash(`${ROOT}/node_modules/.bin/tsc`, { cwd }))).toBe("");
});

test("every job is in the manual", async () => {
  const jobs = (await output(millrace("list"))).match(/^\S+/gm);
  expect(jobs.filter((job) => !read(ROOT, "docs/jobs.md").includes(`\`${job}`))).toEqual([]);
});

test("every link leads to a file", () => {
  const links = globSync(["README.md", "docs/*.md"], { cwd: ROOT }).flatMap((page) =>
    [...read(ROOT, page).matchAll(/\]\(([\w./-]+)(#[\w-]+)?\)/g)].map(([, path]) => join(dirname(page), path)),
  );
  expect(links).toContain("docs/api.md");
  expect(links.filter((path) => !existsSync(join(ROOT, path)))).toEqual([]);
});
