// `npm run test:store`: fetches an S3 server and Apache's connector, and runs the test where only loopback can be reached.
// It needs Linux, micromamba and Maven, and 700 MB in the cache.

import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { clusterHome, install, jarFolder } from "../../scripts/cli/cluster/install.ts";
import { HADOOP_VERSION } from "../../scripts/cli/cluster/settings.ts";

const run = execa({ stdio: "inherit", preferLocal: true });
const home = `${clusterHome()}-s3a`;
const server = join(home, "seaweedfs");

await install(clusterHome());
if (!existsSync(server)) await run`micromamba create -y -q -p ${server} -c conda-forge seaweedfs`;
if (!existsSync(jarFolder(home))) {
  const [pom, jars] = [join(home, "connector.xml"), join(home, "jars")];
  const connector = `<dependency><groupId>org.apache.hadoop</groupId><artifactId>hadoop-aws</artifactId><version>${HADOOP_VERSION}</version></dependency>`;
  writeFileSync(
    pom,
    readFileSync(join(clusterHome(), "pom.xml"), "utf8").replace(
      /(?<=<dependencies>).*(?=<\/dependencies>)/s,
      connector,
    ),
  );
  await run`mvn -B -q -f ${pom} dependency:copy-dependencies -DincludeScope=runtime -DoutputDirectory=${jars}`;
  for (const jar of readdirSync(jarFolder(clusterHome())))
    if (!existsSync(join(jars, jar))) symlinkSync(join(jarFolder(clusterHome()), jar), join(jars, jar));
  mkdirSync(join(jarFolder(home), ".."), { recursive: true });
  renameSync(jars, jarFolder(home));
}

const env = { MILLRACE_CLUSTER_HOME: home, WEED: join(server, "bin/weed"), AWS_EC2_METADATA_DISABLED: "true" };
// With process ids of its own, the namespace takes every server with it when the test ends.
await run({ env })`unshare -rnpf --kill-child --mount-proc sh -c ${"ip link set lo up && vitest run --project store"}`;
