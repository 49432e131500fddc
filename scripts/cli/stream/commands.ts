// A user's command as a program, started as Hadoop starts it.

import { basename, resolve } from "node:path";
import { GROUPS } from "../../../lib/protocol/counters.ts";
import { UsageError } from "../../../lib/values/errors.ts";
import {
  faultOfScript,
  firstLineOf,
  isExecutable,
  isFile,
  missingInterpreter,
  onPath,
} from "../../plan/executables.ts";
import type { Program } from "../../plan/plan.ts";
import { externalProgram } from "../../plan/steps/helper-programs.ts";
import type { RunContext } from "../../runners/context.ts";
import { shellWord } from "../../system/shell.ts";
import { type Conf, REPORTER_PREFIX } from "./conf.ts";
import { assignment, commandWords, type StreamOptions, type Warn } from "./options.ts";
import type { TaskFolders } from "./task-folder.ts";

export const ROLES = ["mapper", "combiner", "reducer"] as const;
export type Role = (typeof ROLES)[number];

export class Commands {
  constructor(
    private readonly options: StreamOptions,
    private readonly conf: Conf,
    private readonly folders: TaskFolders,
    private readonly warn: Warn,
  ) {}

  programOf(role: Role, text: string): Program {
    const { shipped } = this.folders;
    const [name = "", ...args] = commandWords(text).map((word, index) => this.folders.taskWord(word, index === 0));
    const refusal = (why: string) => new UsageError(`-${role} ${text}: ${why}.`);
    const isShipped = isFile(resolve(shipped, name));
    const path = isShipped ? resolve(shipped, name) : onPath(name, shipped);
    if (path === undefined)
      throw refusal(
        `there is no command ${name}, shipped or on the PATH. Check its name, and ship a script with -file`,
      );

    const variables = this.variablesFor(role);
    const fault =
      faultOfScript(path) ??
      (isExecutable(path) ? undefined : "is not executable. Run chmod +x on it, or ship it with -file");
    if (fault !== undefined) throw refusal(`${name} ${fault}`);
    const interpreter = missingInterpreter(path, shipped, variables.get("PATH"));
    if (interpreter !== undefined)
      throw refusal(`its #! line names ${interpreter}, which is not installed. Install it, or mend that line`);
    if (
      /^(ba|da|z|k)?sh$/.test(basename(name)) &&
      isFile(resolve(shipped, args[0] ?? "")) &&
      firstLineOf(resolve(shipped, args[0])).endsWith("\r\n")
    )
      this.warn(`${args[0]} has Windows line ends (CRLF), which ${name} takes for part of each line. Save it with LF.`);
    const operator = text
      .replace(/'[^']*'|"[^"]*"/g, "")
      .split(" ")
      .find((word) => /^(\||2?>>?|<|&&)$/.test(word));
    if (operator)
      this.warn(`Hadoop gives the ${role} no shell, so ${operator} is just an argument. Write bash -c '…'.`);

    const onFailure = this.conf.flag("stream.non.zero.exit.is.failure", true) ? "exit" : ":";
    const counter = shellWord(
      `${this.conf.get(REPORTER_PREFIX) ?? "reporter:"}counter:${GROUPS.rows},unread by ${role}`,
    );
    const guard = `"$@" || ${onFailure}; printf '\\n%s,%d\\n' ${counter} $(wc -c) >&2`;
    const env = [...variables].map((pair) => pair.join("="));
    const program = isShipped && !name.startsWith("/") ? `./${name}` : path;
    return externalProgram(text, [
      "bash",
      "-c",
      guard,
      "bash",
      ...(env.length > 0 ? ["env", ...env] : []),
      program,
      ...args,
    ]);
  }

  private variablesFor(role: Role): Map<string, string> {
    const setting = `mapreduce.${role === "reducer" ? "reduce" : "map"}.env`;
    const listed = (this.conf.get(setting) ?? this.conf.get("mapred.child.env") ?? "")
      .split(/,(?=\s*\w+=)/)
      .filter(Boolean)
      .map((text) => assignment(setting, text.trim()));
    const single = Object.entries(this.conf.all()).flatMap(([name, value]) =>
      name.startsWith(`${setting}.`) ? [[name.slice(setting.length + 1), value]] : [],
    );
    const variables = new Map(
      [...listed, ...single].map(([name, value]) => [
        name,
        value.replace(/\$\{?(\w+)\}?/g, (_, other) => process.env[other] ?? ""),
      ]),
    );
    for (const [name, value] of this.options.cmdenv.map((text) => assignment("-cmdenv", text))) {
      // Hadoop joins them all with spaces, and cuts them apart again.
      const [kept, ...rest] = value.split(" ");
      variables.set(name, kept);
      for (const word of rest.filter((each) => each.indexOf("=") > 0)) variables.set(...assignment("-cmdenv", word));
      if (rest.length > 0) this.warn(`Hadoop ends a -cmdenv value at its first space, so ${name} is ${kept}.`);
    }
    return variables;
  }
}

export function warnOfUnreadInput({ reports, display }: RunContext): void {
  for (const role of ROLES) {
    const bytes = reports.diagnostics.counters.get(GROUPS.rows, `unread by ${role}`);
    if (bytes > 0)
      display.warn(
        `The ${role} exited with ${bytes} bytes of its input unread. Hadoop fails with "Broken pipe" when a task leaves more than about 128 kB. Have it read to the end.`,
      );
  }
}
