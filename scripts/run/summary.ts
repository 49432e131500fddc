import { GROUPS, ROWS_READ } from "../../lib/task/counters.ts";
import { counted } from "../../lib/values/printable.ts";
import type { Plan } from "../plan/plan.ts";
import type { RunContext } from "../runners/context.ts";
import type { RunFlags } from "../runners/settings.ts";

/** Says what was skipped, left out or assumed. */
export function warn({ display, reports }: RunContext, rejects: string | undefined): void {
  for (const warning of reports.ledger.warnings(rejects)) display.warn(warning);
}

/** Gives the job's counters, and what the run read and wrote. */
export function summarize(
  plan: Plan,
  { display, reports: { ledger } }: RunContext,
  flags: Partial<Pick<RunFlags, "output" | "outputDir">>,
  rows: number | undefined,
  milliseconds: number,
): void {
  const own = [...ledger.counters.groups].filter(([group]) => !Object.values(GROUPS).includes(group));
  const lines = own.flatMap(([group, names]) =>
    [...names].map(([name, amount]) => `  ${group === "job" ? "" : `${group}: `}${name}: ${amount}`),
  );
  if (lines.length > 0) display.inform(["Counters:", ...lines.sort()].join("\n"));
  if (plan.output.advice !== undefined) display.inform(plan.output.advice);
  const place = flags.output ?? flags.outputDir;
  const wrote = `wrote ${rows === undefined ? "" : `${counted(rows, "row")}${place ? " to " : ""}`}${place ?? ""}`;
  const read = counted(ledger.counters.get(GROUPS.rows, ROWS_READ), "row");
  display.inform(`${plan.name}: read ${read}, ${wrote} in ${(milliseconds / 1000).toFixed(2)} s`);
}
