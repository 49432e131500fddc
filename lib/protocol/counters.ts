/** The counter groups that Millrace itself writes. Hadoop shows them with any job's own. */
export const GROUPS = {
  rows: "millrace",
  missing: "millrace missing",
  notes: "millrace notes",
  warnings: "millrace warnings",
  channels: "millrace channels",
  columns: "millrace columns",
  matches: "millrace matches",
};

/** The group of the counters that a job adds to with `count`. */
export const JOB_GROUP = "job";
export const ROWS_READ = "rows read";
/** What a step took from the user's files, a second reading included, and what it printed. */
export const LINES_IN = "lines in";
export const LINES_OUT = "lines out";
export const REPEATED_HEADERS = "repeated headers";
export const EMPTY_ROWS = "empty rows";
/** Counted by tasks that write the result in its final format. */
export const ROWS_WRITTEN = "rows written";
export const FORMULAS = "formulas";
export const BAD_ROWS = "bad rows";
/**
 * Counts the tasks that met bad rows. Hadoop does not return stderr, so this tells the runner to go and get their
 * reports.
 */
export const REPORTS = "reports";

/** Amounts by group and name, in Hadoop's `reporter:counter:` format. */
export class Counters {
  readonly groups = new Map<string, Map<string, number>>();

  add(group: string, name: string, amount: number): void {
    const names = this.groups.get(group) ?? new Map<string, number>();
    this.groups.set(group, names.set(name, (names.get(name) ?? 0) + amount));
  }

  addAll(other: Counters): void {
    for (const [group, names] of other.groups) for (const [name, amount] of names) this.add(group, name, amount);
  }

  get(group: string, name: string): number {
    return this.groups.get(group)?.get(name) ?? 0;
  }

  /** Takes a line of a task's stderr, if it is a counter by Hadoop's rules. */
  takeLine(line: string): boolean {
    const match = /^reporter:counter:([^,]*),([^,]*),([-+]?\d{1,19}),*\s*$/.exec(line);
    if (match) this.add(match[1].trimStart(), match[2], Number(match[3]));
    return match !== null;
  }

  toLines(): string {
    // Hadoop drops a line with an extra comma in silence, and cuts names at 64 characters.
    const safe = (name: string) =>
      name
        .replace(/[,\0-\x1f]/g, " ")
        .trim()
        .slice(0, 63);
    return [...this.groups]
      .flatMap(([group, names]) =>
        [...names].map(([name, n]) => `reporter:counter:${safe(group)},${safe(name)},${n}\n`),
      )
      .join("");
  }
}
