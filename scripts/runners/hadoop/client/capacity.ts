// How many map tasks a cluster can run at once.

import { existsSync, readFileSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Client } from "./client.ts";

export interface Capacity {
  /** As many as fit the workers' memory. */
  containers: number;
  /** As many of those as have a core each. */
  cores: number;
}

const PATIENCE_MILLISECONDS = 15_000;
const USUAL_CONTAINER_MEGABYTES = 1024;

/** Undefined in local mode, and wherever YARN does not say. */
export async function askCapacity(
  client: Client,
  hadoop: string,
  defines: readonly string[],
  signal: AbortSignal,
): Promise<Capacity | undefined> {
  const setting = settingsOf(hadoop, defines);
  if (setting("mapreduce.framework.name") !== "yarn") return undefined;
  const answer = await client
    .call("yarn", ["node", "-list", "-showDetails"], {
      signal: AbortSignal.any([signal, AbortSignal.timeout(PATIENCE_MILLISECONDS)]),
    })
    .catch(() => signal.throwIfAborted());
  return answer?.ok ? capacityIn(answer.stdout, Number(setting("mapreduce.map.memory.mb"))) : undefined;
}

/** From what `yarn node -list -showDetails` printed. */
export function capacityIn(listing: string, containerMegabytes: number): Capacity | undefined {
  const each = containerMegabytes > 0 ? containerMegabytes : USUAL_CONTAINER_MEGABYTES;
  const capacity = { containers: 0, cores: 0 };
  for (const [, megabytes, cores] of listing.matchAll(/Configured Resources : <memory:(\d+), vCores:(\d+)/g)) {
    const containers = Math.floor(Number(megabytes) / each);
    capacity.containers += containers;
    capacity.cores += Math.min(containers, Number(cores));
  }
  return capacity.cores > 0 ? capacity : undefined;
}

/** Asking Hadoop for a setting would start a JVM. This looks only in the usual places, and a miss costs only time. */
function settingsOf(hadoop: string, defines: readonly string[]): (name: string) => string | undefined {
  const home = dirname(dirname(realpathSync(hadoop)));
  const folders = process.env.HADOOP_CONF_DIR
    ? [process.env.HADOOP_CONF_DIR]
    : [join(home, "etc", "hadoop"), "/etc/hadoop/conf"];
  const path = folders.map((folder) => join(folder, "mapred-site.xml")).find(existsSync);
  const site = path === undefined ? "" : readFileSync(path, "utf8");
  return (name) =>
    defines.findLast((define) => define.startsWith(`${name}=`))?.slice(name.length + 1) ??
    [...site.matchAll(new RegExp(`<name>${name}</name>\\s*<value>\\s*([^<\\s]*)`, "g"))].at(-1)?.[1];
}
