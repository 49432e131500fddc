import type { Bundling } from "../plan/bundle/bundle.ts";
import type { RemoteFiles } from "../plan/inputs/inputs.ts";
import type { FoundJob } from "../plan/jobs/catalog.ts";
import type { InputFile, Plan } from "../plan/plan.ts";
import type { Delimited, Lines } from "../result/order.ts";
import { keepStreams } from "../system/streams.ts";
import type { Workspace } from "../system/workspace.ts";
import type { RunContext } from "./context.ts";

/** What planning a call must know of where it will run. */
export interface PlanTarget {
  /** Files that only this runner can reach. */
  remote?: RemoteFiles;
  /** How a user's scripts are bundled. */
  bundling(found: FoundJob): Bundling;
  /** Makes the pipes among these files readable twice. */
  keepStreams(files: readonly InputFile[]): Promise<void>;
}

/** A way to carry out a plan. */
export interface Runner extends PlanTarget {
  /** Gives this machine's files of the last step's lines. Given `wanted`, it may have the last tasks write that format. */
  run(plan: Plan, context: RunContext, wanted?: Delimited): Promise<Lines>;
}

/** A way to print a plan as a bash script, for `explain`. */
export interface ScriptWriter extends PlanTarget {
  script(plan: Plan, context: RunContext): Promise<string>;
}

/** What the runners share that do their work within one workspace. */
export function inWorkspace(workspace: Workspace, staysHere: boolean): PlanTarget {
  return {
    bundling: () => ({ folder: workspace.path("bundles"), staysHere }),
    keepStreams: (files) => keepStreams(files, workspace),
  };
}
