import {
  accessSync,
  chmodSync,
  closeSync,
  constants,
  existsSync,
  mkdirSync,
  open,
  openSync,
  realpathSync,
  renameSync,
  statSync,
} from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";
import { promisify } from "node:util";
import { writeAll } from "../../lib/input/bytes/blocking-io.ts";
import { errorCode, explainSystemError, UsageError } from "../../lib/values/errors.ts";
import type { InputFile } from "../plan/plan.ts";
import { unlessAborted, writeFully } from "../system/blocking.ts";
import { writeFailure } from "../system/stdout.ts";
import type { Workspace } from "../system/workspace.ts";

/** The path with its links followed, as far as it exists. */
export function realTarget(path: string): string {
  const absolute = resolve(path);
  return existsSync(absolute) ? realpathSync(absolute) : join(realTarget(dirname(absolute)), basename(absolute));
}

/** A hidden name beside the target, on the same disk, so that a rename puts it in place at once. */
function besideTarget(target: string, workspace: Workspace, purpose = "new"): string {
  return join(dirname(target), `.${basename(target).slice(0, 100)}.${basename(workspace.root)}.${purpose}`);
}

/** Has `write` fill a new folder beside the target, and then swaps the two. An earlier folder stays until the new one is whole. */
export async function replaceFolder(
  target: string,
  workspace: Workspace,
  write: (staged: string) => unknown,
): Promise<void> {
  const [staged, old] = ["new", "old"].map((purpose) => besideTarget(target, workspace, purpose));
  mkdirSync(workspace.removeAtEnd(staged), { recursive: true });
  await write(staged);
  if (existsSync(target)) renameSync(target, old);
  renameSync(staged, target);
  workspace.removeAtEnd(old);
}

export function refuseInputs(flag: string, path: string, inputs: readonly InputFile[]): void {
  const target = realTarget(path);
  const stats = statSync(target, { throwIfNoEntry: false });
  const clash = inputs.find(({ stamp, name }) => {
    if (stamp === undefined) return false;
    const isInside = (place: string) => place.startsWith(target + sep);
    if (!stats?.isDirectory()) return stats?.dev === stamp.dev && stats.ino === stamp.ino;
    return isInside(stamp.path) || (existsSync(name) && isInside(join(realTarget(dirname(name)), basename(name))));
  });
  if (clash) throw new UsageError(`${flag} ${path} would overwrite the input ${clash.name}. Write somewhere else.`);
}

const STANDARD = new Map([
  ["/dev/stdout", 1],
  ["/dev/stderr", 2],
]);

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
    private readonly workspace: Workspace,
  ) {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats?.isDirectory() || path.endsWith("/")) throw new UsageError(`${flag} ${path} is a folder. Name a file.`);
    const direct =
      path.startsWith("/dev/") && !path.startsWith("/dev/shm/") ? true : stats !== undefined && !stats.isFile();
    this.target = direct ? path : realTarget(path);
    if (!direct || stats?.isFile()) refuseInputs(flag, path, inputs);
    if (direct) return;
    try {
      accessSync(dirname(this.target), constants.W_OK);
    } catch (error) {
      throw new UsageError(`${flag} ${path}: ${explainSystemError(error) ?? error}`);
    }
    this.staged = workspace.removeAtEnd(besideTarget(this.target, workspace));
  }

  write = async (data: Buffer | string): Promise<void> => {
    const { signal } = this.workspace;
    try {
      if (this.staged !== undefined) {
        this.fd ??= openSync(this.staged, "w");
        return writeAll(this.fd, data);
      }
      this.fd ??= STANDARD.get(this.path) ?? (await unlessAborted(promisify(open)(this.target, "w"), signal));
      await writeFully(this.fd, data, signal);
    } catch (error) {
      throw writeFailure(this.path, error);
    }
  };

  /** Takes a file as its beginning, if that needs no copy. */
  adopt(path: string): boolean {
    if (this.staged === undefined || statSync(path).dev !== statSync(dirname(this.staged)).dev) return false;
    try {
      renameSync(path, this.staged);
    } catch (error) {
      // One device may be mounted twice.
      if (errorCode(error) === "EXDEV") return false;
      throw writeFailure(this.path, error);
    }
    this.fd = openSync(this.staged, "a");
    return true;
  }

  async commit(): Promise<void> {
    await this.write("");
    if (this.fd !== undefined && !STANDARD.has(this.path)) closeSync(this.fd);
    if (this.staged === undefined) return;
    if (existsSync(this.target)) chmodSync(this.staged, statSync(this.target).mode);
    renameSync(this.staged, this.target);
  }
}
