import { mkdirSync, realpathSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { UsageError } from "../../../lib/values/errors.ts";
import type { Plan } from "../../plan/plan.ts";
import type { RunContext } from "../context.ts";
import type { ScriptWriter } from "../runner.ts";
import type { RunFlags } from "../settings.ts";
import { frame } from "./frame.ts";
import { localScript } from "./local-script.ts";

type Body = (plan: Plan, context: RunContext) => string[] | Promise<string[]>;

/** Gives a bash script that does what `run` does with the same call. By default its body is the bare pipes. */
export function pipeScriptWriter(flags: RunFlags, body: Body = (plan) => localScript(plan, flags)): ScriptWriter {
  if (flags.plot !== undefined) throw new UsageError("The script prints rows only. Use --plot with `millrace run`.");
  if (flags.keep !== undefined) throw new UsageError("The script runs every step. Use --keep with `millrace run`.");
  return {
    bundling: ({ builtIn, root }) => ({ folder: builtIn ? "" : lastingFolder(root), staysHere: false }),
    async keepStreams(files) {
      if (files.some(({ kind }) => kind === "stream"))
        throw new UsageError("This job's steps depend on its input's header, so `explain` needs a file, not a pipe.");
    },
    script: async (plan, context) => frame(plan, flags, await body(plan, context)),
  };
}

/** The script outlives this process, so the user's scripts are bundled into their project. */
function lastingFolder(root: string): string {
  const folder = join(root, ".millrace");
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, ".gitignore"), "*\n");
  return realpathSync(folder);
}
