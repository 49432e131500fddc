import { setJob } from "./_sets.ts";

export default setJob("difference", "The values that are in the left set and not in the right");
