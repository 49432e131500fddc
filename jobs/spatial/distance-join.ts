import { job } from "../../lib/index.ts";
import { cells, cellsStep } from "./_cells.ts";
import { count, distance, metric, pointColumn } from "./_flags.ts";
import { coordinates, orCount, pointsInput, SAMPLE_POINTS, scatter } from "./_steps.ts";

const reading = { metric, pointColumn };

export default job({
  about: "Each left point with each right point within a distance of it",
  inputs: { left: pointsInput, right: { about: "more points, or the same" } },
  params: { distance, metric, count, pointColumn },
  sample: { left: SAMPLE_POINTS, right: SAMPLE_POINTS, distance: "0.001" },
  steps: ({ params }) =>
    orCount(params.count, [
      cellsStep("left", { script: "mappers/spatial/sample.ts", flags: reading }),
      {
        name: "pairs",
        map: [
          { from: "left", map: { script: "mappers/spatial/points.ts", flags: { cells, ...reading } } },
          {
            from: "right",
            map: { script: "mappers/spatial/centers.ts", flags: { cells, distance, count, ...reading } },
          },
        ],
        reduce: { script: "reducers/spatial/join.ts", flags: { distance, metric, count } },
      },
    ]),
  output: ({ params }) => coordinates(params.count, "x1", "y1", "x2", "y2"),
  chart: ({ params }) => scatter(params.count, "Left points with a right point near", "x1", "y1"),
});
