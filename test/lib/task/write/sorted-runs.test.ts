import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { LineBuffer } from "../../../../lib/lines/codec/line-buffer.ts";
import { PartFiles } from "../../../../lib/task/write/part-files.ts";
import { SortedRuns } from "../../../../lib/task/write/sorted-runs.ts";
import { Random } from "../../../../scripts/dev/samples/random.ts";
import { folder, read } from "../../../processes.ts";

/** By part, the lines of each of its files. */
function written(Writer, lines, parts) {
  const [buffer, root] = [new LineBuffer(1024), folder()];
  const writer = new Writer(buffer, { prefix: `${root}/`, parts, keyFields: 1 });
  for (const line of lines) {
    buffer.encoded(`${line}\n`);
    writer.add(-1);
  }
  writer.spill();
  const filesOf = (part) => readdirSync(root).filter((name) => name.startsWith(`${part}.`));
  return Array.from({ length: parts }, (_, part) =>
    filesOf(part).map((name) => read(root, name).split("\n").slice(0, -1)),
  );
}

const random = new Random(5);
const shuffled = () => `${random.below(9000)}${random.pick(["\t", "\x01\t", "\t\t"])}${"x".repeat(random.below(400))}`;
const ascending = (i) => `${100_000 + i}\t${"y".repeat(200)}`;

test.each([
  ["in no order", shuffled, 3, 2],
  ["in order", ascending, 1, 1],
  ["in order at first", (i) => (i < 5000 ? ascending(i) : shuffled()), 1, 3],
])("20 MB of lines %s become sorted runs with the plain writer's lines", (_, line, parts, runs) => {
  const lines = Array.from({ length: 100_000 }, (_line, i) => line(i));
  const plain = written(PartFiles, lines, parts);
  for (const [part, files] of written(SortedRuns, lines, parts).entries()) {
    expect(files).toHaveLength(runs);
    expect(files.every((file) => file.every((one, i) => i === 0 || file[i - 1] <= one))).toBe(true);
    expect(files.flat().sort().join("\n") === plain[part].flat().sort().join("\n")).toBe(true);
  }
});
