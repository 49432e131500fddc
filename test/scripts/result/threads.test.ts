import { expect, test } from "vitest";
import { bash, CLI, folder, millrace, output } from "../../processes.ts";
import { oneStep } from "../../projects.ts";

const map = (width) =>
  `await m.mapLines(() => { for (let i = 0; i < 600_000; i++) m.print((i * 7919) % 600_000, "a,b".repeat(30), ...(i === 400_000 ? ${width} : [])); });`;

test("a large result in no order is what sort makes of it", async () => {
  const cwd = folder({ ...oneStep({ map: map("[]") }), in: "x\n" });
  const expected = `{ echo key,value; seq 0 599999 | LC_ALL=C sort | sed 's/$/,"${"a,b".repeat(30)}"/'; }`;
  expect(await output(bash(`node ${CLI} run job --input in | cmp - <(${expected}) && echo same`, { cwd }))).toBe(
    "same\n",
  );
});

test("a thread's failure is the run's", async () => {
  const cwd = folder({ ...oneStep({ map: map("[1]") }), in: "x\n" });
  const result = await millrace("run job --input in -o out", { cwd });
  expect(result).toMatchObject({
    exitCode: 1,
    stderr: expect.stringMatching(/^millrace: The last step printed 3 fields/),
  });
});
