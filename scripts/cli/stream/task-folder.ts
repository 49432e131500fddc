// The folders that the commands run in. As on a cluster each task has its own, which holds the shipped files.

import {
  chmodSync,
  cpSync,
  existsSync,
  linkSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  realpathSync,
  rmSync,
  symlinkSync,
} from "node:fs";
import { basename, join, resolve } from "node:path";
import { unescape as unescapeUri } from "node:querystring";
import { UsageError } from "../../../lib/values/errors.ts";
import { isFile } from "../../plan/executables.ts";
import { variablesOf } from "../../plan/tasks/setting-names.ts";
import type { Place } from "../../runners/task-runner.ts";
import { runPipeline } from "../../system/processes.ts";
import type { Workspace } from "../../system/workspace.ts";
import type { Conf } from "./conf.ts";
import { localPath, pathsIn, type StreamOptions, type Warn } from "./options.ts";

export class TaskFolders {
  /** What every task's folder begins with. */
  readonly shipped: string;
  /** Holds a folder for each task, whose files join the job's output. */
  readonly outputs: string;
  /** By the real path of each file that -file ships, its name there. */
  private readonly names = new Map<string, string>();

  constructor(
    private readonly workspace: Workspace,
    private readonly warn: Warn,
  ) {
    [this.shipped, this.outputs] = [workspace.folder("shipped"), workspace.folder("outputs")];
  }

  async ship(options: StreamOptions, conf: Conf): Promise<void> {
    const listed = (lists: string[], ...settings: string[]) =>
      [...lists, ...settings.flatMap((name) => conf.get(name) ?? [])].flatMap(pathsIn);
    for (const entry of [
      ...listed([...options.files, ...options.cacheFile], "tmpfiles", "mapreduce.job.cache.files"),
      ...options.file,
    ]) {
      const [path, name] = located("-files", entry);
      this.copy(path, name);
      if (options.file.includes(entry)) this.names.set(realpathSync(path), name);
    }
    for (const entry of listed(
      [...options.archives, ...options.cacheArchive],
      "tmparchives",
      "mapreduce.job.cache.archives",
    ))
      await this.unpack(...located("-archives", entry));
  }

  /** A command's word as a task must spell it. Hadoop's local mode finds files that were not shipped, so they work here too. */
  spell(word: string, isProgram: boolean): string {
    if (!isFile(word)) return word;
    const shippedAs = isProgram ? this.names.get(realpathSync(word)) : undefined;
    const [top] = word.replace(/^(\.\/)+/, "").split("/");
    if (shippedAs !== undefined || top === "" || (top !== ".." && existsSync(join(this.shipped, word))))
      return shippedAs ?? word;
    this.warn(
      `${word} is not shipped under that name, so a cluster would not find it. ${isProgram ? `Add -file ${word}` : `Ship it with -files, and call it ${basename(word)}`}.`,
    );
    if (top === ".." || existsSync(join(this.shipped, top))) return resolve(word);
    if (top === basename(word) && isProgram) this.copy(word, top);
    else symlinkSync(resolve(top), join(this.shipped, top));
    return word;
  }

  async inPlace(env: Record<string, string>, run: (place: Place) => Promise<void>): Promise<void> {
    const own = this.workspace.folder("task");
    const [cwd, temporary, output] = [join(own, "work"), join(own, "tmp"), join(this.outputs, basename(own))];
    for (const folder of [cwd, temporary, output]) mkdirSync(folder);
    for (const entry of readdirSync(this.shipped, { withFileTypes: true }))
      (entry.isFile() ? linkSync : symlinkSync)(join(this.shipped, entry.name), join(cwd, entry.name));
    await run({
      cwd,
      env: { ...env, TMPDIR: temporary, ...variablesOf({ "mapreduce.task.output.dir": `file:${output}` }) },
    });
    rmSync(own, { recursive: true, force: true });
  }

  private copy(path: string, name: string): void {
    cpSync(path, join(this.shipped, name), { recursive: true, dereference: true });
    allowAll(join(this.shipped, name));
  }

  private async unpack(path: string, name: string): Promise<void> {
    const into = join(this.shipped, name);
    const argv = /\.(zip|jar)$/i.test(path)
      ? ["unzip", "-qo", resolve(path)]
      : ["tar", "-x", "--no-same-owner", "-f", resolve(path)];
    if (!/\.(zip|jar|tar|tgz|tar\.gz)$/i.test(path))
      throw new UsageError(
        `-archives ${path}: Hadoop unpacks only .zip, .jar, .tar, .tgz and .tar.gz. Pack it as one of those.`,
      );
    mkdirSync(into, { recursive: true });
    const said: string[] = [];
    const [{ ok, how }] = await runPipeline([{ label: argv[0], argv, cwd: into, group: true }], {
      onLine: (line) => said.push(line),
      signal: this.workspace.signal,
    });
    if (!ok)
      throw new UsageError(
        [`-archives ${path} could not be unpacked: ${argv[0]} ${how}.`, ...said.slice(0, 5)].join("\n  "),
      );
    allowAll(into);
  }
}

/** From `PATH#NAME`. Hadoop reads it as a URI. */
function located(flag: string, entry: string): [path: string, name: string] {
  const [spelled, name] = existsSync(entry) ? [entry] : localPath(flag, entry).split("#");
  const path = existsSync(spelled) ? spelled : unescapeUri(spelled);
  if (!existsSync(path)) throw new UsageError(`${flag} ${spelled}: no such file or folder. Check the path.`);
  return [path, basename(name || resolve(path))];
}

/** As on a cluster, all that is shipped may be run. */
function allowAll(path: string): void {
  const stats = lstatSync(path);
  if (!stats.isSymbolicLink()) chmodSync(path, stats.mode | 0o700);
  if (stats.isDirectory()) for (const name of readdirSync(path)) allowAll(join(path, name));
}
