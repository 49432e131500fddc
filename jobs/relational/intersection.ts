import { setJob } from "./_sets.ts";

export default setJob("intersection", "The values that are in both of two sets");
