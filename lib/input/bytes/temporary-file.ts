import { mkdtempSync, openSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/**
 * Opens an empty file to write and read, and gives its descriptor. It is for what does not fit in memory. The file loses its
 * name at once, so nothing is left however the process ends.
 */
export function openTemporaryFile(): number {
  const folder = mkdtempSync(join(tmpdir(), "millrace-"));
  const fd = openSync(join(folder, "spill"), "w+");
  rmSync(folder, { recursive: true });
  return fd;
}
