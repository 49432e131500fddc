import type { Readable, Writable } from "node:stream";
import { finished } from "node:stream/promises";
import { execa, type Options } from "execa";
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
}

/** Runs commands joined by pipes that do not pass through this process, and waits for every one to end. */
export async function runPipeline(commands: Command[], { stdin, stdout, onLine, signal }: Plumbing): Promise<Ended[]> {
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
    const stdio = [
      index > 0 ? "pipe" : (stdin ?? "ignore"),
      downstream ?? (typeof stdout === "function" ? "pipe" : (stdout ?? "ignore")),
      "pipe",
    ];
    const options = {
      stdio,
      env: command.env,
      cwd: command.cwd,
      detached: command.group,
      buffer: false,
      reject: false,
    } as unknown as Options;
    const child = execa(command.argv[0], command.argv.slice(1), options);
    if (downstream === null && typeof stdout === "function" && child.stdout) reading = stdout(child.stdout);
    downstream?.destroy();
    downstream = child.stdin;
    kills.push(() => (command.group && child.pid ? killGroup(child.pid) : child.kill("SIGKILL")));

    let sawBrokenPipe = false;
    const lines = (child.stderr && linesOf(child.stderr))?.on("data", (line: string) => {
      sawBrokenPipe ||= /Broken pipe|Connection reset by peer/.test(line) && !command.group;
      onLine(line, command);
    });
    waits.unshift(
      child.then(async ({ exitCode, signal: killer, code, originalMessage }) => {
        if (lines && (exitCode !== undefined || killer !== undefined) && child.stderr?.readableEnded)
          await finished(lines);
        const how =
          killer !== undefined
            ? `was killed by ${killer}`
            : exitCode !== undefined
              ? `exited with code ${exitCode}`
              : `could not be started: ${code === "ENOENT" ? "it is not on the PATH" : originalMessage}`;
        return { command, ok: exitCode === 0, how, brokenPipe: killer === "SIGPIPE" || sawBrokenPipe };
      }),
    );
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
