// The public API: all that a job, built in or a user's own, may import. docs/api.md describes it.

export { Count, Max, Min } from "./aggregates/accumulators.ts";
export { DistinctCount } from "./aggregates/distinct-count.ts";
export { Quantiles } from "./aggregates/quantiles.ts";
export { Mean, Sum } from "./aggregates/sum.ts";
export { Top } from "./aggregates/top.ts";
export { Variance } from "./aggregates/variance.ts";
export { stContains, stWithin } from "./geometry/predicates.ts";
export { type Column, column, parquet, type Table, table } from "./input/rows/table.ts";
export { type Chart, type ColumnType, type Job, job, type Stage, type Step } from "./job/definition.ts";
export { type Param, param } from "./job/params.ts";
export { type Accumulator, records, totals } from "./lines/channels.ts";
export { type Field, field } from "./lines/fields.ts";
export { sortable } from "./lines/sortable.ts";
export { compareText } from "./lines/text-order.ts";
export { count, leaveOut } from "./task/count.ts";
export { emitter } from "./task/emit.ts";
export { print } from "./task/print.ts";
export { mapLines, mapRecords, mapRows } from "./task/read.ts";
export { combine, reduce } from "./task/reduce.ts";
export { script } from "./task/script.ts";
export { readRecords, readRows } from "./task/side-inputs.ts";
export { inputFile, inputPlace } from "./task/splits.ts";
export { dateOfDay, dayNumber } from "./values/calendar.ts";
export { BadRow, UsageError } from "./values/errors.ts";
export { Fraction } from "./values/fraction.ts";
