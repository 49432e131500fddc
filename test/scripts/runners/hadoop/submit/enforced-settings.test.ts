import { expect, test } from "vitest";
import { enforcedSettings, overridden } from "../../../../../scripts/runners/hadoop/submit/enforced-settings.ts";

const enforced = enforcedSettings(1, 3, false);

test("a user's setting is named only if it is overridden", () => {
  const defines = ["mapred.output.compress=true", "stream.map.input=text", "mapreduce.job.queuename=a=b"];
  expect(overridden(defines, enforced)).toEqual(["mapred.output.compress"]);
});

test.each(["mapred.input.pathFilter.class", "mapred.input.dir"])("%s cannot be undone, and is refused", (name) => {
  expect(() => overridden([`${name}=x`], enforced)).toThrow(`-D ${name} would change`);
});
