import { expect, test } from "vitest";
import { bash, folder, output } from "../../../processes.ts";
import { LOCAL_MODE as env } from "../../runners/hadoop/environments.ts";
import { outcome, STREAM_CASES, STREAM_FILES, scriptOf } from "./cases.ts";

const HADOOP = 'hadoop jar "$HADOOP_HOME"/share/hadoop/tools/lib/hadoop-streaming-*.jar';

test.concurrent.each(STREAM_CASES)("Hadoop itself: $name", async (example) => {
  const cwd = folder(STREAM_FILES);
  await output(bash(scriptOf(example, HADOOP), { cwd, env }));
  const [written, expected] = outcome(example, cwd);
  expect(written).toEqual(expected);
});
