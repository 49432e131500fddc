import { expect, test } from "vitest";
import { folder, millrace, output } from "../../processes.ts";
import { oneStep } from "../../projects.ts";

test("values may be taken in a plain loop or an async one, in part or not at all, and be of any length", async () => {
  const channel = "const channel = m.records([m.field.text], { v: m.field.text });";
  const map = `${channel} const emit = m.emitter(channel);
    await m.mapLines((key) => { for (let i = 0; i < 3; i++) emit([key], { v: i + "é\\t".repeat(key === "long" ? 400_000 : 1) }); });`;
  const reduce = `${channel} await m.reduce(channel, async ([key], values) => {
    const seen = [];
    if (key === "async") for await (const { v } of values) seen.push(v[0]);
    else if (key !== "a") for (const { v } of values) if (seen.push(v.length) === 2) break;
    m.print(key, seen.join(" "));
  });`;
  const cwd = folder({ ...oneStep({ map, reduce }), in: "long\na\nasync\naa\n" });
  expect(await output(millrace("run job --input in", { cwd }))).toBe(
    "key,value\na,\naa,3 3\nasync,0 1 2\nlong,800001 800001\n",
  );
});
