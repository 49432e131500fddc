// The folders that the commands run in. As on a cluster each task has its own, which holds links to the shipped
// files. Each of those lies alone in a folder of its own, so a script does not find its neighbours by its real path.

import {
  chmodSync,
  cpSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  realpathSync,
  rmSync,
  symlinkSync,
} from "node:fs";
import { basename, join, resolve } from "node:path";
import { unescape as unescapeUri } from "node:querystring";
import { isExplained, UsageError } from "../../../lib/values/errors.ts";
import { isExecutable, isFile } from "../../plan/executables.ts";
import type { TaskEnvironment } from "../../runners/task-runner.ts";
import { runPipeline } from "../../system/processes.ts";
import type { Workspace } from "../../system/workspace.ts";
import { variablesOf } from "../../tasks/hadoop/setting-names.ts";
import type { Conf } from "./conf.ts";
import { localPath, pathsIn, type StreamOptions, type Warn } from "./options.ts";

export class TaskFolders {
  /** What every task's folder begins with. */
  readonly shipped: string;
  /** Holds a folder for each task, whose files join the job's output. */
  readonly outputs: string;
  /** By the real path of each file that -file ships, its name there. */
  private readonly names = new Map<string, string>();
  /** The names of all that is shipped. */
  private readonly entries = new Set<string>();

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
      this.copy(path, this.link(name));
      if (options.file.includes(entry)) this.names.set(realpathSync(path), name);
    }
    for (const entry of listed(
      [...options.archives, ...options.cacheArchive],
      "tmparchives",
      "mapreduce.job.cache.archives",
    ))
      await this.unpack(...located("-archives", entry));
  }

  /**
   * A command's word as it must be written inside a task. Hadoop's local mode finds files that were not shipped, so
   * they work here too.
   */
  taskWord(word: string, isProgram: boolean): string {
    if (!isFile(word)) return word;
    const shippedAs = isProgram ? this.names.get(realpathSync(word)) : undefined;
    const [top] = word.replace(/^(\.\/)+/, "").split("/");
    if (shippedAs !== undefined || top === "" || (this.entries.has(top) && existsSync(join(this.shipped, word))))
      return shippedAs ?? word;
    this.warn(
      `${word} is not shipped under that name, so a cluster would not find it. ${isProgram ? `Add -file ${word}` : `Ship it with -files, and call it ${basename(word)}`}.`,
    );
    if (top === ".." || this.entries.has(top)) return resolve(word);
    // Local mode runs it in the client's own folder, where it finds all its neighbours, and makes it executable there.
    const present = new Set(readdirSync(this.shipped));
    for (const name of readdirSync(".")) if (!present.has(name)) symlinkSync(resolve(name), join(this.shipped, name));
    if (top === basename(word) && isProgram && !isExecutable(word)) {
      rmSync(join(this.shipped, top));
      this.copy(word, join(this.shipped, top));
    }
    return word;
  }

  /** Adds the likely cause to a failure to import a file that was shipped. */
  explained(error: unknown): unknown {
    if (!isExplained(error)) return error;
    const complaints =
      error.message.match(/^ .*(no module named|cannot find|cannot load|can't locate|no such file|not found).*/gim) ??
      [];
    // A complaint may begin with the script's own name, so the name that comes last is the missing one.
    const place = (entry: string) => complaints.join("\n").lastIndexOf(entry.replace(/\.\w+$/, ""));
    const [name] = [...this.entries].filter((entry) => place(entry) >= 0).sort((a, b) => place(b) - place(a));
    if (name !== undefined)
      error.message +=
        `\nHadoop links each shipped file from a folder of its own, so a script does not find ${name} beside itself. ` +
        "Have it look in the working folder, as with -cmdenv PYTHONPATH=. for Python, or ship the folder that holds both.";
    return error;
  }

  async inPlace(env: Record<string, string>, run: (place: TaskEnvironment) => Promise<void>): Promise<void> {
    const own = this.workspace.folder("task");
    const [cwd, temporary, output] = [join(own, "work"), join(own, "tmp"), join(this.outputs, basename(own))];
    for (const folder of [cwd, temporary, output]) mkdirSync(folder);
    for (const name of readdirSync(this.shipped)) symlinkSync(join(this.shipped, name), join(cwd, name));
    await run({
      cwd,
      env: { ...env, TMPDIR: temporary, ...variablesOf({ "mapreduce.task.output.dir": `file:${output}` }) },
    });
    rmSync(own, { recursive: true, force: true });
  }

  /** Gives the path, in a new folder, at which to put what tasks know by this name. */
  private link(name: string): string {
    const path = join(this.workspace.folder("cache"), name);
    rmSync(join(this.shipped, name), { force: true });
    symlinkSync(path, join(this.shipped, name));
    this.entries.add(name);
    return path;
  }

  private copy(from: string, to: string): void {
    cpSync(from, to, { recursive: true, dereference: true });
    allowAll(to);
  }

  private async unpack(path: string, name: string): Promise<void> {
    const into = this.link(name);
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
  const [written, name] = existsSync(entry) ? [entry] : localPath(flag, entry).split("#");
  const path = existsSync(written) ? written : unescapeUri(written);
  if (!existsSync(path)) throw new UsageError(`${flag} ${written}: no such file or folder. Check the path.`);
  return [path, basename(name || resolve(path))];
}

/** As on a cluster, all that is shipped may be run. */
function allowAll(path: string): void {
  const stats = lstatSync(path);
  if (!stats.isSymbolicLink()) chmodSync(path, stats.mode | 0o700);
  if (stats.isDirectory()) for (const name of readdirSync(path)) allowAll(join(path, name));
}
