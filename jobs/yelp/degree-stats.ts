import { job } from "../../lib/index.ts";
import { allNodes } from "./_channels.ts";
import { onFriends } from "./_inputs.ts";

export default job({
  about: "The mean and exact median of the users' degrees, in and out",
  ...onFriends,
  params: { allNodes },
  steps: [
    {
      name: "degrees",
      map: "mappers/yelp/degrees.ts",
      reduce: { script: "reducers/yelp/degree-histogram.ts", flags: { allNodes } },
    },
    { name: "statistics", reduce: "reducers/yelp/degree-stats.ts", reducers: 1 },
  ],
  output: { columns: { direction: "text", nodes: "number", mean: "number", median: "number" } },
});
