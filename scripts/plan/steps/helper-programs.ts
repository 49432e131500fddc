// The programs that a plan adds around a job's own stages, and the external commands that some of them serve.

import { builtScript } from "../package-root.ts";
import type { Program, Word } from "../plan.ts";

/** By name, the source of each helper, and its file in `dist/tasks`. Saved `explain` scripts name that file, so it never changes. */
export const HELPERS = {
  "line-adapter": ["scripts/tasks/line-adapter.ts", "relay"],
  "drop-fields": ["scripts/tasks/drop-fields.ts", "drop-fields"],
  "number-lines": ["scripts/tasks/hadoop/number-lines.ts", "number-lines"],
  "cluster-task": ["scripts/tasks/hadoop/cluster-task.ts", "cluster-task"],
  "stream-fields": ["scripts/tasks/stream/stream-fields.ts", "stream-fields"],
} as const;

export function helperFile(name: keyof typeof HELPERS): string {
  return builtScript(`tasks/${HELPERS[name][1]}.ts`);
}

export function taskProgram(name: keyof typeof HELPERS, ...args: string[]): Program {
  const words = [{ file: helperFile(name) }, ...args];
  return { label: name, kind: "script", author: "helper", findsFormat: false, node: true, words };
}

export function externalProgram(label: string, words: Word[]): Program {
  return { label, kind: "external", author: "user", findsFormat: false, node: false, words };
}

/** Errors in the adapter are reported under the external command's name, since that command printed the line. */
export function lineAdapterAfter({ label }: Program): Program {
  return { ...taskProgram("line-adapter"), label };
}

export function isLineAdapter(program: Program | undefined): program is Program {
  const [first] = program?.words ?? [];
  return typeof first === "object" && "file" in first && first.file === helperFile("line-adapter");
}
