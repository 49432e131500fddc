import { cpSync } from "node:fs";
import { basename, join } from "node:path";
import type { Workspace } from "../../system/workspace.ts";
import type { Surroundings } from "../task-runner.ts";

/** Hides from a task what a cluster would not give it: the working folder's files, and the neighbours of each shipped file. */
export function isolation(workspace: Workspace): Pick<Surroundings, "inPlace" | "shipped"> {
  const copies = new Map<string, string>();
  return {
    inPlace: (run) => run({ cwd: workspace.folder("task") }),
    shipped(path) {
      const copy = copies.get(path) ?? join(workspace.folder("shipped"), basename(path));
      if (!copies.has(path)) cpSync(path, copy, { recursive: true, dereference: true });
      copies.set(path, copy);
      return copy;
    },
  };
}
