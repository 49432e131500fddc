import { DuckDBInstance } from "@duckdb/node-api";
import { expect, test } from "vitest";
import { folder, millrace, output } from "../../../processes.ts";
import { oneStep } from "../../../projects.ts";

const map = `const { column: c } = m;
  const item = c.object({ id: c.text, price: c.optional(c.number) });
  await m.mapRows(m.table({ "user.tags": c.list(c.text), items: c.list(item) }), (row) => m.print(JSON.stringify(row)));`;

const ORDERS = `{"user": {"tags": ["a", "b c"]}, "items": [{"id": 12345678901234567, "price": 1.125}, {"id": 2}]}
{"user": {"tags": []}, "items": []}
`;

test("lists and objects come typed from JSON, Parquet and CSV, with long ids whole", async () => {
  const cwd = folder({ ...oneStep({ map }, { row: "text" }), "in.jsonl": ORDERS });
  const duckdb = await (await DuckDBInstance.create()).connect();
  await duckdb.run(`copy (from '${cwd}/in.jsonl') to '${cwd}/in.parquet'`);
  await duckdb.run(
    `copy (select to_json(user.tags) "user.tags", to_json(items) items from '${cwd}/in.jsonl' as t(user)) to '${cwd}/in.csv'`.replace(
      "user.tags)",
      "t.user.tags)",
    ),
  );
  for (const input of ["in.jsonl", "in.parquet", "in.csv"]) {
    const printed = await output(millrace(`run job --input ${input} --until 1`, { cwd }));
    expect(printed.trim().split("\n").map(JSON.parse), input).toEqual([
      {
        "user.tags": ["a", "b c"],
        items: [
          { id: "12345678901234567", price: 1.125 },
          { id: "2", price: null },
        ],
      },
      { "user.tags": [], items: [] },
    ]);
  }
});

test.each([
  ['{"user": {"tags": "a"}, "items": []}', "not a list"],
  ['{"user": {"tags": [null]}, "items": []}', "item 1 has no value"],
  ['{"user": {"tags": []}, "items": [{"id": 1, "price": "dear"}]}', "item 1: price: not a number"],
])("%s is a bad row", async (line, reason) => {
  const { stderr } = await millrace("run job --input -", {
    cwd: folder(oneStep({ map }, { row: "text" })),
    input: ORDERS + line,
  });
  expect(stderr).toMatch(new RegExp(`stdin:3: .*${reason}`));
});
