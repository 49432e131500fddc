import { basename } from "node:path";
import { writeAll } from "../input/bytes/blocking-io.ts";
import { YIELDING_FLAGS } from "../input/rows/format-flags.ts";
import { checkParams, type Params, param, parseParams, type ValuesOf } from "../job/params.ts";
import { readTaskConfig } from "../protocol/task-config.ts";
import { JobError } from "../values/errors.ts";
import { wrongValue } from "../values/misuse.ts";
import { describeFlags, splitArguments } from "./flags.ts";
import { hideSplitVariables } from "./read/split-variables.ts";
import { Task, taskParams } from "./task.ts";
import { divertStdout } from "./write/divert-stdout.ts";
import { NumberCells } from "./write/number-cells.ts";

const HELP = param.switch({ about: "show this" });

let current: Task | undefined;

/**
 * Begins a mapper, combiner or reducer: answers `--help` with `about`, and returns the values of its flags.
 * From here on `console.log` goes to stderr, and any error ends the script with a plain message.
 */
export function script<P extends Params = Record<never, never>>(about: string, params?: P): ValuesOf<P> {
  // It would wait for the test runner's stdin, and take over its process.
  if ("__vitest_worker__" in globalThis || /\.(test|spec)\.[cm]?[jt]s$/.test(process.argv[1] ?? ""))
    throw new JobError('A script is a program, and cannot be imported. Test it with runStage from "millrace/test".');
  if (typeof about !== "string" && about !== undefined)
    throw wrongValue("script takes a description first, and then its params", about);
  return begin(about, params, process.argv.slice(2), basename(process.argv[1] ?? "script"));
}

/** @internal */
export function begin<P extends Params>(
  about: string,
  params: P | undefined,
  args: string[],
  name: string,
): ValuesOf<P> {
  if (current !== undefined)
    throw new JobError(
      "script() was called twice. Does one script import another, or does a function in a job call it?",
    );
  const task = new Task(readTaskConfig());
  current = task;
  // The code that opens a bundle looks for this.
  Reflect.set(globalThis, Symbol.for("millrace.began"), true);
  if ((task.config?.splits?.length ?? 0) > 1) hideSplitVariables();
  divertStdout();
  Error.stackTraceLimit = 100;
  process.on("uncaughtException", (error) => task.fail(error));
  process.on("exit", (code) => code === 0 && task.finish());

  const own = params ?? ({} as P);
  checkParams(own);
  const common = Object.fromEntries(
    Object.entries(taskParams).filter(([name]) => !Object.hasOwn(own, name) || !YIELDING_FLAGS.includes(name)),
  );
  const { given, files } = splitArguments(args[0] === "-h" ? ["--help"] : args, { help: HELP, ...common, ...own });
  if (given.help !== undefined) {
    const flags = Object.keys(own).length > 0 ? `Flags:\n${describeFlags(own)}\n` : "";
    const usage = `Usage: ${name} [flags] [FILE…]    (reads stdin when no file is named)`;
    writeAll(1, `${about}\n\n${usage}\n\n${flags}Flags of every script:\n${describeFlags(common)}`);
    task.exit(0);
  }
  task.flags = parseParams(common, given);
  task.files = files;
  if (task.flags.expectNumber?.length) task.output.numbers = new NumberCells(task.flags.expectNumber);
  return parseParams(own, given);
}

/** @internal Left out of the declarations, which then need no types of Node's. */
export function currentTask(): Task {
  if (current === undefined) throw new JobError('Call script("what it reads and emits") first.');
  return current;
}
