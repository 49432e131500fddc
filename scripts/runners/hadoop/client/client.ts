import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { iterableSource } from "../../../../lib/input/bytes/source.ts";
import { SETTINGS_VARIABLE } from "../../../../lib/protocol/environment.ts";
import { JobError } from "../../../../lib/values/errors.ts";
import { type Plumbing, runPipeline } from "../../../system/processes.ts";
import type { Workspace } from "../../../system/workspace.ts";
import type { Shell } from "../../../tasks/hadoop/ranges.ts";
import { settingsXml } from "../../../tasks/hadoop/settings-xml.ts";
import type { Installation } from "./installation.ts";
import { utf8Locale } from "./locale.ts";

/** A name node that does not answer would be retried for a quarter of an hour. */
const GIVE_UP_EARLY = [
  "ipc.client.connect.timeout=5000",
  "ipc.client.connect.max.retries=1",
  "ipc.client.connect.max.retries.on.timeouts=1",
  "dfs.client.failover.max.attempts=4",
];

const UNREACHABLE = /ConnectException|ConnectTimeout|UnknownHostException|NoRouteToHost|Connection refused/;

export function unreachable(evidence: string): JobError {
  return new JobError(
    `Cannot reach the cluster. Check that it is up, and that HADOOP_CONF_DIR describes it.\n  ${evidence.slice(0, 300)}`,
  );
}

/** A job's id, progress and counters reach us only through the client's log, so the cluster's own settings must not decide it. */
export const LOG4J = `log4j.rootLogger=INFO,stderr
log4j.appender.stderr=org.apache.log4j.ConsoleAppender
log4j.appender.stderr.target=System.err
log4j.appender.stderr.layout=org.apache.log4j.PatternLayout
log4j.appender.stderr.layout.ConversionPattern=%d{ISO8601} %p %c{2}: %m%n
log4j.logger.org.apache.hadoop.util.NativeCodeLoader=ERROR
`;

/** What `yarn VERB` runs, for an installation that has only `hadoop`. */
const YARN_CLASSES: Record<string, string[]> = {
  application: ["org.apache.hadoop.yarn.client.cli.ApplicationCLI", "application"],
  logs: ["org.apache.hadoop.yarn.client.cli.LogsCLI"],
  node: ["org.apache.hadoop.yarn.client.cli.NodeCLI"],
};

export interface CallOptions {
  onLine?(line: string): void;
  stdout?: Plumbing["stdout"];
  /** Null for a call that must run even after Ctrl-C. Default: the workspace's. */
  signal?: AbortSignal | null;
  /** `-D` settings for `hadoop fs`. */
  settings?: string[];
}

export interface Answer {
  ok: boolean;
  stdout: string;
  /** The last lines of stderr, less Hadoop's routine log, its stacks and its counters. */
  complaints: string[];
}

/** Runs the user's `hadoop` and `yarn` commands. */
export class Client {
  /** Holds what is shipped. `-files` refuses a path with a space, so this may lie outside --tmp-dir. */
  readonly folder: string;
  /** Local mode links shipped files into the working folder, and finds relative paths there. */
  private readonly cwd: string;
  /** Holds those settings, since a command line would show a secret to everyone. */
  private readonly settingsFile: string;
  private readonly env: Record<string, string>;

  constructor(
    private readonly find: () => Installation,
    private readonly workspace: Workspace,
    /** The user's `-D` settings, which every call gets. */
    private readonly defines: readonly string[],
  ) {
    const plain = /^[\w./-]+$/.test(workspace.root);
    this.folder = plain ? workspace.folder("hadoop") : workspace.removeAtEnd(mkdtempSync("/tmp/millrace-"));
    this.cwd = join(this.folder, "cwd");
    mkdirSync(this.cwd);
    writeFileSync(join(this.folder, "log4j.properties"), LOG4J);
    this.settingsFile = join(this.folder, "settings.xml");
    writeFileSync(this.settingsFile, definesXml([...GIVE_UP_EARLY, ...defines]), { mode: 0o600 });
    const options = `-Dlog4j.configuration=file:${this.folder}/log4j.properties -Duser.language=en -Duser.country=US`;
    this.env = {
      HADOOP_ROOT_LOGGER: "INFO,console",
      HADOOP_CLIENT_OPTS: `${process.env.HADOOP_CLIENT_OPTS ?? ""} ${options}`,
      ...utf8Locale(),
      ...(defines.length > 0 && { [SETTINGS_VARIABLE]: this.settingsFile }),
    };
  }

  async call(tool: "hadoop" | "yarn", args: string[], options: CallOptions = {}): Promise<Answer> {
    const answer: Answer = { ok: false, stdout: "", complaints: [] };
    const argv = tool === "hadoop" ? [this.find().hadoop, ...args] : this.yarnWords(args);
    const command = { label: tool, argv, cwd: this.cwd, env: this.env, group: true };
    const [{ ok, how }] = await runPipeline([command], {
      stdout:
        options.stdout ??
        (async (stream) => {
          answer.stdout = await text(stream);
        }),
      onLine(line) {
        options.onLine?.(line);
        if (!/ (INFO|WARN) |^\t|^\s*$/.test(line) && answer.complaints.push(line) > 12) answer.complaints.shift();
      },
      signal: options.signal === null ? undefined : (options.signal ?? this.workspace.signal),
    });
    if (!ok && answer.complaints.length === 0) answer.complaints.push(`${tool} ${how}`);
    return { ...answer, ok };
  }

  /** `hadoop fs`. Of its failures only an unreachable cluster throws. */
  async tryFs(args: string[], options: CallOptions = {}): Promise<Answer> {
    const defines = (options.settings ?? []).flatMap((setting) => ["-D", setting]);
    const answer = await this.call("hadoop", ["fs", "-conf", this.settingsFile, ...defines, ...args], options);
    const evidence = answer.ok ? undefined : answer.complaints.find((line) => UNREACHABLE.test(line));
    if (evidence) throw unreachable(evidence);
    return answer;
  }

  readonly shell: Shell = async (args, read) => {
    // Closing the pipe early ends `-cat`, with an error of no interest.
    const stdout =
      read === undefined ? 1 : (stream: Readable) => read(iterableSource(stream)).finally(() => stream.destroy());
    const { ok, complaints } = await this.tryFs(args, { stdout });
    return ok ? undefined : complaints;
  };

  async fs(args: string[], options?: CallOptions): Promise<string> {
    const { ok, stdout, complaints } = await this.tryFs(args, options);
    if (ok) return stdout;
    throw new JobError([`hadoop fs ${args.join(" ").slice(0, 200)} failed:`, ...complaints].join("\n  "));
  }

  /** Only the class itself takes settings, and that of `logs` takes none. */
  private yarnWords([verb, ...args]: string[]): string[] {
    const { hadoop, yarn } = this.find();
    const [name, ...own] = YARN_CLASSES[verb];
    const settings = this.defines.length > 0 && verb === "application" ? ["-conf", this.settingsFile] : [];
    return yarn && settings.length === 0 ? [yarn, verb, ...args] : [yarn ?? hadoop, name, ...settings, ...own, ...args];
  }
}

export function definesXml(defines: readonly string[]): string {
  return settingsXml(Object.fromEntries(defines.map((setting) => setting.split(/=(.*)/s))));
}
