import { existsSync, readdirSync, realpathSync } from "node:fs";
import { delimiter, dirname, join, resolve } from "node:path";
import { JobError, UsageError } from "../../../lib/values/errors.ts";

export interface Installation {
  hadoop: string;
  yarn: string;
  streamingJar: string;
}

export interface Hints {
  hadoop?: string;
  streamingJar?: string;
}

/** Where the streaming jar lies, from Hadoop's home: an Apache tarball, then Dataproc, then EMR. */
const JAR_FOLDERS = ["share/hadoop/tools/lib", ".", "../hadoop-mapreduce"];
const PACKAGED_HOME = "/usr/lib/hadoop";

export function findInstallation(hints: Hints, env: NodeJS.ProcessEnv = process.env): Installation {
  for (const [flag, path] of [
    ["--hadoop", hints.hadoop],
    ["--streaming-jar", hints.streamingJar],
  ]) {
    if (path !== undefined && !existsSync(path)) throw new UsageError(`${flag} ${path}: no such file. Check the path.`);
  }
  const folders = [...(env.HADOOP_HOME ? [join(env.HADOOP_HOME, "bin")] : []), ...(env.PATH ?? "").split(delimiter)];
  const command = (name: string, among: string[]) => among.map((folder) => resolve(folder, name)).find(existsSync);
  const hadoop = hints.hadoop === undefined ? command("hadoop", folders) : resolve(hints.hadoop);
  if (hadoop === undefined) {
    throw new JobError(
      "Hadoop was not found. Set HADOOP_HOME, put `hadoop` on the PATH, or pass --hadoop. " +
        "To try one on this machine: millrace cluster --help",
    );
  }

  const homes = [dirname(dirname(realpathSync(hadoop))), ...(env.HADOOP_HOME ? [env.HADOOP_HOME] : []), PACKAGED_HOME];
  const jarFolders = homes.flatMap((home) => JAR_FOLDERS.map((folder) => join(home, folder)));
  const streamingJar = hints.streamingJar ?? jarFolders.flatMap(streamingJarsIn)[0];
  if (streamingJar === undefined) {
    throw new JobError(
      `The hadoop-streaming jar is in none of the usual places under ${homes[0]}. Name it with --streaming-jar.`,
    );
  }
  return {
    hadoop,
    yarn: command("yarn", [dirname(hadoop), ...folders]) ?? "yarn",
    streamingJar: resolve(streamingJar),
  };
}

function streamingJarsIn(folder: string): string[] {
  if (!existsSync(folder)) return [];
  const jars = readdirSync(folder).filter(
    (name) => /^hadoop-streaming(-\d.*)?\.jar$/.test(name) && !/sources|tests/.test(name),
  );
  return jars.map((name) => join(folder, name));
}
