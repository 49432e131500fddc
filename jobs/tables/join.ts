import { job, param } from "../../lib/index.ts";
import { joinReducer, joinType, keepsUnmatched } from "../join/_channel.ts";
import { joinLayout } from "./_join-layout.ts";

const on = param.list(
  param.text({ about: "the key: a column of both, or LEFT=RIGHT; several with commas", placeholder: "COLUMN" }),
);

const layoutOf = (keys: string[], { left, right }: Record<string, { columns: string[] } | undefined>) =>
  joinLayout(keys, left?.columns ?? [], right?.columns ?? []);

export default job({
  about: "Joins any two tables on named columns",
  inputs: {
    left: { about: "CSV, TSV, JSON or Parquet with named columns", header: true },
    right: { about: "likewise; quickest as the side with fewer rows for each key", header: true },
  },
  params: { on, type: joinType },
  sample: { left: "data/tables/flights.csv", right: "data/tables/airports.jsonl", on: "origin=code" },
  steps({ params, inputs }) {
    const layout = layoutOf(params.on, inputs);
    const source = (from: "left" | "right", side: string) => ({
      from,
      map: {
        script: "mappers/tables/join-side.ts",
        flags: { side, ...layout[from], outer: keepsUnmatched(params.type, from) },
      },
    });
    return [
      {
        map: [source("left", "streamed"), source("right", "held")],
        reduce: joinReducer(layout.columns.length, params.type, "right"),
      },
    ];
  },
  output: ({ params, inputs }) => ({
    columns: layoutOf(params.on, inputs).columns.map((name) => [name, "text"] as const),
    sortFields: 1,
  }),
});
