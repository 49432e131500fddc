import { setJob } from "./_sets.ts";

export default setJob("union", "The values that are in either of two sets");
