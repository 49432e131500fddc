import { spawn } from "node:child_process";
import { closeSync, existsSync, mkdirSync, openSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { execa } from "execa";
import { JobError } from "../../../lib/values/errors.ts";
import { jarFolder } from "./install.ts";
import { JVM_OPTIONS } from "./settings.ts";

interface Daemon {
  name: string;
  main: string;
  /** What it logs once it serves. */
  ready: RegExp;
}

/** Each wave needs the one before it. */
const WAVES: Daemon[][] = [
  [
    { name: "namenode", main: "hdfs.server.namenode.NameNode", ready: /NameNode RPC up at/ },
    {
      name: "resourcemanager",
      main: "yarn.server.resourcemanager.ResourceManager",
      ready: /Transitioned to active state/,
    },
    { name: "datanode", main: "hdfs.server.datanode.DataNode", ready: /Successfully sent block report/ },
  ],
  [
    { name: "nodemanager", main: "yarn.server.nodemanager.NodeManager", ready: /Registered with ResourceManager/ },
    { name: "historyserver", main: "mapreduce.v2.hs.JobHistoryServer", ready: /Instantiated HistoryClientService/ },
  ],
];

const START_SECONDS = 120;
const STOP_SECONDS = 20;

export async function startDaemons(home: string): Promise<void> {
  const pids = await Promise.all(WAVES.flat().map((daemon) => pidOf(home, daemon)));
  if (pids.every((pid) => pid !== undefined)) return;
  await stopDaemons(home);
  mkdirSync(join(home, "logs"), { recursive: true });
  const javaHome = await findJavaHome();
  const java = join(javaHome, "bin", "java");
  const argsOf = ({ main }: Daemon) => [
    ...JVM_OPTIONS.split(" "),
    "-Xmx512m",
    "-cp",
    classpathOf(home),
    `org.apache.hadoop.${main}`,
  ];
  // Tasks inherit the node manager's PATH, and must find this Node on it.
  const env = {
    ...process.env,
    JAVA_HOME: javaHome,
    LC_ALL: "C.UTF-8",
    PATH: [dirname(process.execPath), process.env.PATH].join(delimiter),
  };
  try {
    if (!existsSync(join(home, "state", "dfs", "name", "current"))) {
      await execa(java, [...argsOf(WAVES[0][0]), "-format", "-nonInteractive"], { env });
    }
    for (const wave of WAVES) {
      const starting = wave.map((daemon) => {
        const log = openSync(logOf(home, daemon), "w");
        const child = spawn(java, argsOf(daemon), { cwd: home, env, detached: true, stdio: ["ignore", log, log] });
        closeSync(log);
        child.unref();
        writeFileSync(pidFileOf(home, daemon), String(child.pid));
        return untilReady(home, daemon, () => child.exitCode !== null);
      });
      await Promise.all(starting);
    }
  } catch (error) {
    await stopDaemons(home);
    throw error;
  }
}

async function untilReady(home: string, daemon: Daemon, hasExited: () => boolean): Promise<void> {
  for (const deadline = Date.now() + START_SECONDS * 1000; ; await sleep(200)) {
    const log = readFileSync(logOf(home, daemon), "utf8");
    if (daemon.ready.test(log)) return;
    if (!hasExited() && Date.now() < deadline) continue;
    const cause = /.*(BindException|Address already in use).*/.exec(log)?.[0] ?? "";
    throw new JobError(`The ${daemon.name} did not start. See ${logOf(home, daemon)}\n${cause}`.trim());
  }
}

/** Waits for each process to end, since a new node manager would die on the old one's port. */
export async function stopDaemons(home: string): Promise<void> {
  for (const wave of WAVES.toReversed()) await Promise.all(wave.map((daemon) => stop(home, daemon)));
}

async function stop(home: string, daemon: Daemon): Promise<void> {
  const pid = await pidOf(home, daemon);
  if (pid !== undefined) process.kill(pid, "SIGTERM");
  for (
    const deadline = Date.now() + STOP_SECONDS * 1000;
    pid !== undefined && (await pidOf(home, daemon));
    await sleep(200)
  ) {
    if (Date.now() > deadline) process.kill(pid, "SIGKILL");
  }
  rmSync(pidFileOf(home, daemon), { force: true });
}

export async function runningDaemons(home: string): Promise<string[]> {
  const pids = await Promise.all(WAVES.flat().map((daemon) => pidOf(home, daemon)));
  return WAVES.flat().flatMap(({ name }, index) => (pids[index] === undefined ? [] : [`${name} ${pids[index]}`]));
}

/** The recorded process id, if that process is still this cluster's daemon and not one that took over its number. */
async function pidOf(home: string, daemon: Daemon): Promise<number | undefined> {
  if (!existsSync(pidFileOf(home, daemon))) return undefined;
  const pid = Number(readFileSync(pidFileOf(home, daemon), "utf8"));
  const { stdout } = await execa("ps", ["-ww", "-o", "args=", "-p", String(pid)], { reject: false });
  return stdout?.includes(daemon.main) && stdout.includes(classpathOf(home)) ? pid : undefined;
}

async function findJavaHome(): Promise<string> {
  if (process.env.JAVA_HOME) return process.env.JAVA_HOME;
  const { stderr } = await execa("java", ["-XshowSettings:properties", "-version"], { reject: false });
  const home = /java\.home = (.*)/.exec(stderr ?? "")?.[1];
  if (home === undefined) throw new JobError("The development cluster needs Java 17. Install it, or set JAVA_HOME.");
  return home;
}

const classpathOf = (home: string) => `${join(home, "etc", "yarn")}:${jarFolder(home)}/*`;
const logOf = (home: string, { name }: Daemon) => join(home, "logs", `${name}.log`);
const pidFileOf = (home: string, { name }: Daemon) => join(home, "logs", `${name}.pid`);
