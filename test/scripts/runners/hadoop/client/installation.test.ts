import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { findInstallation } from "../../../../../scripts/runners/hadoop/client/installation.ts";
import { folder } from "../../../../processes.ts";

test.each([
  ["a tarball", "bin/hadoop", "share/hadoop/tools/lib/hadoop-streaming-3.3.6.jar"],
  ["Homebrew", "bin/hadoop", "libexec/share/hadoop/tools/lib/hadoop-streaming-3.4.2.jar"],
  ["a Cloudera parcel", "bin/hadoop", "lib/hadoop-mapreduce/hadoop-streaming.jar"],
  ["EMR", "lib/hadoop/bin/hadoop", "lib/hadoop-mapreduce/hadoop-streaming.jar"],
])("the jar is found as %s lays it out, behind a link", (_, hadoop, jar) => {
  const [home, links] = [folder({ [hadoop]: "#!/bin/sh\n", [jar]: "" }), folder()];
  symlinkSync(join(home, hadoop), join(links, "hadoop"));
  expect(findInstallation({}, { PATH: links }).streamingJar).toBe(join(home, jar));
});

test("JavaScript's yarn is never taken for Hadoop's", () => {
  const usr = folder({ "bin/hadoop": "#!/bin/sh\n", "bin/yarn": "#!/usr/bin/env node\n", "hadoop-streaming.jar": "" });
  const other = folder({ yarn: '#!/bin/bash\nexec "$HADOOP_YARN_HOME/bin/yarn"\n' });
  expect(findInstallation({}, { PATH: `${usr}/bin` }).yarn).toBeUndefined();
  expect(findInstallation({}, { PATH: `${usr}/bin:${other}` }).yarn).toBe(join(other, "yarn"));
});
