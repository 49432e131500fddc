import { cpSync, existsSync, lstatSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { errorCode, UsageError } from "../../lib/values/errors.ts";
import type { InputFile } from "../plan/plan.ts";
import type { Workspace } from "../system/workspace.ts";
import { realTarget, refuseInputs, replaceFolder } from "./staged-file.ts";

const JOB_FILE = /^\.?(part-(\w-)?\d{5,}(\.(gz|bz2|deflate|snappy))?|_SUCCESS|_temporary|_logs)(\.crc)?$/;

/** `entries` are those of the folder that is already there. */
export function checkReplaceable(label: string, entries: readonly string[], force: boolean): void {
  const stranger = entries.find((name) => !JOB_FILE.test(name));
  if (stranger !== undefined) {
    throw new UsageError(
      `${label} already exists, and holds ${stranger}, which no job wrote. Name another folder; even --force leaves this one.`,
    );
  }
  if (!force) throw new UsageError(`${label} already exists. Name another folder, or replace it with --force.`);
}

export function partName(part: number): string {
  return `part-${String(part).padStart(5, "0")}`;
}

/** A folder in Hadoop's layout that appears whole or not at all. An earlier one stays until the new one is ready. */
export class OutputFolder {
  private readonly target: string;

  constructor(
    private readonly label: string,
    private readonly path: string,
    private readonly force: boolean,
    inputs: readonly InputFile[],
    private readonly workspace: Workspace,
  ) {
    this.target = realTarget(path);
    refuseInputs(label, path, inputs);
    this.checkExisting();
  }

  /** Moves the part files out of the workspace, into the folder. */
  commit(parts: readonly string[], success: string | ((placed: string[]) => string)): Promise<void> {
    return this.fill((staged) => {
      const placed = parts.map((_, index) => join(staged, partName(index)));
      for (const [index, part] of parts.entries()) move(part, placed[index]);
      writeFileSync(join(staged, "_SUCCESS"), typeof success === "string" ? success : success(placed));
    });
  }

  /** `write` is given an empty folder, which then takes this one's place. */
  fill(write: (staged: string) => void): Promise<void> {
    return replaceFolder(this.target, this.workspace, (staged) => {
      write(staged);
      this.checkExisting();
    });
  }

  remove(): void {
    this.checkExisting();
    rmSync(join(this.target, "_SUCCESS"), { force: true });
    rmSync(this.target, { recursive: true, force: true });
  }

  private checkExisting(): void {
    const { target } = this;
    if (!existsSync(target)) return;
    const label = `${this.label} ${this.path}`;
    if (!statSync(target).isDirectory()) throw new UsageError(`${label} is a file. Name a folder.`);
    const isOwnFolder = (name: string) => name.startsWith("_") || !lstatSync(join(target, name)).isDirectory();
    checkReplaceable(
      label,
      readdirSync(target).map((name) => (isOwnFolder(name) ? name : `${name}/`)),
      this.force,
    );
  }
}

export function move(from: string, to: string): void {
  try {
    renameSync(from, to);
  } catch (error) {
    if (errorCode(error) !== "EXDEV") throw error;
    cpSync(from, to, { recursive: true });
  }
}
