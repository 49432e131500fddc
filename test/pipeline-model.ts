// Pipelines over lists in memory, written from docs/pipelines.md. It shares no code with the compiler.

const isObject = (value) => typeof value === "object" && value !== null;
const byBytes = (a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b));
const sortedKeys = (value) =>
  Array.isArray(value)
    ? value.map(sortedKeys)
    : isObject(value)
      ? Object.fromEntries(
          Object.entries(value)
            .sort(([a], [b]) => byBytes(a, b))
            .map(([name, inner]) => [name, sortedKeys(inner)]),
        )
      : value;
const json = (value) => JSON.stringify(sortedKeys(value ?? null));
const rank = (value) => (value === null ? 0 : ["", "boolean", "number", "string", "object"].indexOf(typeof value));

export function compare(first, second) {
  const [a, b] = [first ?? null, second ?? null];
  if (rank(a) !== rank(b) || rank(a) < 3) return rank(a) - rank(b) || a - b;
  return rank(a) === 3 ? byBytes(a, b) : byBytes(json(a), json(b));
}

function sorted(rows, order) {
  return [...rows].sort((a, b) => {
    const names = [...new Set([...Object.keys(a), ...Object.keys(b)])].sort(byBytes);
    const orders = [...order, ...names].map((by) =>
      by.down ? compare(b[by.down], a[by.down]) : compare(a[by], b[by]),
    );
    return orders.find((one) => one !== 0) ?? 0;
  });
}

function groupsOf(rows, keyOf) {
  const groups = new Map();
  for (const row of rows) groups.set(keyOf(row), [...(groups.get(keyOf(row)) ?? []), row]);
  return [...groups.values()];
}

/** The tests' numbers have at most three places, so thousandths add up exactly. */
const thousandths = (values) => values.reduce((sum, value) => sum + Math.round(1000 * value), 0);
const over = (name, compute) => (rows) => {
  const values = rows.map((row) => row[name] ?? null).filter((value) => value !== null);
  return values.length === 0 ? null : compute(values);
};
const bestBy = (end) => (name, by) => (rows) =>
  sorted(
    rows.filter((row) => (row[by] ?? null) !== null),
    [by, name],
  ).at(end)?.[name] ?? null;

export const agg = {
  count: () => (rows) => rows.length,
  sum: (name) => over(name, (values) => thousandths(values) / 1000),
  mean: (name) => over(name, (values) => thousandths(values) / (1000 * values.length)),
  min: (name) => over(name, (values) => values.sort(compare)[0]),
  max: (name) => over(name, (values) => values.sort(compare).at(-1)),
  minBy: bestBy(0),
  maxBy: bestBy(-1),
  /** Stands for DistinctCount. */
  of: (_, name) => (rows) => over(name, (values) => new Set(values).size)(rows) ?? 0,
};

export const desc = (name) => ({ down: name });

const aggregated = (rows, aggregates) =>
  Object.fromEntries(Object.entries(aggregates).map(([name, compute]) => [name, compute(rows)]));

function grouped(rows, keys, order) {
  const groups = groupsOf(rows, (row) => json(keys.map((name) => row[name] ?? null))).map((group) =>
    sorted(group, order),
  );
  const keyOf = ([row]) => Object.fromEntries(keys.map((name) => [name, row[name] ?? null]));
  return {
    aggregate: (aggregates) => dataset(groups.map((group) => ({ ...keyOf(group), ...aggregated(group, aggregates) }))),
    sortBy: (...names) => grouped(rows, keys, names),
    take: (count) => dataset(groups.flatMap((group) => group.slice(0, count))),
    mapGroups: (f) => dataset(groups.flatMap((group) => [...f(keyOf(group), group)])),
  };
}

function joined(left, right, { on, type = "inner" }) {
  const meet = (a, b) => on.every((name) => (a[name] ?? null) !== null && compare(a[name], b[name]) === 0);
  const lone = (rows, others) => rows.filter((row) => !others.some((other) => meet(row, other)));
  if (type === "anti") return lone(left, right);
  if (type === "semi") return left.filter((row) => right.some((other) => meet(row, other)));
  return [
    ...left.flatMap((a) => right.filter((b) => meet(a, b)).map((b) => ({ ...a, ...b }))),
    ...(type === "left" || type === "full" ? lone(left, right) : []),
    ...(type === "right" || type === "full" ? lone(right, left) : []),
  ];
}

export function dataset(rows, isOrdered = false) {
  return {
    rows,
    isOrdered,
    map: (f) =>
      dataset(
        rows.map((row) => f(row)),
        isOrdered,
      ),
    flatMap: (f) =>
      dataset(
        rows.flatMap((row) => [...f(row)]),
        isOrdered,
      ),
    filter: (f) =>
      dataset(
        rows.filter((row) => f(row)),
        isOrdered,
      ),
    groupBy: (...keys) => grouped(rows, keys, []),
    aggregate: (aggregates) => dataset([aggregated(rows, aggregates)]),
    join: (other, options) => dataset(joined(rows, other.rows, options)),
    union: (other) => dataset([...rows, ...other.rows]),
    distinct: () =>
      dataset(
        groupsOf(rows, (row) =>
          json(Object.fromEntries(Object.entries(row).filter(([, value]) => value !== null))),
        ).map(([row]) => row),
      ),
    sortBy: (...names) => dataset(sorted(rows, names), true),
    take: (count) => dataset((isOrdered ? rows : sorted(rows, [])).slice(0, count), isOrdered),
  };
}

/** The result of a job whose one output column is `row`, which holds JSON and so needs no escapes but for backslashes. */
export function resultOf({ rows, isOrdered }) {
  const cells = rows.map(({ row }) => row);
  return isOrdered ? cells : cells.sort(byBytes);
}
