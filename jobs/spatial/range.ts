import { job } from "../../lib/index.ts";
import { count, pointColumn, rect } from "./_flags.ts";
import { coordinates, orCount, pointsInput, SAMPLE_POINTS, scatter } from "./_steps.ts";

const params = { rect, count, pointColumn };

export default job({
  about: "The points in a rectangle",
  inputs: { points: pointsInput },
  params,
  sample: { points: SAMPLE_POINTS, rect: "-74.02,40.7,-73.96,40.76" },
  steps: ({ params: { count } }) => orCount(count, [{ map: { script: "mappers/spatial/range.ts", flags: params } }]),
  output: ({ params: { count } }) => coordinates(count, "x", "y"),
  chart: ({ params: { count } }) => scatter(count, "Points in the rectangle"),
});
