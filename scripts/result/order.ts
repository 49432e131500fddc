import { closeSync, openSync, readSync, statSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import type { PlannedOutput } from "../plan/plan.ts";
import { sortParts } from "../system/sort.ts";
import type { Workspace } from "../system/workspace.ts";

/** Files that hold the last step's lines, end to end, in the job's order. No choice of reducers changes it. */
export async function orderResult(
  parts: readonly string[],
  output: PlannedOutput,
  workspace: Workspace,
): Promise<string[]> {
  const filled = parts.filter((part) => statSync(part).size > 0);
  return output.sorted && filled.length > 0 ? [await sortParts(workspace, filled)] : filled;
}

/** Each chunk is valid until the next, and ends at a line's end where it holds one. */
export async function* readFiles(files: readonly string[], signal: AbortSignal): AsyncGenerator<Buffer> {
  const buffer = Buffer.allocUnsafe(1 << 18);
  for (const file of files) {
    const fd = openSync(file, "r");
    try {
      for (let at = 0, length = 1; length > 0; at += length) {
        const chunk = buffer.subarray(0, readSync(fd, buffer, 0, buffer.length, at));
        length = chunk.lastIndexOf(10) + 1 || chunk.length;
        yield chunk.subarray(0, length);
        // Ctrl-C is noticed only when the event loop turns.
        await setImmediate(undefined, { signal });
      }
    } finally {
      closeSync(fd);
    }
  }
}
