import type { Counters } from "../../lib/protocol/counters.ts";
import { GROUPS, JOB_GROUP, LINES_IN, LINES_OUT, ROWS_READ } from "../../lib/protocol/counters.ts";
import { counted } from "../../lib/values/printable.ts";
import type { Plan } from "../plan/plan.ts";
import { stepTitle } from "../plan/plan.ts";
import type { RunContext } from "../runners/context.ts";
import { counterExcess } from "../runners/reports/hadoop-limits.ts";
import type { RunFlags } from "../runners/settings.ts";
import type { Amounts, StepSummary } from "./types.ts";

/** Says what was skipped, left out or assumed. */
export function warn({ display, reports }: RunContext, rejects: string | undefined): void {
  for (const warning of reports.diagnostics.warnings(rejects)) display.warn(warning);
  for (const [index, { counters }] of reports.steps.entries()) {
    const excess = counterExcess([...counters.groups.values()]);
    if (excess !== undefined) display.warn(`Step ${index + 1} has ${excess}`);
  }
}

/** The counters that the job's own programs added to, in the order of their names. */
export function ownCounters({ groups }: Counters): Amounts {
  const own = [...groups].filter(([group]) => !Object.values(GROUPS).includes(group));
  const entries = own.flatMap(([group, names]) =>
    [...names].map(([name, amount]) => [group === JOB_GROUP ? name : `${group}: ${name}`, amount] as const),
  );
  return Object.fromEntries(entries.sort());
}

export function summarizeSteps(plan: Plan, { reports: { steps } }: RunContext): StepSummary[] {
  const count = (step: number, name: string) =>
    steps[step].isUnknown ? Number.NaN : steps[step].counters.get(GROUPS.rows, name);
  const known = (amount: number) => (Number.isNaN(amount) ? undefined : amount);
  return steps.map(({ counters, seconds, wasKept = false, isUnknown }, index) => {
    const { name, sources } = plan.steps[index];
    const passed = sources.reduce((sum, { from }) => sum + ("step" in from ? count(from.step, LINES_OUT) : 0), 0);
    return {
      name,
      counters: isUnknown ? undefined : ownCounters(counters),
      linesIn: known(count(index, LINES_IN) + passed),
      linesOut: known(count(index, LINES_OUT)),
      seconds,
      skipped: wasKept,
    };
  });
}

/** Gives each step's counters, and what the run read and wrote. */
export function summarize(
  plan: Plan,
  context: RunContext,
  flags: Partial<Pick<RunFlags, "output" | "outputDir">>,
  rows: number | undefined,
  milliseconds: number,
): void {
  const { display, reports } = context;
  const lines = (count: number | undefined) => (count === undefined ? "unknown lines" : counted(count, "line"));
  const steps = summarizeSteps(plan, context).flatMap(
    ({ counters = {}, linesIn, linesOut, seconds, skipped }, index) => [
      `  ${stepTitle(plan, index)}: ${lines(linesIn)} in, ${lines(linesOut)} out, ${skipped ? "skipped, as it was kept" : `${seconds.toFixed(2)} s`}`,
      ...Object.entries(counters).map(([name, amount]) => `    ${name}: ${amount}`),
    ],
  );
  display.inform(["Counters:", ...steps].join("\n"));
  if (plan.output.advice !== undefined) display.inform(plan.output.advice);
  const place = flags.output ?? flags.outputDir;
  const wrote = `wrote ${rows === undefined ? "" : `${counted(rows, "row")}${place ? " to " : ""}`}${place ?? ""}`;
  const read = reports.steps.some(({ isUnknown }) => isUnknown)
    ? "an unknown number of rows"
    : counted(reports.diagnostics.counters.get(GROUPS.rows, ROWS_READ), "row");
  display.inform(`${plan.name}: read ${read}, ${wrote} in ${(milliseconds / 1000).toFixed(2)} s`);
}
