import { job } from "../../lib/index.ts";
import { topParam } from "../counts/_channels.ts";
import { topSteps } from "../counts/_steps.ts";
import { onFriends } from "./_inputs.ts";

const top = topParam("users in each direction", 10);

export default job({
  about: "The users with the most friendships in, and with the most out",
  ...onFriends,
  params: { top },
  steps: topSteps("mappers/yelp/edge-ends.ts", top, true),
  output: { columns: { direction: "text", user_id: "text", degree: "number" } },
  chart: { kind: "ranking", title: "The best connected users", x: "degree", y: "user_id", color: "direction" },
});
