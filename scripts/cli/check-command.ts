import { parseParams } from "../../lib/job/params.ts";
import { JobError } from "../../lib/values/errors.ts";
import { printable } from "../../lib/values/printable.ts";
import { check } from "../check/check.ts";
import { writeStdout } from "../output/stdout.ts";
import { fileUses } from "../plan/plan.ts";
import { planCall } from "../run/call.ts";
import { Display } from "../run/display.ts";
import { readerParams, tmpDir } from "../run/settings.ts";
import { keepStreams } from "../run/streams.ts";
import { withWorkspace } from "../run/workspace.ts";
import { parseJobCommand } from "./job-command.ts";

export async function checkCommand(args: string[]): Promise<void> {
  const call = await parseJobCommand("check", args, { "Reading:": readerParams, "Running:": { tmpDir } });
  await withWorkspace(parseParams({ tmpDir }, call.general).tmpDir, async (workspace) => {
    const plan = await planCall(call, {
      display: new Display(true),
      bundleFolder: workspace.path("bundles"),
      keepStreams: (files) => keepStreams(files, workspace),
    });
    await keepStreams(fileUses(plan), workspace);
    if (!(await check(plan, workspace, (line) => writeStdout(`${printable(line)}\n`)))) {
      throw new JobError(`${plan.name} may give another result on a cluster.`);
    }
  });
}
