import { countMatches, type JoinSide } from "../protocol/join-matches.ts";
import { currentTask } from "./script.ts";

/** Hadoop allows few counters, so only this many of a step's tasks name their keys. */
const NAMING_TASKS = 16;

/** For a join of one's own. If no task sees a match, the run warns, and shows a key from each side. */
export class MatchWatch {
  private hasMatch = false;
  private readonly least: Partial<Record<JoinSide, string>> = {};

  matched(): void {
    this.hasMatch = true;
  }

  /** A key that has no match, or none so far. */
  missed(side: "left" | "right", key: string): void {
    if (!this.hasMatch && key < (this.least[side] ?? `${key}.`)) this.least[side] = key;
  }

  /** Call it once, after the last row. */
  report(): void {
    const namesKeys = !(Number(process.env.mapreduce_task_partition) >= NAMING_TASKS);
    countMatches(currentTask().counters, this.hasMatch, namesKeys ? this.least : {});
  }
}
