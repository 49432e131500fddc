// `millrace build`: a folder with the job's bundles and a copy of the runner, so that a scheduler's run is the very same
// as `millrace run --runner hadoop`, with no npm package and no source.

import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, normalize, relative, resolve } from "node:path";
import { globSync } from "tinyglobby";
import { UsageError } from "../../lib/values/errors.ts";
import { type Bundled, bundle, type Purpose } from "../plan/bundle/bundle.ts";
import { RUNTIME_LIBRARY } from "../plan/bundle/library-plugin.ts";
import { isFile } from "../plan/executables.ts";
import { BUILT_JOB, BUILT_JOBS, type BuiltJob, type FoundJob, SCRIPT_EXTENSION } from "../plan/jobs/catalog.ts";
import { builtScript, PACKAGE_ROOT } from "../plan/package-root.ts";
import { bundleName } from "../plan/steps/stage-files.ts";
import { realTarget, replaceFolder } from "../result/staged-file.ts";
import { comment, shellWord } from "../system/shell.ts";
import { writeStdout } from "../system/stdout.ts";
import { withWorkspace } from "../system/workspace.ts";
import { newCommand } from "./arguments/flags.ts";
import { loadJob } from "./arguments/job-call.ts";

export async function buildCommand(args: string[]): Promise<void> {
  const [name, dir] = newCommand("millrace build")
    .description(
      "Writes a job's bundles, and submit.sh, which takes the flags of `run` and needs only node and Hadoop.",
    )
    .argument("<JOB>")
    .argument("<DIR>", "a new folder, or an earlier build, which is replaced")
    .parse(args, { from: "user" }).args;
  const target = realTarget(dir);
  const isOurs = (entry: string) =>
    [...Object.values(BUILT_JOB), "submit.sh", "dist"].some((path) => path.split("/")[0] === entry);
  if (
    existsSync(target) &&
    !(
      statSync(target).isDirectory() &&
      readdirSync(target).every((entry) => isOurs(entry) && existsSync(join(target, "submit.sh")))
    )
  )
    throw new UsageError(`${dir} already exists, and holds more than an earlier build. Name another folder.`);
  const found = await loadJob(name);
  await withWorkspace(undefined, (workspace) =>
    replaceFolder(target, workspace, (staged) => writeBuild(found, staged)),
  );
  const copied = globSync("**", { cwd: join(target, BUILT_JOB.root), dot: true }).sort();
  await writeStdout(
    `wrote ${dir}${copied.map((path) => `\n  with ${path}`).join("")}\n\nNext:\n  ${shellWord(join(dir, "submit.sh"))} --help\n`,
  );
}

async function writeBuild({ name, job, root, source, builtIn }: FoundJob, folder: string): Promise<void> {
  const copy = (from: string, to = relative(PACKAGE_ROOT, from)) =>
    cpSync(from, join(folder, to), { recursive: true, dereference: true });
  for (const path of globSync(["dist/cli/*.{mjs,cjs}", "dist/tasks/*.mjs"], { cwd: PACKAGE_ROOT, absolute: true }))
    copy(path);
  copy(RUNTIME_LIBRARY);

  const bundles: Record<string, Bundled> = {};
  const add = async (path: string, purpose: Purpose) => {
    const file = join("bundles", purpose, bundleName(path));
    bundles[path] = {
      ...(await bundle(realpathSync(resolve(root, path)), purpose, join(folder, file), root, false)),
      file,
    };
  };
  if (source === undefined) {
    const module = join(BUILT_JOBS, `${name}.mjs`);
    copy(module, BUILT_JOB.module);
    for (const path of pathsIn(readFileSync(module, "utf8").replaceAll('.ts"', '.mjs"'), join(PACKAGE_ROOT, "dist")))
      copy(builtScript(path));
  } else {
    await bundle(source.path, "job", join(folder, BUILT_JOB.module), root, false);
    for (const path of pathsIn(source.code, root)) {
      if (SCRIPT_EXTENSION.test(path)) await add(path, "script");
      // A path may lead out of the project, and its copy must stay in the folder.
      if (path.startsWith("../")) continue;
      copy(resolve(root, path), join(BUILT_JOB.root, path));
    }
    await add(relative(root, source.path), "stages");
  }
  for (const [input, path] of Object.entries(job.sample ?? {}))
    if (input in job.inputs && !path.startsWith("../") && existsSync(join(root, path)))
      copy(join(root, path), join(BUILT_JOB.root, path));

  const built: BuiltJob = { name, builtIn, bundles, source: source && relative(root, source.path) };
  mkdirSync(join(folder, BUILT_JOB.root), { recursive: true });
  writeFileSync(join(folder, BUILT_JOB.manifest), `${JSON.stringify(built, null, 2)}\n`);
  const lines = [
    "#!/bin/sh",
    comment(`${name}: ${job.about.split("\n")[0]}`),
    comment("Submits the job to Hadoop and waits for it. --help gives its flags."),
    `exec node "$(dirname "$0")/dist/cli/millrace.mjs" run ${shellWord(name)} --runner hadoop "$@"`,
  ];
  writeFileSync(join(folder, "submit.sh"), `${lines.join("\n")}\n`, { mode: 0o755 });
}

/**
 * The project's files whose paths stand in a job's code. The job's steps cannot be asked, since they may depend on
 * flags that are not known yet. A template such as `mappers/${kind}.ts` stands for every file that it could name.
 */
function pathsIn(code: string, root: string): string[] {
  const texts = [...code.matchAll(/(?<=["`'])[^"`'\n\0]{1,200}(?=["`'])/g)].map(([text]) => text);
  const templates = texts
    .filter((text) => /^[\w-]+\/.*\$\{/.test(text))
    .map((text) => text.replace(/\$\{.*\}(\.ts$)?/, "*"));
  const paths = [
    ...texts.filter((text) => isFile(join(root, text))),
    ...globSync(
      templates.filter((glob) => existsSync(join(root, dirname(glob)))),
      { cwd: root },
    ),
  ];
  return [...new Set(paths.map(normalize))];
}
