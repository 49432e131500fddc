import { job } from "../../lib/index.ts";
import { cells, cellsStep } from "./_cells.ts";
import { count, pointColumn } from "./_flags.ts";
import { coordinates, orCount, pointsInput, SAMPLE_POINTS, scatter } from "./_steps.ts";

export default job({
  about: "Each point with each rectangle that holds it",
  inputs: { points: pointsInput, rects: { about: "rectangles as x1,y1,x2,y2" } },
  params: { count, pointColumn },
  sample: { points: SAMPLE_POINTS, rects: "data/spatial/rectangles.csv" },
  steps: ({ params }) =>
    orCount(params.count, [
      cellsStep("points", { script: "mappers/spatial/sample.ts", flags: { pointColumn } }),
      {
        name: "pairs",
        map: [
          { from: "points", map: { script: "mappers/spatial/points.ts", flags: { cells, pointColumn } } },
          { from: "rects", map: { script: "mappers/spatial/rectangles.ts", flags: { cells, count } } },
        ],
        reduce: { script: "reducers/spatial/join.ts", flags: { count } },
      },
    ]),
  output: ({ params }) => coordinates(params.count, "x", "y", "min_x", "min_y", "max_x", "max_y"),
  chart: ({ params }) => scatter(params.count, "Points in a rectangle"),
});
