import { mkdtempSync, realpathSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { explainSystemError, UsageError } from "../../lib/values/errors.ts";

export function makeTemporaryFolder(parent = tmpdir()): string {
  try {
    return realpathSync(mkdtempSync(join(parent, "millrace-")));
  } catch (error) {
    const fault = explainSystemError(error)?.replace(/^.*: /, "");
    throw fault ? new UsageError(`Cannot keep temporary files in ${parent} (see --tmp-dir): ${fault}`) : error;
  }
}
