import { column, job } from "../../../../lib/index.ts";

export default job({
  about: "Each customer's longest step from one event to the next",
  inputs: { input: { about: "events" } },
  pipeline: ({ input }) =>
    input
      .rows({ customer: column.text, minutes: column.number })
      .groupBy("customer")
      .sortBy("minutes")
      .mapGroups(({ customer }, events) => {
        let longest = 0;
        let before: number | undefined;
        for (const { minutes } of events) {
          longest = Math.max(longest, minutes - (before ?? minutes));
          before = minutes;
        }
        return [{ customer, longest }];
      }),
  output: { columns: { customer: "text", longest: "number" } },
});
