import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import type { Writable } from "node:stream";
import { entered, isOn } from "../../../lib/tuning/fast-paths.ts";
import { TASK_STARTER, USER_STARTER } from "../../plan/package-root.ts";
import type { Program } from "../../plan/plan.ts";
import { USER_NODE_FLAG } from "../../plan/steps/programs.ts";
import type { Command } from "../../system/processes.ts";
import type { Workspace } from "../../system/workspace.ts";
import type { Order } from "../../tasks/start/order.ts";
import { ownScriptOf, startUpVariables } from "../task-runner.ts";

/** What a waiting process can run: the one built-in script at this path, which it has loaded, or any of a kind. */
const [ANY_BUILT_IN, ANY_USERS] = ["built-in", "user"];

/**
 * A small job is mostly Node starting, for one program after another. So the Node of the next script is started while the
 * work before it goes on, and waits to be told its task.
 */
export class Starters {
  private readonly waiting = new Map<string, ChildProcess>();

  constructor(workspace: Workspace) {
    workspace.defer(() =>
      Promise.all([...this.waiting.values()].map((child) => child.kill("SIGKILL") && once(child, "close"))),
    );
  }

  /** For whichever script of a job comes first. */
  prepareFirst(isBuiltIn: boolean): void {
    this.start(isBuiltIn ? ANY_BUILT_IN : ANY_USERS);
  }

  prepare(program: Program): void {
    if (program.kind === "script") this.start(ownScriptOf(program) ?? ANY_USERS);
  }

  readonly take = ({ argv: [, first, ...words], env, cwd }: Command): ChildProcess | undefined => {
    const fitting = first === TASK_STARTER ? [words[0], ANY_BUILT_IN] : first === USER_NODE_FLAG ? [ANY_USERS] : [];
    const kind = fitting.find((one) => this.waiting.has(one)) ?? "";
    const child = this.waiting.get(kind);
    if (child === undefined) return undefined;
    entered("startAhead");
    this.waiting.delete(kind);
    const order: Order = { words, cwd, env: { ...process.env, ...env } };
    // A process that has died is reported by its exit.
    (child.stdio[3] as Writable).on("error", () => {}).end(JSON.stringify(order));
    return child;
  };

  private start(kind: string): void {
    if (this.waiting.has(kind) || !isOn("startAhead") || !isOn("codeCache")) return;
    const isUsers = kind === ANY_USERS;
    const words = isUsers
      ? [USER_NODE_FLAG, USER_STARTER]
      : [TASK_STARTER, "--ahead", ...(kind === ANY_BUILT_IN ? [] : [kind])];
    const child = spawn(process.execPath, words, {
      env: { ...process.env, ...startUpVariables(!isUsers) },
      stdio: ["pipe", "ignore", "pipe", "pipe"],
    });
    // If it fails, the task gets a process in the usual way.
    const forget = () => this.waiting.get(kind) === child && this.waiting.delete(kind);
    if (child.on("error", forget).on("exit", forget).pid !== undefined) this.waiting.set(kind, child);
  }
}
