import { expect, test } from "vitest";
import { capacityIn } from "../../../../../scripts/runners/hadoop/client/capacity.ts";
import { clusterSplitSize } from "../../../../../scripts/runners/hadoop/inputs/split-size.ts";

const MB = 2 ** 20;

test.each([
  ["a small cluster", "built-in", 2000, { containers: 8, cores: 2 }, 1000],
  ["a user's mapper, which may be slow", "user", 2000, { containers: 8, cores: 2 }, 250],
  ["more than one round", "built-in", 6000, { containers: 8, cores: 2 }, 1000],
  ["a large cluster", "built-in", 20_000, { containers: 800, cores: 400 }, 128],
  ["a cluster that does not say", "built-in", 2000, undefined, 128],
  ["a small input", "built-in", 380, { containers: 1, cores: 1 }, 128],
])("the default split for %s", async (_, author, megabytes, capacity, expected) => {
  const step = { sources: [{ map: [{ author }] }] };
  expect(await clusterSplitSize(step, megabytes * MB, async () => capacity)).toBe(expected * MB);
});

test("a cluster's capacity is that of its workers together", () => {
  const worker = (memory, cores) =>
    `  w:1\t  RUNNING\t  w:8042\t  0\nDetailed Node Information :\n\tConfigured Resources : <memory:${memory}, vCores:${cores}>\n\tAllocated Resources : <memory:0, vCores:0>\n`;
  expect(capacityIn(`Total Nodes:2\n${worker(8192, 2)}${worker(5000, 16)}`, 2048)).toEqual({ containers: 6, cores: 4 });
  expect(capacityIn("Total Nodes:0\n", Number.NaN)).toBeUndefined();
});
