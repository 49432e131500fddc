import { existsSync, readdirSync, readFileSync, realpathSync } from "node:fs";
import { delimiter, dirname, join, resolve } from "node:path";
import { JobError, UsageError } from "../../../../lib/values/errors.ts";

export interface Installation {
  hadoop: string;
  /** Hadoop's own `yarn`, if one was found. */
  yarn: string | undefined;
  streamingJar: string;
}

export interface Hints {
  hadoop?: string;
  streamingJar?: string;
}

/** Where the streaming jar lies, from Hadoop's home: an Apache tarball, Homebrew, Dataproc, EMR and HDP, and a Cloudera parcel. */
const JAR_FOLDERS = [
  "share/hadoop/tools/lib",
  "libexec/share/hadoop/tools/lib",
  ".",
  "../hadoop-mapreduce",
  "lib/hadoop-mapreduce",
  "jars",
];
const PACKAGED_HOMES = ["/usr/lib/hadoop", "/opt/cloudera/parcels/CDH", "/usr/hdp/current/hadoop-mapreduce-client"];

export function findInstallation(hints: Hints, env: NodeJS.ProcessEnv = process.env): Installation {
  for (const [flag, path] of [
    ["--hadoop", hints.hadoop],
    ["--streaming-jar", hints.streamingJar],
  ]) {
    if (path !== undefined && !existsSync(path)) throw new UsageError(`${flag} ${path}: no such file. Check the path.`);
  }
  const folders = [...(env.HADOOP_HOME ? [join(env.HADOOP_HOME, "bin")] : []), ...(env.PATH ?? "").split(delimiter)];
  const commands = (name: string, among: string[]) => among.map((folder) => resolve(folder, name)).filter(existsSync);
  const hadoop = hints.hadoop === undefined ? commands("hadoop", folders).at(0) : resolve(hints.hadoop);
  if (hadoop === undefined) {
    throw new JobError(
      "Hadoop was not found. Set HADOOP_HOME, put `hadoop` on the PATH, or pass --hadoop. " +
        "To try one on this machine: millrace cluster --help",
    );
  }

  const home = dirname(dirname(realpathSync(hadoop)));
  const homes = [home, env.HADOOP_HOME, env.HADOOP_MAPRED_HOME, ...PACKAGED_HOMES].filter((path) => path !== undefined);
  const jarFolders = homes.flatMap((path) => JAR_FOLDERS.map((folder) => join(path, folder)));
  const streamingJar = hints.streamingJar ?? jarFolders.flatMap(streamingJarsIn).at(0);
  if (streamingJar === undefined)
    throw new JobError(
      `The hadoop-streaming jar is in none of the usual places under ${home}. Name it with --streaming-jar.`,
    );

  // The `yarn` on the PATH is often JavaScript's, and one in /usr/bin may be too.
  const own = commands(
    "yarn",
    ["bin", "libexec/bin", "../hadoop-yarn/bin"].map((folder) => join(home, folder)),
  );
  const opening = (path: string) => realpathSync(path) + readFileSync(path, "latin1").slice(0, 8192);
  const yarn =
    own.find((path) => !/yarn\.c?js|corepack|node_modules|#!.*\bnode\b/.test(opening(path))) ??
    commands("yarn", [dirname(hadoop), ...folders]).find((path) =>
      /HADOOP_|hadoop-yarn|apache\.hadoop/.test(opening(path)),
    );
  return { hadoop, yarn, streamingJar: resolve(streamingJar) };
}

function streamingJarsIn(folder: string): string[] {
  if (!existsSync(folder)) return [];
  const jars = readdirSync(folder).filter(
    (name) => /^hadoop-streaming(-\d.*)?\.jar$/.test(name) && !/sources|tests/.test(name),
  );
  return jars.map((name) => join(folder, name));
}
