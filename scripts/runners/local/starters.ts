import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import type { Writable } from "node:stream";
import { entered, isOn } from "../../../lib/tuning/fast-paths.ts";
import { TASK_STARTER } from "../../plan/package-root.ts";
import type { Program } from "../../plan/plan.ts";
import type { Command } from "../../system/processes.ts";
import type { Workspace } from "../../system/workspace.ts";
import type { Order } from "../../tasks/start/start-task.ts";
import { ownScriptOf, startUpVariables } from "../task-runner.ts";

/**
 * A small job is mostly Node starting, for one program after another. So the Node of the next built-in script is started
 * while the work before it goes on, and waits to be told its task.
 */
export class Starters {
  /** By the script that each has loaded, or "" for none. */
  private readonly waiting = new Map<string, ChildProcess>();

  constructor(workspace: Workspace) {
    workspace.defer(() =>
      Promise.all([...this.waiting.values()].map((child) => child.kill("SIGKILL") && once(child, "close"))),
    );
  }

  /** With no program, for whichever comes first. */
  prepare(program?: Program): void {
    const script = program === undefined ? "" : ownScriptOf(program);
    if (script === undefined || this.waiting.has(script) || !isOn("startAhead") || !isOn("codeCache")) return;
    const env = { ...process.env, ...startUpVariables(true) };
    const child = spawn(process.execPath, [TASK_STARTER, "--ahead", ...(script ? [script] : [])], {
      env,
      stdio: ["pipe", "ignore", "pipe", "pipe"],
    });
    // If it fails, the task gets a process in the usual way.
    const forget = () => this.waiting.get(script) === child && this.waiting.delete(script);
    if (child.on("error", forget).on("exit", forget).pid !== undefined) this.waiting.set(script, child);
  }

  readonly take = ({ argv: [, starter, ...words], env, cwd }: Command): ChildProcess | undefined => {
    const script = this.waiting.has(words[0]) ? words[0] : "";
    const child = starter === TASK_STARTER ? this.waiting.get(script) : undefined;
    if (child === undefined) return undefined;
    entered("startAhead");
    this.waiting.delete(script);
    const order: Order = { words, cwd, env: { ...process.env, ...env } };
    // A process that has died is reported by its exit.
    (child.stdio[3] as Writable).on("error", () => {}).end(JSON.stringify(order));
    return child;
  };
}
