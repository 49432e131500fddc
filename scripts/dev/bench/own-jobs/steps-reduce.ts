import { print, reduce, script } from "../../../../lib/index.ts";
import { channel } from "./steps.ts";

script("Reads each customer's times in order. Prints the longest step.");

await reduce(channel, async ([customer], times) => {
  let longest = 0;
  let before: number | undefined;
  for await (const { minutes } of times) {
    longest = Math.max(longest, minutes - (before ?? minutes));
    before = minutes;
  }
  print(customer, longest);
});
