// `--keep DIR`: each step's part files in DIR/step-N, with a _SUCCESS that says what they were made from.

import { constants, copyFileSync, existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { parseJsonObject } from "../../../lib/input/json/objects.ts";
import type { BadRowEvent, SplitEvent } from "../../../lib/protocol/events.ts";
import { UsageError } from "../../../lib/values/errors.ts";
import { fileUses, type Plan } from "../../plan/plan.ts";
import { OutputFolder } from "../../result/output-folder.ts";
import type { Workspace } from "../../system/workspace.ts";

export interface Note {
  fingerprint: string;
  /** Unique to this output. A later step is reused only together with the very output that it read. */
  id: string;
  counters: string;
  events: (BadRowEvent | SplitEvent)[];
}

/** Where steps' outputs are kept. `O` is an output as a runner holds it. */
export interface StepCache<O> {
  /** Undefined unless the step's folder is whole, and as it was written. */
  noteOf(step: number): Promise<Note | undefined>;
  take(step: number): Promise<O>;
  /** Removes what is there, before the step is run. */
  clear(step: number): Promise<void>;
  put(step: number, output: O, note: Note): Promise<void>;
}

export function keptFolder(dir: string, step: number): string {
  return `${dir.replace(/\/+$/, "")}/step-${step + 1}`;
}

export function noteText(note: Note, parts: string): string {
  return `${JSON.stringify({ kept: 1, ...note, parts })}\n`;
}

/** `parts` describes the files that are there now. */
export function noteIn(text: string, parts: string): Note | undefined {
  const marker = parseJsonObject(text);
  return marker?.kept === 1 && marker.parts === parts ? (marker as unknown as Note) : undefined;
}

/** The runner gets copies, so that no other run can change them under it. */
export function localStepCache(dir: string, plan: Plan, workspace: Workspace): StepCache<string[]> {
  if (existsSync(dir) && !statSync(dir).isDirectory()) throw new UsageError(`--keep ${dir} is a file. Name a folder.`);
  const folders = plan.steps.map(
    (_, step) => new OutputFolder("--keep", keptFolder(dir, step), true, fileUses(plan), workspace),
  );
  const partsOf = (step: number) =>
    readdirSync(keptFolder(dir, step))
      .filter((name) => name.startsWith("part-"))
      .sort()
      .map((name) => join(keptFolder(dir, step), name));
  const stamps = (parts: readonly string[]) =>
    parts.map((part) => `${statSync(part).size}@${statSync(part).mtimeMs}`).join(" ");
  const copyOf = (part: string) => {
    const copy = workspace.path("kept");
    copyFileSync(part, copy, constants.COPYFILE_FICLONE);
    return copy;
  };
  return {
    async noteOf(step) {
      const marker = join(keptFolder(dir, step), "_SUCCESS");
      return existsSync(marker) ? noteIn(readFileSync(marker, "utf8"), stamps(partsOf(step))) : undefined;
    },
    take: async (step) => partsOf(step).map(copyOf),
    clear: async (step) => folders[step].remove(),
    put: async (step, parts, note) =>
      folders[step].commit(parts.map(copyOf), (placed) => noteText(note, stamps(placed))),
  };
}
