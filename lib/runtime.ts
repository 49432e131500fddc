// What the runner gives a user's scripts as `millrace`: the public API, and the way into a job's functions.

export * from "./index.ts";
export { runJobFunction as __runStage } from "./task/stage.ts";
