import { ChildProcess, type SpawnOptions, type StdioOptions, spawn } from "node:child_process";
import type { Readable, Writable } from "node:stream";
import { finished } from "node:stream/promises";
import { errorCode, explainSystemError } from "../../lib/values/errors.ts";
import { linesOf } from "./lines.ts";

export interface Command {
  label: string;
  argv: string[];
  env?: Record<string, string | undefined>;
  cwd?: string;
  /** It may start processes of its own, so it leads a process group, and the whole group is killed. */
  group?: boolean;
}

export interface Ended {
  command: Command;
  ok: boolean;
  /** As in "sort was killed by SIGKILL". */
  how: string;
  brokenPipe: boolean;
}

export interface Plumbing {
  /** File descriptors, or for stdout a function that reads it. The default for both is nothing. */
  stdin?: number;
  stdout?: number | ((stdout: Readable) => Promise<void>);
  /** Gets each line of each command's stderr. */
  onLine(line: string, command: Command): void;
  signal?: AbortSignal;
  /** May give a process that runs already, with a pipe as its stdin and no stdout, to carry out such a command. */
  started?(command: Command): ChildProcess | undefined;
}

/**
 * Runs commands joined by pipes that do not pass through this process, and waits for every one to end. Every run comes
 * this way, and loading execa would add a tenth to a small one.
 */
export async function runPipeline(
  commands: Command[],
  { stdin, stdout, onLine, signal, started }: Plumbing,
): Promise<Ended[]> {
  signal?.throwIfAborted();
  const waits: Promise<Ended>[] = [];
  const kills: (() => void)[] = [];
  const killAll = () => {
    for (const kill of kills) kill();
  };
  let reading: Promise<void> | undefined;
  let downstream: Writable | null = null;

  // Each command is started after its reader, and is handed that reader's stdin.
  for (const [index, command] of [...commands.entries()].reverse()) {
    const stdio: StdioOptions = [
      index > 0 ? "pipe" : (stdin ?? "ignore"),
      downstream ?? (typeof stdout === "function" ? "pipe" : (stdout ?? "ignore")),
      "pipe",
    ];
    const options = { stdio, env: { ...process.env, ...command.env }, cwd: command.cwd, detached: command.group };
    const ahead: ChildProcess | undefined =
      stdio[1] === "ignore" && typeof stdio[0] === "string" ? started?.(command) : undefined;
    if (index === 0) ahead?.stdin?.destroy();
    const child: ChildProcess = ahead ?? start(command.argv, options);
    if (downstream === null && typeof stdout === "function" && child.stdout) reading = stdout(child.stdout);
    downstream?.destroy();
    downstream = child.stdin ?? null;
    kills.push(() => (command.group && child.pid ? killGroup(child.pid) : child.pid && child.kill("SIGKILL")));

    let sawBrokenPipe = false;
    const lines = (child.stderr && linesOf(child.stderr))?.on("data", (line: string) => {
      sawBrokenPipe ||= /Broken pipe|Connection reset by peer/.test(line) && !command.group;
      onLine(line, command);
    });
    const ended = new Promise<Omit<Ended, "command">>((resolve) => {
      child.on("error", (error) => {
        const why =
          errorCode(error) === "ENOENT" ? "it is not on the PATH" : (explainSystemError(error) ?? error.message);
        resolve({ ok: false, how: `could not be started: ${why}`, brokenPipe: false });
      });
      child.on("close", async (code, killer) => {
        if (lines && child.stderr?.readableEnded) await finished(lines);
        const how = killer === null ? `exited with code ${code}` : `was killed by ${killer}`;
        resolve({ ok: code === 0, how, brokenPipe: killer === "SIGPIPE" || sawBrokenPipe });
      });
    });
    waits.unshift(ended.then((outcome) => ({ command, ...outcome })));
  }

  signal?.addEventListener("abort", killAll);
  try {
    await reading;
  } catch (error) {
    killAll();
    throw error;
  } finally {
    await Promise.all(waits);
    signal?.removeEventListener("abort", killAll);
  }
  signal?.throwIfAborted();
  return Promise.all(waits);
}

/** Node throws for some failures to start, such as a command line that is too long, and emits others. */
function start([program, ...words]: string[], options: SpawnOptions): ChildProcess {
  try {
    return spawn(program, words, options);
  } catch (error) {
    const failed = new ChildProcess();
    process.nextTick(() => failed.emit("error", error));
    return failed;
  }
}

function killGroup(pid: number): void {
  try {
    process.kill(-pid, "SIGKILL");
  } catch {
    // The group has already ended.
  }
}

/** The command whose failure caused the others': the first that did not merely lose its reader. */
export function culpritOf(ended: readonly Ended[]): Ended | undefined {
  return ended.find(({ ok, brokenPipe }) => !ok && !brokenPipe) ?? ended.find(({ ok }) => !ok);
}
