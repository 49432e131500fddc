import { readFileSync } from "node:fs";
import { join } from "node:path";
import { CommanderError } from "commander";
import { explainSystemError, isExplained } from "../../lib/values/errors.ts";
import { printableLines } from "../../lib/values/printable.ts";
import { PACKAGE_ROOT } from "../plan/package-root.ts";
import { RUN_FLAGS } from "../run/flags.ts";
import { runJob } from "../run/run-job.ts";
import { hasAbandonedCalls } from "../system/blocking.ts";
import { StdoutClosed } from "../system/stdout.ts";
import { Interrupted } from "../system/workspace.ts";
import { newCommand } from "./arguments/flags.ts";
import { parseJobCommand } from "./arguments/job-call.ts";

/** Each command parses its own arguments. All but `run` are loaded on demand, to keep its start quick. */
const COMMANDS: [usage: string, about: string, act: (args: string[]) => Promise<unknown>][] = [
  ["list", "list the jobs", async (args) => (await import("./list.ts")).listCommand(args)],
  [
    "run JOB",
    "run a job; `run JOB --help` gives its flags",
    async (args) => runJob(await parseJobCommand("run", args, RUN_FLAGS)),
  ],
  [
    "explain JOB",
    "print a bash script that does what `run` does",
    async (args) => (await import("./explain.ts")).explainCommand(args),
  ],
  [
    "stage JOB STAGE",
    "run one stage alone, from stdin to stdout",
    async (args) => (await import("./stage.ts")).stageCommand(args),
  ],
  [
    "build JOB DIR",
    "write bundles and a submit script for Hadoop",
    async (args) => (await import("./build.ts")).buildCommand(args),
  ],
  [
    "inspect FILE…",
    "show how files will be read",
    async (args) => (await import("./inspect/command.ts")).inspectCommand(args),
  ],
  [
    "check JOB",
    "run a job under other splits, reducers and combiner passes",
    async (args) => (await import("./check/command.ts")).checkCommand(args),
  ],
  ["test [DIR]", "run golden-output cases", async (args) => (await import("./golden/command.ts")).testCommand(args)],
  [
    "new NAME",
    "start a job, with a sample and a golden case",
    async (args) => (await import("./new/command.ts")).newJobCommand(args),
  ],
  [
    "stream",
    "run hadoop-streaming's own options on this machine",
    async (args) => (await import("./stream/command.ts")).stream(args),
  ],
  [
    "spatial-batch OUT …",
    "run several spatial counts",
    async (args) => (await import("./spatial-batch.ts")).spatialBatch(args),
  ],
  [
    "format",
    "give a bare pipe's rows a header and a format",
    async (args) => (await import("./format.ts")).formatCommand(args),
  ],
  [
    "cluster",
    "start or stop a development Hadoop cluster",
    async (args) => (await import("./cluster/command.ts")).clusterCommand(args),
  ],
];

async function main([verb, ...args]: string[]): Promise<unknown> {
  const named = (name: string | undefined) => COMMANDS.find(([usage]) => usage.split(" ")[0] === name);
  const command = named(verb === "help" ? args[0] : verb);
  if (command) return command[2](verb === "help" ? ["--help"] : args);

  const { version, description } = JSON.parse(readFileSync(join(PACKAGE_ROOT, "package.json"), "utf8"));
  const program = newCommand("millrace").description(description).version(version).usage("COMMAND [flags]");
  for (const [usage, about] of COMMANDS) program.command(usage.split(" ")[0]).usage(usage).description(about);
  return program
    .helpCommand(false)
    .configureHelp({ subcommandTerm: (sub) => sub.usage() })
    .parse();
}

function exitCodeOf(error: unknown): number {
  if (error instanceof StdoutClosed) return 0;
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  const message = isExplained(error) || error instanceof Interrupted ? error.message : explainSystemError(error);
  const unexpected = error instanceof Error ? (error.stack ?? error.message) : String(error);
  process.stderr.write(`millrace: ${printableLines(message ?? unexpected)}\n`);
  return error instanceof Interrupted ? error.exitCode : isExplained(error) && error.name === "UsageError" ? 2 : 1;
}

// A message that nobody reads must not end a run.
process.stderr.on("error", () => {});
// With this signal ignored, a file that reaches `ulimit -f` fails its write, which is then explained.
process.on("SIGXFSZ", () => {});

await main(process.argv.slice(2)).catch((error) => {
  // Node would wait for a thread that a pipe holds up, and stderr may be that very pipe. The signal itself does not.
  if (error instanceof Interrupted && hasAbandonedCalls()) process.kill(process.pid, error.signal);
  process.exitCode = exitCodeOf(error);
  // A read of a pipe that never ends may still be pending.
  if (error instanceof Interrupted) process.exit();
});
