import type { Layout } from "../plan/plan.ts";
import type { Display } from "../system/display.ts";
import type { Workspace } from "../system/workspace.ts";
import type { Reports } from "./reports.ts";

/** What a runner is given beside the plan. */
export interface RunContext {
  workspace: Workspace;
  display: Display;
  reports: Reports;
  layoutOf(step: number): Layout;
}
