// The files that make a folder of jars into a Hadoop installation.

import { CORES } from "../../system/pool.ts";
import { shellWord } from "../../system/shell.ts";

/** The newest release whose streaming jar is in Maven Central. */
export const HADOOP_VERSION = "3.4.2";

const HOST = "127.0.0.1";
export const NAME_NODE_PORT = 19000;

/** Jobs here are short, so JVMs that start quickly beat JVMs that run quickly. */
const QUICK_JVM = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -XX:-UsePerfData";
export const JVM_OPTIONS = `${QUICK_JVM} -Djava.net.preferIPv4Stack=true --add-opens=java.base/java.lang=ALL-UNNAMED`;

export const POM = `<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>millrace</groupId><artifactId>cluster</artifactId><version>1</version><packaging>pom</packaging>
  <dependencies>
${["hadoop-streaming", "hadoop-minicluster"]
  .map(
    (name) =>
      `    <dependency><groupId>org.apache.hadoop</groupId><artifactId>${name}</artifactId><version>${HADOOP_VERSION}</version></dependency>`,
  )
  .join("\n")}
  </dependencies>
</project>
`;

export function launcher(home: string, verbs: Record<string, string>): string {
  const cases = Object.entries(verbs).map(([verb, words]) => `  ${verb}) main=(org.apache.hadoop.${words}) ;;`);
  return `#!/usr/bin/env bash
home=${shellWord(home)}
case $1 in
${cases.join("\n")}
  *) echo "This launcher knows: ${Object.keys(verbs).join(", ")}" >&2; exit 2 ;;
esac
shift
exec "\${JAVA_HOME:+$JAVA_HOME/bin/}java" ${JVM_OPTIONS} $HADOOP_CLIENT_OPTS \\
  -cp "\${HADOOP_CONF_DIR:-$home/etc/local}:$home/share/hadoop/tools/lib/*" "\${main[@]}" "$@"
`;
}

export const LAUNCHERS = {
  hadoop: { jar: "util.RunJar", fs: "fs.FsShell", version: "util.VersionInfo" },
  yarn: {
    application: "yarn.client.cli.ApplicationCLI application",
    logs: "yarn.client.cli.LogsCLI",
    node: "yarn.client.cli.NodeCLI",
  },
};

type Sites = Record<string, Record<string, string | number | boolean>>;

const QUICK_POLLS = {
  "mapreduce.client.completion.pollinterval": 100,
  "mapreduce.client.progressmonitor.pollinterval": 100,
};

export function localSites(home: string): Sites {
  return { "core-site": { "hadoop.tmp.dir": `${home}/local-tmp` }, "mapred-site": QUICK_POLLS };
}

export function yarnSites(home: string): Sites {
  const classpath = `${home}/etc/yarn,${home}/share/hadoop/tools/lib/*`;
  return {
    "core-site": { "fs.defaultFS": `hdfs://${HOST}:${NAME_NODE_PORT}`, "hadoop.tmp.dir": `${home}/state` },
    "hdfs-site": {
      "dfs.replication": 1,
      "dfs.namenode.safemode.extension": 0,
      "dfs.namenode.http-address": `${HOST}:0`,
      "dfs.datanode.address": `${HOST}:0`,
      "dfs.datanode.ipc.address": `${HOST}:0`,
      "dfs.datanode.http.address": `${HOST}:0`,
      "dfs.datanode.hostname": HOST,
    },
    "yarn-site": {
      "yarn.resourcemanager.hostname": HOST,
      "yarn.resourcemanager.nodemanagers.heartbeat-interval-ms": 100,
      "yarn.nodemanager.hostname": HOST,
      "yarn.application.classpath": classpath,
      "yarn.nodemanager.aux-services": "mapreduce_shuffle",
      "yarn.nodemanager.aux-services.mapreduce_shuffle.class": "org.apache.hadoop.mapred.ShuffleHandler",
      "yarn.nodemanager.log-dirs": `${home}/state/task-logs`,
      "yarn.nodemanager.resource.memory-mb": 8192,
      "yarn.nodemanager.resource.cpu-vcores": CORES,
      "yarn.nodemanager.vmem-check-enabled": false,
      "yarn.nodemanager.pmem-check-enabled": false,
      "yarn.nodemanager.disk-health-checker.enable": false,
      "yarn.log-aggregation-enable": true,
      "yarn.scheduler.minimum-allocation-mb": 256,
    },
    "mapred-site": {
      ...QUICK_POLLS,
      "mapreduce.framework.name": "yarn",
      "mapreduce.application.classpath": classpath,
      "mapreduce.jobhistory.address": `${HOST}:10020`,
      "mapreduce.jobhistory.webapp.address": `${HOST}:19888`,
      "mapreduce.jobhistory.admin.address": `${HOST}:10033`,
      "mapreduce.map.java.opts": `${QUICK_JVM} -Xmx800m`,
      "mapreduce.reduce.java.opts": `${QUICK_JVM} -Xmx800m`,
      "yarn.app.mapreduce.am.command-opts": `${JVM_OPTIONS} -Xmx800m`,
      "yarn.app.mapreduce.am.scheduler.heartbeat.interval-ms": 100,
    },
    "capacity-scheduler": {
      "yarn.scheduler.capacity.root.queues": "default",
      "yarn.scheduler.capacity.root.default.capacity": 100,
      "yarn.scheduler.capacity.maximum-am-resource-percent": 0.5,
    },
  };
}
