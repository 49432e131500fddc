import { type ColumnType, job, UsageError } from "../../lib/index.ts";
import { columnNamed, type Header, lookalikes, namesIn, storedTypeIn, withMore } from "./_columns/names.ts";
import {
  AGGREGATES,
  columnsIn,
  countsOnlyDistinct,
  type Grouping,
  groupParams,
  withDistinctAsKey,
} from "./_group/grouping.ts";

type Call = { params: Grouping; inputs: Record<string, Header | undefined> };

/** The flags, with each column spelled as the header has it. */
function groupingOf({ params, inputs }: Call): Grouping {
  const header = inputs.input?.columns ?? [];
  const grouping = { ...params };
  for (const flag of ["by", ...AGGREGATES] as const) {
    grouping[flag] = namesIn(params[flag], header).map((name) => columnNamed(name, header, "--input"));
  }
  return grouping;
}

function columnsOf(grouping: Grouping): [string, ColumnType | "numberOrText"][] {
  const aggregates = AGGREGATES.flatMap((aggregate) => grouping[aggregate].map((name) => `${aggregate}_${name}`));
  const names = withMore(grouping.by, grouping.count ? ["count", ...aggregates] : aggregates, "_2");
  if (names.length === 0) throw new UsageError("Say what to work out, as in --by city --count --mean price.");
  const types = [
    ...grouping.by.map(() => "text" as const),
    ...(grouping.count ? (["number"] as const) : []),
    ...AGGREGATES.flatMap((kind) =>
      grouping[kind].map(() => (kind === "min" || kind === "max" ? "numberOrText" : "number")),
    ),
  ];
  return names.map((name, index) => [name, types[index]]);
}

export default job({
  about: "Groups any table by named columns, with counts, sums, means, extremes, medians and distinct counts",
  inputs: {
    input: {
      about: "CSV, TSV, JSON or Parquet with named columns",
      header: (params) => namesIn(columnsIn(params), []),
    },
  },
  params: groupParams,
  sample: { input: "data/tables/flights.csv", by: "origin", mean: "delay" },
  steps(call) {
    const flags = groupingOf(call);
    const beside = lookalikes(columnsIn(flags), call.inputs.input?.columns ?? []);
    const isFiner = countsOnlyDistinct(flags);
    const stages = {
      map: {
        script: "mappers/tables/group.ts",
        flags: { ...(isFiner ? withDistinctAsKey(flags) : flags), beside, mergeSchema: true },
      },
      reduce: { script: isFiner ? "reducers/tables/distinct.ts" : "reducers/tables/group.ts", flags },
    };
    return [flags.by.length > 0 ? { ...stages, partitionBy: flags.by.length } : { ...stages, reducers: 1 }];
  },
  output(call) {
    const grouping = groupingOf(call);
    const { by, count } = grouping;
    const nothing = [
      ...(count ? [0] : []),
      ...AGGREGATES.flatMap((kind) => grouping[kind].map(() => (kind === "distinct" ? 0 : ""))),
    ];
    const stored = by
      .map((name) => storedTypeIn(call.inputs.input, name))
      .map((type) => (type === "string" ? undefined : type));
    const columns = columnsOf(grouping).map(([name, type], i) => [name, type, stored[i]] as const);
    return { columns, whenEmpty: by.length === 0 ? [nothing] : [] };
  },
  chart(call) {
    const grouping = groupingOf(call);
    const [value] = columnsOf(grouping)[grouping.by.length] ?? [];
    const [x, color] = grouping.by;
    return value && x
      ? { kind: "bar", title: `${value} by ${grouping.by.join(" and ")}`, x, y: value, color }
      : undefined;
  },
});
