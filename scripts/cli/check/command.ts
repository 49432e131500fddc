import { parseParams } from "../../../lib/job/params.ts";
import { JobError } from "../../../lib/values/errors.ts";
import { printable } from "../../../lib/values/printable.ts";
import { fileUses } from "../../plan/plan.ts";
import { planCall } from "../../run/call.ts";
import { inWorkspace } from "../../runners/runner.ts";
import { readerParams, tmpDir } from "../../runners/settings.ts";
import { Display } from "../../system/display.ts";
import { writeStdout } from "../../system/stdout.ts";
import { keepStreams } from "../../system/streams.ts";
import { withWorkspace } from "../../system/workspace.ts";
import { parseJobCommand } from "../arguments/job-call.ts";
import { check } from "./check.ts";

export async function checkCommand(args: string[]): Promise<void> {
  const call = await parseJobCommand("check", args, { "Reading:": readerParams, "Running:": { tmpDir } });
  await withWorkspace(parseParams({ tmpDir }, call.general).tmpDir, async (workspace) => {
    const plan = await planCall(call, inWorkspace(workspace, true), new Display(true), workspace.signal);
    await keepStreams(fileUses(plan), workspace);
    if (!(await check(plan, workspace, (line) => writeStdout(`${printable(line)}\n`, workspace.signal)))) {
      throw new JobError(`${plan.name} may give another result on a cluster.`);
    }
  });
}
