import { randomUUID } from "node:crypto";
import { Counters } from "../../lib/task/counters.ts";
import type { Plan } from "../plan/plan.ts";
import type { RunContext } from "./context.ts";
import { fingerprintOf } from "./fingerprint.ts";
import type { Shelf } from "./shelf.ts";

/** Gives a way to run each step in turn that takes its output from the shelf if it can, and else leaves it there. */
export function keeping<O>(
  plan: Plan,
  { reports, keep }: RunContext,
  run: (step: number) => Promise<O>,
  shelf: Shelf<O>,
) {
  const ids: string[] = [];
  return async (step: number): Promise<O> => {
    const report = reports.steps[step];
    const fingerprint = fingerprintOf(plan.steps[step], ids, keep?.settings);
    const note = await shelf.noteOf(step);
    // A note holds only the first few bad rows.
    const lacksRejects = reports.keepsAllBadRows && note?.events.some(({ type }) => type === "bad");
    if (note?.fingerprint === fingerprint && !lacksRejects) {
      const counters = new Counters();
      for (const line of note.counters.split("\n")) counters.takeLine(line);
      reports.add({ counters, events: note.events });
      report.wasKept = true;
      ids.push(note.id);
      return shelf.take(step);
    }
    await shelf.clear(step);
    const output = await run(step);
    ids.push(randomUUID());
    const events = report.events.filter(({ file }) => reports.knows(file));
    // Without its counters a step could not be reported again.
    const made = {
      fingerprint: report.isUnknown ? "" : fingerprint,
      id: ids[step],
      counters: report.counters.toLines(),
      events,
    };
    await shelf.put(step, output, made);
    return output;
  };
}
