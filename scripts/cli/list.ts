import { errorMessage } from "../../lib/values/errors.ts";
import { printable } from "../../lib/values/printable.ts";
import { jobNames } from "../plan/jobs/catalog.ts";
import { writeStdout } from "../system/stdout.ts";
import { newCommand } from "./arguments/flags.ts";
import { loadJob } from "./arguments/job-call.ts";

export async function listCommand(args: string[]): Promise<void> {
  newCommand("millrace list")
    .description("Lists your project's jobs, then the built-in ones.")
    .parse(args, { from: "user" });
  const names = jobNames();
  const width = Math.max(...names.map((name) => name.length));
  for (const name of names) {
    const about = await loadJob(name).then(
      ({ job }) => job.about,
      (error) => `(${errorMessage(error)})`,
    );
    await writeStdout(`${printable(`${name.padEnd(width)}  ${about.split("\n")[0]}`)}\n`);
  }
}
