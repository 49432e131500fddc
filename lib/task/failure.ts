import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { LineFault, NeedsWholeFile } from "../input/rows/faults.ts";
import { errorMessage, explainSystemError, FormError, isExplained } from "../values/errors.ts";
import type { FailureEvent, Place } from "./events.ts";

/** Something went wrong while a split was read. */
export class SplitFault extends Error {
  constructor(
    override readonly cause: unknown,
    readonly place: Place,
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
  if (isExplained(error))
    return {
      type: "failure",
      message: error.message,
      usage: error.name === "UsageError",
      form: error instanceof FormError,
    };
  const system = explainSystemError(error);
  if (system !== undefined) return { type: "failure", message: system };
  const message = error instanceof Error ? `${error.name}: ${error.message}` : `Thrown: ${errorMessage(error)}`;
  return { type: "failure", message, frame: userFrame(error) };
}

const LIBRARY_FRAME = /node_modules[\\/]|[\\/]lib[\\/](whole\.js|(aggregates|job|input|lines|task|values)[\\/])/;

/** The innermost stack frame that is neither Node's, Millrace's nor a package's. */
function userFrame(error: unknown): FailureEvent["frame"] {
  const stack = error instanceof Error ? (error.stack ?? "") : "";
  for (const [, place, line] of stack.matchAll(
    /^\s+at (?:async )?(?:[^(\n]* \()?((?:file:\/\/)?\/.*?):(\d+):\d+\)?$/gm,
  )) {
    if (LIBRARY_FRAME.test(place)) continue;
    return { path: place.startsWith("file:") ? fileURLToPath(place) : place, line: Number(line) };
  }
  return undefined;
}

/** Adds the text of the source line, where this machine has the file. */
export function withSourceLine(failure: FailureEvent): FailureEvent {
  const { frame } = failure;
  if (frame === undefined) return failure;
  try {
    const code = readFileSync(frame.path, "utf8").split("\n")[frame.line - 1].trim().slice(0, 200);
    const here = `${process.cwd()}/`;
    return { ...failure, frame: { ...frame, code, path: frame.path.replace(here, "") } };
  } catch {
    return failure;
  }
}
