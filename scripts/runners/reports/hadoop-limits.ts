// What passes on one machine and fails on Hadoop.

/** Hadoop stores a job's settings as XML, which cannot hold these. */
export const NOT_XML = /[\0-\x08\x0b\x0c\x0e-\x1f]/;

/** Hadoop allows 120 and 50, and has some of its own among them. */
const MOST_COUNTERS = { names: 112, groups: 44 };

/** Says so if Hadoop would fail a step that has these groups of counters. */
export function counterExcess(groups: readonly ReadonlyMap<string, number>[]): string | undefined {
  const count = groups.reduce((sum, names) => sum + names.size, 0);
  if (count <= MOST_COUNTERS.names && groups.length <= MOST_COUNTERS.groups) return undefined;
  return (
    `${count} counters in ${groups.length} ${groups.length === 1 ? "group" : "groups"}. Hadoop fails a step above 120 counters or 50 groups, ` +
    `which leaves about ${MOST_COUNTERS.names} and ${MOST_COUNTERS.groups} beside its own. Emit them as rows.`
  );
}
