import { job } from "../../lib/index.ts";
import { center, checkCenter, count, distance, metric, pointColumn } from "./_flags.ts";
import { coordinates, orCount, pointsInput, SAMPLE_POINTS, scatter } from "./_steps.ts";

const params = { center, distance, metric, count, pointColumn };

export default job({
  about: "The points within a distance of a centre",
  inputs: { points: pointsInput },
  params,
  validate: checkCenter,
  sample: { points: SAMPLE_POINTS, center: "-73.985,40.75", distance: "0.02" },
  steps: ({ params: { count } }) => orCount(count, [{ map: { script: "mappers/spatial/distance.ts", flags: params } }]),
  output: ({ params: { count } }) => coordinates(count, "x", "y"),
  chart: ({ params: { count } }) => scatter(count, "Points within the distance"),
});
