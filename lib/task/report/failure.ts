import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { LineFault, NeedsWholeFile } from "../../input/rows/errors.ts";
import { type Counters, GROUPS } from "../../protocol/counters.ts";
import type { FailureEvent, Frame, SplitId } from "../../protocol/events.ts";
import { errorMessage, explainSystemError, FormatError, isExplained } from "../../values/errors.ts";
import { isMisuse } from "../../values/misuse.ts";
import { takeWarnings } from "../../values/warnings.ts";
import { Unsorted } from "../read/reducer-input.ts";

/** Something went wrong while a split was read. */
export class SplitFault extends Error {
  constructor(
    override readonly cause: unknown,
    readonly place: SplitId,
  ) {
    super(`in ${place.file}`);
  }
}

export function failureOf(error: unknown): FailureEvent {
  if (error instanceof SplitFault) return { ...failureOf(error.cause), ...error.place };
  if (error instanceof LineFault) {
    return { ...failureOf(error.cause), line: error.line, record: error.record.slice(0, 1000) };
  }
  if (error instanceof NeedsWholeFile) {
    return {
      type: "failure",
      message: "this split cannot be read without the rest of its file.",
      needsWholeFile: true,
    };
  }
  if (isMisuse(error) && framesOf(error).length > 0)
    return { type: "failure", message: error.message, stack: framesOf(error) };
  if (isExplained(error))
    return {
      type: "failure",
      message: error.message,
      usage: error.name === "UsageError",
      format: error instanceof FormatError,
      unsorted: error instanceof Unsorted ? error.evidence : undefined,
    };
  const system = explainSystemError(error);
  if (system !== undefined)
    return { type: "failure", message: system, stack: framesOf(error).length > 0 ? framesOf(error) : undefined };
  return { type: "failure", message: headline(error), stack: framesOf(error) };
}

function headline(error: unknown): string {
  return error instanceof Error ? `${error.name}: ${error.message}` : `Thrown: ${errorMessage(error)}`;
}

const FRAME = /^\s+at (?:async )?(?:([^(\n]*) \()?((?:file:\/\/)?\/.*?):(\d+):\d+\)?$/gm;
const MILLRACE =
  /\/node_modules\/millrace\/|\/dist\/(lib|cli)\/|\/dist\/(mappers|reducers|tasks)\/.*\.mjs$|\/millrace-entry\.js$/;

function framesOf(error: unknown, depth = 0): Frame[] {
  if (!(error instanceof Error) || depth > 4) return [];
  const all = [...(error.stack ?? "").matchAll(FRAME)];
  const frames = all.flatMap(([, name = "", place, line], depth): Frame[] => {
    if (MILLRACE.test(place)) return [];
    // Node names a function as its caller does, and Millrace's names for handlers would mean nothing.
    const isNamed = !/^$|anonymous/.test(name) && !MILLRACE.test(all[depth + 1]?.[2] ?? "");
    const path = place.startsWith("file:") ? fileURLToPath(place) : place;
    return [{ path, line: Number(line), name: isNamed ? name.replace(/^Object\./, "") : undefined }];
  });
  const [first, ...rest] = framesOf(error.cause, depth + 1);
  return first === undefined ? frames : [...frames, { ...first, cause: first.cause ?? headline(error.cause) }, ...rest];
}

/** Turns the warnings about a job's code into counters. */
export function countWarnings(counters: Counters): void {
  for (const { code, detail } of takeWarnings()) {
    counters.add(GROUPS.warnings, `${code} ${typeof detail === "string" ? detail : sourceLineOf(detail)}`.trim(), 1);
  }
}

/** The line of the job's own code at which an Error was made, such as `words.ts:12`. */
export function sourceLineOf(origin: Error): string {
  const [frame] = framesOf(origin);
  return frame ? `${basename(frame.path)}:${frame.line}` : "The job";
}

/** Adds the text of each source line, where this machine has the file. */
export function withSourceLines(failure: FailureEvent): FailureEvent {
  const withCode = (frame: Frame) => {
    try {
      const code = readFileSync(frame.path, "utf8").split("\n")[frame.line - 1].trim().slice(0, 200);
      return { ...frame, code, path: frame.path.replace(`${process.cwd()}/`, "") };
    } catch {
      return frame;
    }
  };
  return { ...failure, stack: failure.stack?.map(withCode) };
}
