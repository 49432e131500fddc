import { agg, job } from "../../../../lib/index.ts";

export default job({
  about: "How often each word is used",
  inputs: { input: { about: "text" } },
  pipeline: ({ input }) =>
    input
      .lines()
      .flatMap((line) => line.split(" ").map((word) => ({ word })))
      .groupBy("word")
      .aggregate({ uses: agg.count() }),
  output: { columns: { word: "text", uses: "number" } },
});
