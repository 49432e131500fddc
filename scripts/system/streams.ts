import { createReadStream, createWriteStream, statSync } from "node:fs";
import { pipeline } from "node:stream/promises";
import type { InputFile } from "../plan/plan.ts";
import { unlessAborted } from "./blocking.ts";
import type { Workspace } from "./workspace.ts";

/** A pipe can be read only once and from its start. This keeps it in a file, for the uses that need more. */
export async function keepStreams(files: readonly InputFile[], workspace: Workspace): Promise<void> {
  for (const file of files) {
    if (file.kind !== "stream") continue;
    const path = workspace.path("stream");
    const stream = file.path === "-" ? process.stdin : createReadStream(file.path);
    await unlessAborted(pipeline(stream, createWriteStream(path), { signal: workspace.signal }), workspace.signal);
    Object.assign(file, { kind: "local", path, size: statSync(path).size });
  }
}
