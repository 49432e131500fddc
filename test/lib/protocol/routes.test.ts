import { expect, test } from "vitest";
import { parseRoutes } from "../../../lib/protocol/routes.ts";
import { bash, output, ROOT } from "../../processes.ts";

test("the routes of a script that an earlier explain saved are read under today's names", () => {
  const saved = {
    run: "r",
    orders: [{ quiet: true }],
    byKey: { "r/0": { readings: [{ source: 0 }], parcel: { ranges: [] } } },
  };
  expect(parseRoutes(JSON.stringify(saved))).toEqual({
    run: "r",
    config: [{ quiet: true }],
    byKey: { "r/0": { mapperRuns: [{ source: 0 }], combined: { ranges: [] } } },
  });
});

test("a mapper takes its split's format from such routes", async () => {
  const names = ["volume", "high", "low", "close", "date", "ticker"];
  const layout = {
    spare: [],
    constants: [],
    leastCells: 6,
    dataStart: 0,
    linesAbove: 0,
    hints: {},
    columns: {},
    notes: [],
  };
  const form = { syntax: "csv", delimiter: ";", quote: "double", names, given: { decimal: "." }, ...layout };
  const env = { MILLRACE_TASK: JSON.stringify({ splits: [{ name: "in", start: 500, form }] }) };
  const mapper = bash(`echo '7;4;2;3;2016-01-04;MILL' | node ${ROOT}/dist/mappers/stocks/top-growth.mjs`, { env });
  expect(await output(mapper)).toMatch(/^MILL\t.*\t2\t4\t7\/1\n$/);
});
