import { execa } from "execa";
import { flagOf, flagWith } from "../../../lib/job/params.ts";
import { Counters } from "../../../lib/protocol/counters.ts";
import { JobError } from "../../../lib/values/errors.ts";
import { CLI_PATH } from "../../plan/package-root.ts";
import { ownCounters } from "../../run/summary.ts";
import type { Amounts, Flag } from "../../run/types.ts";

export interface StageOptions {
  /** In camel case. */
  flags?: Record<string, Flag>;
  /** The paths of a function's side files, by name. */
  files?: Record<string, string | readonly string[]>;
}

/**
 * Gives lines to one stage, in a process of its own, and returns what it printed and counted. A stage is a script's path,
 * or a job's name and one of its stages, as in `["words", "map"]`. A reducer needs its lines in order.
 */
export async function runStage(
  stage: string | readonly [job: string, stage: string],
  lines: readonly string[],
  { flags = {}, files = {} }: StageOptions = {},
): Promise<{ lines: string[]; counters: Amounts }> {
  const words = [
    ...Object.entries(files).flatMap(([name, paths]) => [paths].flat().flatMap((path) => ["--side", name, path])),
    ...Object.entries(flags).flatMap(([name, value]) =>
      [value ?? false]
        .flat()
        .flatMap((one) => (typeof one === "boolean" ? (one ? [flagOf(name)] : []) : flagWith(flagOf(name), `${one}`))),
    ),
  ];
  const { failed, stdout, stderr } = await execa(process.execPath, [CLI_PATH, "stage", ...[stage].flat(), ...words], {
    input: lines.map((line) => `${line}\n`).join(""),
    stripFinalNewline: false,
    reject: false,
  });
  const counters = new Counters();
  const said = stderr.split("\n").filter((line) => !/^$|^reporter:status:/.test(line) && !counters.takeLine(line));
  if (failed) throw new JobError(said.join("\n"));
  for (const line of said) console.error(line);
  return {
    lines: stdout.match(/[^\n]*\n|[^\n]+/g)?.map((line) => line.replace(/\n$/, "")) ?? [],
    counters: ownCounters(counters),
  };
}
