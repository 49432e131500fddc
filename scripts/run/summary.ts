import { GROUPS, ROWS_READ } from "../../lib/task/counters.ts";
import { counted } from "../../lib/values/printable.ts";
import type { Plan } from "../plan/plan.ts";
import type { RunContext } from "../runners/context.ts";
import type { RunFlags } from "../runners/settings.ts";

/** What a run says at its end: warnings, the job's counters, and what it read and wrote. */
export function summarize(
  plan: Plan,
  { display, reports: { ledger } }: RunContext,
  flags: Partial<Pick<RunFlags, "rejects" | "output" | "outputDir">>,
  rows: number | undefined,
  milliseconds: number,
): void {
  for (const warning of ledger.warnings(flags.rejects)) display.warn(warning);
  const own = [...ledger.counters.groups].filter(([group]) => !Object.values(GROUPS).includes(group));
  const lines = own.flatMap(([group, names]) =>
    [...names].map(([name, amount]) => `  ${group === "job" ? "" : `${group}: `}${name}: ${amount}`),
  );
  if (lines.length > 0) display.inform(["Counters:", ...lines.sort()].join("\n"));
  const place = flags.output ?? flags.outputDir;
  const wrote = `wrote ${rows === undefined ? "" : `${counted(rows, "row")}${place ? " to " : ""}`}${place ?? ""}`;
  const read = counted(ledger.counters.get(GROUPS.rows, ROWS_READ), "row");
  display.inform(`${plan.name}: read ${read}, ${wrote} in ${(milliseconds / 1000).toFixed(2)} s`);
}
