// Runs one task, a pipeline of programs, on this machine.

import { closeSync, openSync, writeFileSync } from "node:fs";
import { text } from "node:stream/consumers";
import { CONFIG_VARIABLE } from "../../lib/protocol/environment.ts";
import { type FailureEvent, LIVE_WARNING, parseEvent } from "../../lib/protocol/events.ts";
import type { Probe, Probed } from "../../lib/protocol/splits.ts";
import type { TaskConfig } from "../../lib/protocol/task-config.ts";
import { isOn } from "../../lib/tuning/fast-paths.ts";
import { TASK_STARTER } from "../plan/package-root.ts";
import { type Program, sideFilesOf, type Word } from "../plan/plan.ts";
import { type Command, culpritOf, type Plumbing, runPipeline } from "../system/processes.ts";
import { TaskFailure } from "../system/task-failure.ts";
import type { RunContext } from "./context.ts";
import type { Attempt } from "./reports/reports.ts";
import { TaskStderr } from "./reports/task-stderr.ts";
import { configFor } from "./task-config.ts";

// Node joins children by sockets, on which /dev/stdin and /dev/stderr cannot be opened, so an external command gets
// real pipes from `cat`. What it leaves unread is drained, as it is on Hadoop. Without --norc, bash takes a socket
// for a remote login, and may run ~/.bashrc.
const WITH_PIPES = 'set -o pipefail; { cat | { "$@" && cat >/dev/null; } 2>&1 >&3 3>&- | cat >&2; } 3>&1 | cat';

/** What a script's Node reads as it starts. Extra certificates can double that time, and Millrace's own scripts make no connection. */
export function startUpVariables(isOwn: boolean): Record<string, undefined> {
  return isOwn ? { NODE_EXTRA_CA_CERTS: undefined } : {};
}

/** The path of a program's bundle, if it is one of the package's own. */
export function ownScriptOf({ author, node, words: [first] }: Program): string | undefined {
  return author !== "user" && node && typeof first === "object" && "file" in first ? first.file : undefined;
}

/** Where a task's programs run, and their variables beside the runner's own. */
export interface TaskEnvironment {
  env?: Record<string, string>;
  cwd?: string;
}

export interface Surroundings {
  /** The whole output of an earlier step, as one file. */
  stepFile(step: number): string;
  /** Gives a task a place of its own for the time of `run`. */
  inPlace?(run: (place: TaskEnvironment) => Promise<void>): Promise<void>;
  /** Where a task finds a file of the user's. Default: where it is. */
  shipped?(path: string): string;
  started?: Plumbing["started"];
  /** What begins a plain program's counters and status lines. */
  reporterPrefix?: string;
}

export class TaskRunner {
  constructor(
    readonly context: RunContext,
    readonly surroundings: Surroundings,
  ) {}

  commands(programs: readonly Program[], all: TaskConfig, { env, cwd }: TaskEnvironment = {}): Command[] {
    const { workspace, reports } = this.context;
    return programs.map((program, index) => {
      const { shipped } = this.surroundings;
      const words = program.words.map((word) =>
        shipped && program.author === "user" && typeof word === "object" && "file" in word
          ? shipped(word.file)
          : this.taskWord(word),
      );
      const starter = ownScriptOf(program) !== undefined && isOn("codeCache") ? [TASK_STARTER] : [];
      const argv = program.node ? [process.execPath, ...starter, ...words] : words;
      const base = { label: program.label, cwd };
      const startUp = program.kind === "script" && startUpVariables(program.author !== "user");
      const inherited = { TMPDIR: workspace.root, ...startUp, ...env };
      if (program.kind === "external")
        return { ...base, argv: ["bash", "--norc", "-c", WITH_PIPES, "bash", ...argv], env: inherited, group: true };

      for (const { path, id } of sideFilesOf([program])) reports.alias(path, id);
      const config = {
        ...configFor(programs, index, all, (word) => this.taskWord(word)),
        allBadRows: reports.keepsAllBadRows,
      };
      return { ...base, argv, env: { ...inherited, [CONFIG_VARIABLE]: this.pass(config) } };
    });
  }

  /** Throws a TaskFailure unless every command succeeds. */
  async run(
    commands: Command[],
    attempt: Attempt,
    plumbing: Omit<Plumbing, "onLine">,
    onRead?: (bytes: number) => void,
  ) {
    const { display, reports } = this.context;
    const failures = new Map<Command, FailureEvent>();
    const stderrOf = ({ group }: Command) =>
      new TaskStderr(attempt.counters, group ? this.surroundings.reporterPrefix : undefined);
    const said = new Map(commands.map((command) => [command, stderrOf(command)]));
    const onLine = (line: string, command: Command) => {
      const event = parseEvent(line);
      if (event?.type === "progress") onRead?.(event.bytes);
      else if (event?.type === "failure") failures.set(command, reports.identify(event));
      else if (event) attempt.add(reports.identify(event));
      else if (line.startsWith(LIVE_WARNING)) display.warn(`${command.label}: ${line.slice(LIVE_WARNING.length)}`);
      else said.get(command)?.take(line);
    };
    const culprit = culpritOf(await runPipeline(commands, { ...plumbing, onLine, started: this.surroundings.started }));
    if (culprit) {
      const { command, how } = culprit;
      throw new TaskFailure(command.label, how, failures.get(command), said.get(command)?.lines(true) ?? []);
    }
    for (const [{ label }, stderr] of said)
      for (const line of stderr.lines(false)) if (line !== "") display.warn(`${label}: ${line}`);
  }

  /** With no path the last command writes its own files. */
  async runToFile(
    commands: Command[],
    attempt: Attempt,
    path: string | undefined,
    plumbing: Pick<Plumbing, "stdin" | "signal">,
    onRead?: (bytes: number) => void,
  ) {
    const stdout = path === undefined ? undefined : openSync(path, "w");
    await this.run(commands, attempt, { ...plumbing, stdout }, onRead).finally(
      () => stdout !== undefined && closeSync(stdout),
    );
  }

  /** Asks a mapper what its files are like. It alone knows which columns it needs. */
  async probe(mapper: Program, probes: Probe[]): Promise<Probed[]> {
    if (probes.length === 0) return [];
    const { reports, workspace } = this.context;
    let answer = "";
    const stdout = async (stream: AsyncIterable<Buffer>) => {
      answer = await text(stream);
    };
    await this.run(this.commands([mapper], { probes }), reports.attempt(), { stdout, signal: workspace.signal });
    if (/^\[\{.*\}\]$/.test(answer)) return JSON.parse(answer);
    throw new TaskFailure(mapper.label, "never reads its input. Call mapRows or mapLines in it.", undefined, []);
  }

  private taskWord(word: Word): string {
    if (typeof word === "string") return word;
    return "file" in word ? word.file : "side" in word ? word.side.path : this.surroundings.stepFile(word.step);
  }

  private pass(config: TaskConfig): string {
    const json = JSON.stringify(config);
    if (json.length < 16_000) return json;
    const path = this.context.workspace.path("config");
    writeFileSync(path, json);
    return `@${path}`;
  }
}
