// Which splits this task reads, and where in them it is.

import { resolve } from "node:path";
import { writeAll } from "../input/bytes/blocking-io.ts";
import { SPLIT_VARIABLES } from "../protocol/environment.ts";
import type { Probe, Probed, Split } from "../protocol/splits.ts";
import { Misuse } from "../values/misuse.ts";
import { SplitFault } from "./report/failure.ts";
import { currentTask } from "./script.ts";
import type { Task } from "./task.ts";

/** The file that the current line or row came from, as the caller's flag led to it. A pipe is `stdin`. */
export function inputFile(): string {
  const { file } = currentTask();
  if (file !== undefined) return file;
  throw new Misuse(
    "inputFile() works only in a handler that is reading one of the job's inputs, since a task may read many files. " +
      "Call it there, and emit the name for later stages. In a pipeline, call it before any operator but map, flatMap and filter.",
  );
}

/**
 * A text that sorts as the current split stands in its input. With a count of rows after it, it is a key in the input's
 * own order. Print it only as a sort field, since the text depends on the splits.
 */
export function inputPlace(): string {
  return currentTask().place;
}

/** @internal The splits in the task's config, or the files named on the command line, or stdin. */
export function splitsOf({ config, files, reads }: Task): Split[] {
  const named = () => (files.length > 0 ? files : ["-"]).map((path) => (path === "-" ? stdinSplit() : fileSplit(path)));
  const splits = config?.splits ?? named();
  reads.hasInput = true;
  if (splits.some(({ path }) => path === undefined)) reads.useStdin();
  return splits;
}

function stdinSplit(): Split {
  // Hadoop names the file that it passes on stdin.
  const origin = process.env[SPLIT_VARIABLES.file];
  return { name: "stdin", start: 0, origin, shown: origin ?? "stdin" };
}

export function fileSplit(path: string): Split {
  return { name: path, shown: path, path, origin: resolve(path), start: 0 };
}

/** @internal If the runner started this mapper only to probe its files, prints the answers and ends the script. */
export async function answerProbes(task: Task, answer: (request: Probe) => Promise<Probed>): Promise<void> {
  if (task.config?.probes === undefined) return;
  const answers: Probed[] = [];
  for (const request of task.config.probes) {
    const place = { file: request.split.name, start: 0 };
    answers.push(await answer(request).catch((error) => Promise.reject(new SplitFault(error, place))));
  }
  writeAll(1, JSON.stringify(answers));
  task.exit(0);
}
