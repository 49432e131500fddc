import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { bash, folder, ROOT } from "../../../processes.ts";

/** tsc fails on a line below `@ts-expect-error` that has no error. */
const CODE = `import { agg, column, type Dataset, desc, job, param, Quantiles, Sum, table } from "millrace";
type Same<A, B> = [A, keyof A] extends [B, keyof B] ? ([B, keyof B] extends [A, keyof A] ? true : false) : false;
const rowsAre = <T,>() => <R,>(dataset: Dataset<R>, isSame: Same<R, T>) => [dataset, isSame];

job({
  about: "", inputs: { left: { about: "" }, right: { about: "" } }, params: { top: param.integer({ about: "" }) },
  pipeline({ left, right }, { top }) {
    const a = left.rows({ k: column.text, n: column.number, o: column.optional(column.number) });
    const b = right.rows(table({ k: column.text, name: column.text, n: column.number }).pick("k", "name"));
    rowsAre<{ k: string; n: number; o: number | null; c: number; last: string }>()(
      a.groupBy("k").aggregate({ n: agg.sum("n"), o: agg.mean("o"), c: agg.count(), last: agg.maxBy("k", "n") }), true);
    rowsAre<{ n: number | null; q: number | null; s: number }>()(
      a.aggregate({ n: agg.max("n"), q: agg.of(Quantiles, "n", (q) => q.at(0.5)), s: agg.of(Sum, "n", (s) => s.value) }), true);
    rowsAre<{ k: string; n: number; o: number | null; name?: string }>()(a.join(b, { on: ["k"], type: "left" }), true);
    rowsAre<{ k: string; n?: number; o?: number | null; name?: string }>()(a.join(b, { on: ["k"], type: "full" }), true);
    rowsAre<{ name: string | null }>()(a.join(b, { on: ["k"], type: "left" }).groupBy("name").mapGroups((key) => [key]), true);
    rowsAre<{ k: string; name: string }>()(b.join(b, { on: ["k"], type: "anti" }).sortBy(desc("name")).take(top), true);
    // @ts-expect-error
    a.groupBy("key");
    // @ts-expect-error
    a.sortBy(desc("m"));
    // @ts-expect-error
    a.aggregate({ total: agg.sum("k") });
    // @ts-expect-error
    a.aggregate({ first: agg.minBy("k", "when") });
    // @ts-expect-error
    a.join(a, { on: ["k"] });
    // @ts-expect-error
    a.join(b, { on: ["n"] });
    // @ts-expect-error
    a.join(b, { on: ["k"], type: "left" }).map(({ name }) => name.length);
    // @ts-expect-error
    a.flatMap(({ k }) => k);
    return a;
  },
  output: { columns: { k: "text" } },
});

// @ts-expect-error
job({ about: "", inputs: { a: { about: "" } }, pipeline: ({ a }) => a.rows({ k: column.text }), output: { columns: { k: "text", n: "number" } } });
`;

test("rows are inferred from end to end, and mistakes are errors, with no types of Node's", async () => {
  const cwd = folder({ "job.mts": CODE });
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(ROOT, join(cwd, "node_modules/millrace"));
  const tsc = `${ROOT}/node_modules/.bin/tsc --noEmit --strict --module nodenext --target es2022 job.mts`;
  expect(await bash(tsc, { cwd })).toMatchObject({ stdout: "", exitCode: 0 });
});
