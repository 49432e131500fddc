import {
  accessSync,
  chmodSync,
  closeSync,
  constants,
  existsSync,
  openSync,
  realpathSync,
  renameSync,
  statSync,
} from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";
import { writeAll } from "../../lib/input/bytes/blocking-io.ts";
import { explainSystemError, JobError, UsageError } from "../../lib/values/errors.ts";
import type { InputFile } from "../plan/plan.ts";
import type { Workspace } from "../system/workspace.ts";

/** The path with its links followed, as far as it exists. */
export function realTarget(path: string): string {
  const absolute = resolve(path);
  return existsSync(absolute) ? realpathSync(absolute) : join(realTarget(dirname(absolute)), basename(absolute));
}

/** A hidden name beside the target, on the same disk, so that a rename puts it in place at once. */
export function besideTarget(target: string, workspace: Workspace, purpose = "new"): string {
  return join(dirname(target), `.${basename(target).slice(0, 100)}.${basename(workspace.root)}.${purpose}`);
}

export function refuseInputs(flag: string, path: string, inputs: readonly InputFile[]): void {
  const target = realTarget(path);
  const stats = statSync(target, { throwIfNoEntry: false });
  const clash = inputs.find((input) => {
    if (input.kind !== "local") return false;
    const { dev, ino } = statSync(input.path);
    const places = [input.path, join(realTarget(dirname(input.name)), basename(input.name))];
    return (stats?.dev === dev && stats.ino === ino) || places.some((place) => place.startsWith(target + sep));
  });
  if (clash) throw new UsageError(`${flag} ${path} would overwrite the input ${clash.name}. Write somewhere else.`);
}

/** A file that appears whole or not at all. A device or a pipe is written directly. */
export class StagedFile {
  private readonly target: string;
  private readonly staged: string | undefined;
  private fd: number | undefined;

  /** Refuses at once a path that could not be written at the end. */
  constructor(
    flag: string,
    readonly path: string,
    inputs: readonly InputFile[],
    workspace: Workspace,
  ) {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats?.isDirectory() || path.endsWith("/")) throw new UsageError(`${flag} ${path} is a folder. Name a file.`);
    const direct =
      path.startsWith("/dev/") && !path.startsWith("/dev/shm/") ? true : stats !== undefined && !stats.isFile();
    this.target = direct ? path : realTarget(path);
    if (direct) return;
    refuseInputs(flag, path, inputs);
    try {
      accessSync(dirname(this.target), constants.W_OK);
    } catch (error) {
      throw new UsageError(`${flag} ${path}: ${explainSystemError(error) ?? error}`);
    }
    this.staged = workspace.removeAtEnd(besideTarget(this.target, workspace));
  }

  write = (data: Buffer | string): void => {
    try {
      this.fd ??= this.path === "/dev/stdout" ? 1 : openSync(this.staged ?? this.target, "w");
      writeAll(this.fd, data);
    } catch (error) {
      const fault = explainSystemError(error)
        ?.replace(/^.*?: /, "")
        .replace(/, or name another disk.*/, ".");
      throw fault ? new JobError(`Cannot write ${this.path}: ${fault}`) : error;
    }
  };

  commit(): void {
    this.write("");
    if (this.fd !== undefined && this.fd !== 1) closeSync(this.fd);
    if (this.staged === undefined) return;
    if (existsSync(this.target)) chmodSync(this.staged, statSync(this.target).mode);
    renameSync(this.staged, this.target);
  }
}
