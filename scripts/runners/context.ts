import type { StepTuning } from "../plan/plan.ts";
import { fileUses, type Plan } from "../plan/plan.ts";
import type { Display } from "../system/display.ts";
import type { Workspace } from "../system/workspace.ts";
import { Reports } from "./reports/reports.ts";

/** What a runner is given beside the plan. */
export interface RunContext {
  workspace: Workspace;
  display: Display;
  reports: Reports;
  tuningOf(step: number): StepTuning;
  /** For --keep: the folder, and those of the run's flags that a kept step must have had too. */
  keep?: { dir: string; settings: unknown };
}

export function newContext(
  plan: Plan,
  workspace: Workspace,
  display: Display,
  tuningOf: (step: number) => StepTuning,
  keepsAllBadRows = false,
): RunContext {
  const reports = new Reports(workspace, keepsAllBadRows);
  for (const { id, name } of fileUses(plan)) reports.name(id, name);
  return { workspace, display, reports, tuningOf };
}
