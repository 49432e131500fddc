import { mkdirSync, realpathSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { UsageError } from "../../lib/values/errors.ts";
import { Delivery } from "../result/delivery.ts";
import { type JobCall, planCall } from "../run/call.ts";
import { newContext, parseRunFlags } from "../run/run-job.ts";
import { frame } from "../runners/pipe/frame.ts";
import { localScript } from "../runners/pipe/local-script.ts";
import { Display } from "../system/display.ts";
import { withWorkspace } from "../system/workspace.ts";

/** A bash script that does what `run` does with the same call. */
export async function explain(call: JobCall): Promise<string> {
  const flags = parseRunFlags(call.general);
  if (flags.plot !== undefined) throw new UsageError("The script prints rows only. Use --plot with `millrace run`.");
  const display = new Display(true);
  return withWorkspace(flags.tmpDir, async (workspace) => {
    const hadoop = flags.runner === "hadoop" ? await import("../runners/hadoop/hadoop-script.ts") : undefined;
    const cluster = hadoop && new hadoop.Cluster(flags, workspace);
    const plan = await planCall(call, {
      display,
      bundleFolder: call.found.builtIn ? "" : lastingFolder(call.found.root),
      remote: cluster?.files,
      async keepStreams(files) {
        if (files.some(({ kind }) => kind === "stream"))
          throw new UsageError("This job's steps depend on its input's header, so `explain` needs a file, not a pipe.");
      },
    });
    const context = newContext(plan, workspace, display, () => flags);
    // The script would meet the same refusals, but only after all its work.
    new Delivery(plan, flags, context);
    const body = hadoop && cluster ? await hadoop.hadoopScript(plan, context, cluster) : localScript(plan, flags);
    return frame(plan, call.found.job.about, flags, body);
  });
}

/** The script outlives this process, so the user's scripts are bundled into their project. */
function lastingFolder(root: string): string {
  const folder = join(root, ".millrace");
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, ".gitignore"), "*\n");
  return realpathSync(folder);
}
