// The one place that names the runners. Each is loaded on demand but the local one, to keep its start quick.

import { localRunner } from "../runners/local/run-local.ts";
import type { Runner } from "../runners/runner.ts";
import type { RunFlags } from "../runners/settings.ts";
import type { Workspace } from "../system/workspace.ts";

export type OpenRunner = (flags: RunFlags, workspace: Workspace) => Promise<Runner>;

/** Runs the job where `--runner` says. */
export const running: OpenRunner = async (flags, workspace) =>
  flags.runner === "hadoop"
    ? (await import("../runners/hadoop/run-hadoop.ts")).hadoopRunner(flags, workspace)
    : localRunner(workspace);

/** Prints a script that would run it there. */
export const explaining: OpenRunner = async (flags, workspace) =>
  flags.runner === "hadoop"
    ? (await import("../runners/hadoop/hadoop-script.ts")).hadoopScriptRunner(flags, workspace)
    : (await import("../runners/pipe/pipe-runner.ts")).pipeRunner(flags);
