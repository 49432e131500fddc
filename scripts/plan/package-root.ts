import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** This file is two folders down both as source and when built into `dist/cli`. */
export const PACKAGE_ROOT = join(fileURLToPath(import.meta.url), "..", "..", "..");

export const CLI_PATH = join(PACKAGE_ROOT, "dist", "cli", "millrace.mjs");

export const TASK_STARTER = join(PACKAGE_ROOT, "dist", "cli", "start-task.cjs");
export const USER_STARTER = join(PACKAGE_ROOT, "dist", "cli", "start-user-task.mjs");

/** Where the build puts the bundle of one of the package's own scripts, such as `mappers/stocks/top-growth.ts`. */
export function builtScript(source: string): string {
  return join(PACKAGE_ROOT, "dist", source.replace(/\.ts$/, ".mjs"));
}
