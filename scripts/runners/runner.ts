import type { Bundling } from "../plan/bundle.ts";
import type { FoundJob } from "../plan/catalog.ts";
import type { RemoteFiles } from "../plan/inputs.ts";
import type { InputFile, Plan } from "../plan/plan.ts";
import type { Delimited, Lines } from "../result/order.ts";
import { keepStreams } from "../system/streams.ts";
import type { Workspace } from "../system/workspace.ts";
import type { RunContext } from "./context.ts";

/** What came of a plan: this machine's files of the last step's lines, or a bash script that would make the result. */
export type Outcome = Lines | { script: string };

/** A way to carry out a plan. */
export interface Runner {
  /** Files that only this runner can reach. */
  remote?: RemoteFiles;
  /** How a user's scripts are bundled. */
  bundling(found: FoundJob): Bundling;
  /** Makes the pipes among these files readable twice. */
  keepStreams(files: readonly InputFile[]): Promise<void>;
  /** Given `wanted`, it may have the last tasks write that format. */
  run(plan: Plan, context: RunContext, wanted?: Delimited): Promise<Outcome>;
}

/** What the runners share that do their work within one workspace. */
export function inWorkspace(workspace: Workspace, staysHere: boolean): Pick<Runner, "bundling" | "keepStreams"> {
  return {
    bundling: () => ({ folder: workspace.path("bundles"), staysHere }),
    keepStreams: (files) => keepStreams(files, workspace),
  };
}
