import { job } from "../../lib/index.ts";
import { cells, cellsStep } from "../spatial/_cells.ts";
import { touching } from "./_channels.ts";

export default job({
  about: "Each pair of convex polygons that overlap",
  inputs: { shapes: { about: "Parquet, JSON Lines or CSV with shape_id and vertices, a list of [x, y] in any order" } },
  params: { touching },
  sample: { shapes: "data/shapes/shapes.jsonl" },
  steps: [
    cellsStep("shapes", "mappers/shapes/sample.ts"),
    {
      name: "pairs",
      map: [{ from: "shapes", map: { script: "mappers/shapes/overlaps.ts", flags: { cells } } }],
      reduce: { script: "reducers/shapes/overlaps.ts", flags: { cells, touching } },
    },
  ],
  output: { columns: { shape_1: "text", shape_2: "text" }, sortFields: 2 },
});
