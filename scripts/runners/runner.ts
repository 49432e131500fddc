import type { FoundJob } from "../plan/catalog.ts";
import type { RemoteFiles } from "../plan/inputs.ts";
import type { InputFile, Plan } from "../plan/plan.ts";
import type { Lines } from "../result/order.ts";
import { keepStreams } from "../system/streams.ts";
import type { Workspace } from "../system/workspace.ts";
import type { RunContext } from "./context.ts";

/** What came of a plan: this machine's files of the last step's lines, or a bash script that would make the result. */
export type Outcome = Lines | { script: string };

/** A way to carry out a plan. */
export interface Runner {
  /** Files that only this runner can reach. */
  remote?: RemoteFiles;
  /** Where a user's scripts are bundled to. */
  bundleFolder(found: FoundJob): string;
  /** Makes the pipes among these files readable twice. */
  keepStreams(files: readonly InputFile[]): Promise<void>;
  /** Given a delimiter, it may have the last tasks write CSV or TSV. */
  run(plan: Plan, context: RunContext, delimiter?: string): Promise<Outcome>;
}

/** What the runners share that do their work within one workspace. */
export function inWorkspace(workspace: Workspace): Pick<Runner, "bundleFolder" | "keepStreams"> {
  return { bundleFolder: () => workspace.path("bundles"), keepStreams: (files) => keepStreams(files, workspace) };
}
