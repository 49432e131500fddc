import { writeAll } from "../../lib/input/bytes/blocking-io.ts";
import { errorCode, explainSystemError, JobError } from "../../lib/values/errors.ts";
import { writeFully } from "./blocking.ts";

/** Nothing reads stdout any more, as after `| head`. That is no failure. */
export class StdoutClosed extends Error {}

function isClosedPipe(error: unknown): boolean {
  return errorCode(error) === "EPIPE" || errorCode(error) === "ECONNRESET";
}

/** The error to show when a write to a place fails. */
export function writeFailure(place: string, error: unknown): unknown {
  if (isClosedPipe(error)) return new StdoutClosed();
  const fault = explainSystemError(error)
    ?.replace(/^.*?: /, "")
    .replace(/, or name another disk.*/, ".");
  return fault ? new JobError(`Cannot write ${place}: ${fault}`) : error;
}

let last: Promise<unknown> = Promise.resolve();

/** Writes that overlap keep their order. */
export function writeStdout(data: Buffer | string, signal?: AbortSignal): Promise<void> {
  const writing = last.then(() => writeFully(1, data, signal));
  last = writing.catch(() => {});
  return writing.catch((error) => Promise.reject(writeFailure("to stdout", error)));
}

/** For the few lines of `--help`. */
export function writeStdoutNow(text: string): void {
  try {
    writeAll(1, text);
  } catch (error) {
    throw writeFailure("to stdout", error);
  }
}
