import { errorCode } from "../../lib/values/errors.ts";

/** Nothing reads stdout any more, as after `| head`. That is no failure. */
export class StdoutClosed extends Error {}

let listening = false;

export function writeStdout(data: Buffer | string): Promise<void> {
  // The callback gets the error too; without a listener it would also crash the process.
  if (!listening) process.stdout.on("error", () => {});
  listening = true;
  return new Promise((resolve, reject) => {
    process.stdout.write(data, (error) => {
      if (!error) resolve();
      else reject(errorCode(error) === "EPIPE" || errorCode(error) === "ECONNRESET" ? new StdoutClosed() : error);
    });
  });
}
