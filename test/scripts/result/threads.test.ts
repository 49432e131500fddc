import { expect, test } from "vitest";
import { bash, CLI, folder, output } from "../../processes.ts";
import { oneStep } from "../../projects.ts";

const map = `await m.mapLines(() => { for (let i = 0; i < 600_000; i++) m.print((i * 7919) % 600_000, "a,b".repeat(30)); });`;

test("a large result in no order is what sort makes of it", async () => {
  const cwd = folder({ ...oneStep({ map: map }), in: "x\n" });
  const expected = `{ echo key,value; seq 0 599999 | LC_ALL=C sort | sed 's/$/,"${"a,b".repeat(30)}"/'; }`;
  expect(await output(bash(`node ${CLI} run job --input in | cmp - <(${expected}) && echo same`, { cwd }))).toBe(
    "same\n",
  );
});
