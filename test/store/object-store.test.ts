// YARN on a real S3 server. Every setting of the store, its keys too, is given with -D alone.

import { readdirSync } from "node:fs";
import { networkInterfaces } from "node:os";
import { execa } from "execa";
import { afterAll, beforeAll, expect, test } from "vitest";
import { query } from "../duckdb.ts";
import { bash, folder, millrace, output, read, until } from "../processes.ts";
import { YARN as env } from "../scripts/runners/hadoop/environments.ts";

const [ENDPOINT, USER, SECRET] = ["http://127.0.0.1:8333", "millrace-user", "not-to-be-shown"];
const SETTINGS = Object.entries({
  endpoint: ENDPOINT,
  "endpoint.region": "us-east-1",
  "path.style.access": true,
  "aws.credentials.provider": "org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider",
  "access.key": USER,
  "secret.key": SECRET,
}).flatMap(([name, value]) => ["-D", `fs.s3a.${name}=${value}`]);

const cwd = folder({
  "users.json": JSON.stringify({
    identities: [{ name: USER, credentials: [{ accessKey: USER, secretKey: SECRET }], actions: ["Admin"] }],
  }),
  "in/a.csv": "k,v\na,1\nb,2\n",
  "data/.keep": "",
  "bin/hadoop": `#!/usr/bin/env bash\necho "$1" >> "\${0%/*}/calls"\nexec ${env.HADOOP_HOME}/bin/hadoop "$@"\n`,
});
const fs = (words) => output(bash(`hadoop fs ${SETTINGS.join(" ")} ${words}`, { env, cwd }));
const s3 = (words) => bash(`curl -sf --noproxy '*' --aws-sigv4 aws:amz:us-east-1:s3 -u ${USER}:${SECRET} ${words}`);
// Not `hadoop fs -ls`: SeaweedFS lists a folder for a while after its last object is gone.
const objects = async () => (await output(s3(`'${ENDPOINT}/lake?list-type=2'`))).match(/(?<=<Key>)[^<]+[^/<](?=<)/g);
const jar = () =>
  readdirSync(`${env.HADOOP_HOME}/share/hadoop/tools/lib`).find((name) => name.startsWith("hadoop-streaming"));
const group = (flags, settings = SETTINGS) =>
  millrace(
    `run tables/group --input s3a://lake/in --by k --sum v --runner hadoop --hadoop bin/hadoop --streaming-jar ${env.HADOOP_HOME}/share/hadoop/tools/lib/${jar()} ${settings.join(" ")} ${flags}`,
    { env, cwd },
  );
const stop = new AbortController();

beforeAll(async () => {
  expect(Object.keys(networkInterfaces()), "Run this with npm run test:store.").toEqual(["lo"]);
  execa({
    cancelSignal: stop.signal,
    cwd,
    reject: false,
    stdio: "ignore",
  })`${process.env.WEED} server -ip 127.0.0.1 -dir data -master.telemetry=false -volume.max 16 -master.volumeSizeLimitMB 64 -s3 -s3.config users.json`;
  await output(millrace("cluster start"));
  await until(async () => !(await s3(`-X PUT ${ENDPOINT}/lake`)).failed);
  await query(`COPY (SELECT 'a' AS k, 3 AS v) TO '${cwd}/in/b.parquet'`);
  await fs("-put in s3a://lake/");
});

afterAll(async () => {
  stop.abort();
  await millrace("cluster stop");
});

test("a result goes into the bucket with few calls, and --force replaces it", async () => {
  await output(group("--output-dir s3a://lake/out"));
  expect(read(cwd, "bin/calls").match(/^fs$/gm).length).toBeLessThanOrEqual(7);
  expect((await group("--output-dir s3a://lake/out")).stderr).toContain("already exists");
  await output(group("--count --output-dir s3a://lake/out --force"));
  expect(await fs("-cat 's3a://lake/out/part-*'")).toBe("a\t2\t4\nb\t1\t2\n");
  expect((await objects()).sort()).toEqual(["in/a.csv", "in/b.parquet", "out/_SUCCESS", "out/part-00000"]);
});

test("--keep in the bucket skips the step, and stores no secret", async () => {
  expect(await output(group("--keep s3a://lake/kept"))).toBe("k,sum_v\na,4\nb,2\n");
  expect(await group("--keep s3a://lake/kept")).toMatchObject({
    stdout: "k,sum_v\na,4\nb,2\n",
    stderr: expect.stringContaining("skipped"),
  });
  expect(await fs("-cat 's3a://lake/kept/*/*' 's3a://lake/out/*'")).not.toContain(SECRET);
});

test("a wrong key fails, and is not shown", async () => {
  const { exitCode, stderr } = await group(
    "-q",
    SETTINGS.map((word) => word.replace(SECRET, "a-wrong-secret")),
  );
  expect({ exitCode, stderr }).toEqual({ exitCode: 1, stderr: expect.stringContaining("Cannot list s3a://lake/in") });
  expect(stderr).not.toContain("a-wrong-secret");
});
