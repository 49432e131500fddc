import { existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { execa } from "execa";
import { JobError } from "../../../lib/values/errors.ts";
import { LOG4J } from "../../runners/hadoop/client/client.ts";
import { settingsXml } from "../../tasks/hadoop/settings-xml.ts";
import { HADOOP_VERSION, LAUNCHERS, launcher, localSites, POM, yarnSites } from "./settings.ts";

export type ClusterMode = "local" | "yarn";

/** Laid out as an Apache tarball is, so that it serves as HADOOP_HOME. */
export function clusterHome(): string {
  const cache = process.env.XDG_CACHE_HOME || join(homedir(), ".cache");
  return resolve(process.env.MILLRACE_CLUSTER_HOME || join(cache, "millrace", `hadoop-${HADOOP_VERSION}`));
}

export function jarFolder(home: string): string {
  return join(home, "share", "hadoop", "tools", "lib");
}

/** Resolves Hadoop with Maven unless that was done, and writes the launchers and settings. */
export async function install(home: string): Promise<void> {
  const write = (path: string, text: string, mode = 0o644) => {
    mkdirSync(dirname(join(home, path)), { recursive: true });
    // Replaced in one step, since a job may be reading it.
    writeFileSync(join(home, `${path}.${process.pid}`), text, { mode });
    renameSync(join(home, `${path}.${process.pid}`), join(home, path));
  };
  if (!existsSync(jarFolder(home))) {
    write("pom.xml", POM);
    await resolveJars(home);
  }
  for (const [name, verbs] of Object.entries(LAUNCHERS)) write(`bin/${name}`, launcher(home, verbs), 0o755);
  for (const [mode, sites] of [
    ["local", localSites(home)],
    ["yarn", yarnSites(home)],
  ] as const) {
    write(`etc/${mode}/log4j.properties`, LOG4J);
    for (const [name, settings] of Object.entries(sites)) write(`etc/${mode}/${name}.xml`, settingsXml(settings));
  }
  // HDFS does not start without these.
  for (const name of ["hdfs", "datanode", "static"])
    mkdirSync(join(home, "etc", "yarn", "webapps", name), { recursive: true });
}

async function resolveJars(home: string): Promise<void> {
  process.stderr.write(`Resolving Apache Hadoop ${HADOOP_VERSION} with Maven, about 100 MB, into ${home}\n`);
  const staged = join(home, "resolving");
  rmSync(staged, { recursive: true, force: true });
  const args = [
    "-B",
    "-q",
    "dependency:copy-dependencies",
    `-DoutputDirectory=${staged}`,
    "-DexcludeClassifiers=tests",
  ];
  const { failed, code, all } = await execa("mvn", args, { cwd: home, reject: false, all: true });
  if (code === "ENOENT")
    throw new JobError("The development cluster needs Maven and Java 17. Install them, and try again.");
  if (failed) throw new JobError(`Maven could not resolve Hadoop:\n${all.slice(-2000)}`);
  mkdirSync(dirname(jarFolder(home)), { recursive: true });
  renameSync(staged, jarFolder(home));
}

export function environment(home: string, mode: ClusterMode): Record<string, string> {
  return { HADOOP_HOME: home, HADOOP_CONF_DIR: join(home, "etc", mode) };
}
