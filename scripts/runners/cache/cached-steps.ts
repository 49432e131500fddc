import { randomUUID } from "node:crypto";
import { Counters } from "../../../lib/protocol/counters.ts";
import type { Plan } from "../../plan/plan.ts";
import type { Reports } from "../reports/reports.ts";
import { fingerprintOf } from "./fingerprint.ts";
import type { StepCache } from "./step-cache.ts";

/** Decides for `--keep` which steps need not run again. Ask it about each step in turn. */
export class CachedSteps<O> {
  /** The id of each earlier step's output. */
  private readonly ids: string[] = [];
  private fingerprint = "";

  /** `settings` are those of the run's flags that a cached step must have had too. */
  constructor(
    private readonly plan: Plan,
    private readonly reports: Reports,
    private readonly cache: StepCache<O>,
    private readonly settings: unknown,
  ) {}

  /** The step's output, if the cache has it; its counters and bad rows are then reported again. If not, its folder is cleared. */
  async load(step: number): Promise<O | undefined> {
    const { reports, cache } = this;
    this.fingerprint = fingerprintOf(this.plan.steps[step], this.ids, this.settings);
    const note = await cache.noteOf(step);
    // Only the first few bad rows are stored, and --rejects needs them all.
    const lacksRejects = reports.keepsAllBadRows && note?.events.some(({ type }) => type === "bad");
    if (note?.fingerprint !== this.fingerprint || lacksRejects) return cache.clear(step).then(() => undefined);
    const counters = new Counters();
    for (const line of note.counters.split("\n")) counters.takeLine(line);
    reports.add({ counters, events: note.events });
    reports.steps[step].wasKept = true;
    this.ids.push(note.id);
    return cache.take(step);
  }

  async store(step: number, output: O): Promise<void> {
    const { isUnknown, counters, events } = this.reports.steps[step];
    this.ids.push(randomUUID());
    await this.cache.put(step, output, {
      // Without its counters a step could not be reported again, so it is stored as matching nothing.
      fingerprint: isUnknown ? "" : this.fingerprint,
      id: this.ids[step],
      counters: counters.toLines(),
      events: events.filter(({ file }) => this.reports.knows(file)),
    });
  }
}
