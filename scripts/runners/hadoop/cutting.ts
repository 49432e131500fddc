import { writeFileSync } from "node:fs";
import { unpack } from "../../../lib/input/bytes/unpack.ts";
import type { Probe } from "../../../lib/input/probe.ts";
import { inFile } from "../../plan/headers.ts";
import type { RemoteFiles } from "../../plan/inputs.ts";
import { filesOf, type InputFile, type PlannedStep } from "../../plan/plan.ts";
import type { Workspace } from "../../system/workspace.ts";
import type { TaskRunner } from "../task-runner.ts";
import { type Cutting, isGzip } from "./submission.ts";

const DEFAULT_SPLIT = 128 * 1024 * 1024;

/** Each file goes whole to one mapper, which reads it just as it would in a bare pipe. */
export const UNCUT: Cutting = { forms: new Map(), splitSize: 2 ** 50 };

/**
 * Hadoop cuts at any LF, and the split size is one for the whole step. So if one file that is larger than a split
 * cannot be cut there (UTF-16, Parquet, line breaks in cells), none is.
 */
export async function cuttingOf(
  step: PlannedStep,
  wanted: number | undefined,
  runner: TaskRunner,
  remote: RemoteFiles,
): Promise<Cutting> {
  const cutting: Cutting = { forms: new Map(), splitSize: wanted ?? DEFAULT_SPLIT };
  const { splitSize } = cutting;
  const isLarge = (file: InputFile) => file.size > splitSize && !isGzip(file);
  let cuttable = true;
  for (const source of step.sources) {
    // Every local file is looked at, since a wrong one is then refused in a moment, not after a submission.
    const looked = filesOf(source).filter((file) => file.kind === "local" || isLarge(file));
    const probes: Probe[] = [];
    for (const file of looked) {
      const path = file.kind === "local" ? file.path : await copyOfHead(file, remote, runner.context.workspace);
      if (path === undefined) return UNCUT;
      const split = { name: file.id, path, start: 0, saved: file.saved, origin: file.origin };
      probes.push({ split, splitSize, depth: file.kind === "local" && isLarge(file) ? "quick" : "head" });
    }
    for (const [index, { form, cuts }] of (await runner.probe(source.map[0], probes)).entries()) {
      if (!isLarge(looked[index])) continue;
      if (form === undefined || cuts !== undefined || form.syntax === "parquet") cuttable = false;
      else cutting.forms.set(looked[index], form);
      // Only the first split may hold the header. A byte-order mark may come before it.
      cutting.splitSize = Math.max(cutting.splitSize, (form?.dataStart ?? 0) + 3);
    }
  }
  return cuttable ? cutting : UNCUT;
}

/** The path of a copy of a remote file's head. Undefined if the file is packed in some way, and cannot be cut. */
async function copyOfHead(file: InputFile, remote: RemoteFiles, workspace: Workspace): Promise<string | undefined> {
  const { head, verbatim, parquet, skipped } = await remote
    .read(file, (source) => unpack(source, undefined))
    .catch((error) => Promise.reject(inFile(file, error)));
  if (!verbatim || parquet) return undefined;
  const path = workspace.path("head");
  writeFileSync(path, Buffer.concat([Buffer.from(skipped > 0 ? "\uFEFF" : ""), head]));
  return path;
}
