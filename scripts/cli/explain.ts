// `millrace explain`: plans a call as `run` does, and prints a bash script in place of running it.

import { Delivery } from "../result/delivery.ts";
import { planCall } from "../run/call.ts";
import { parseRunFlags, RUN_FLAGS } from "../run/flags.ts";
import { newContext } from "../runners/context.ts";
import { pipeScriptWriter } from "../runners/pipe/script-writer.ts";
import { Display } from "../system/display.ts";
import { writeStdout } from "../system/stdout.ts";
import { withWorkspace } from "../system/workspace.ts";
import { parseJobCommand } from "./arguments/job-call.ts";

export async function explainCommand(args: string[]): Promise<void> {
  const call = await parseJobCommand("explain", args, RUN_FLAGS);
  const flags = parseRunFlags(call.general);
  const display = new Display(flags.quiet);
  await withWorkspace(flags.tmpDir, async (workspace) => {
    const writer =
      flags.runner === "local"
        ? pipeScriptWriter(flags)
        : (await import("../runners/hadoop/hadoop-script.ts")).hadoopScriptWriter(flags, workspace);
    const plan = await planCall(call, writer, display, workspace.signal);
    // This refuses an output that `run` would refuse, such as one that is also an input.
    new Delivery(plan, flags, workspace, display);
    const script = await writer.script(
      plan,
      newContext(plan, workspace, display, () => flags),
    );
    await writeStdout(script, workspace.signal);
  });
}
