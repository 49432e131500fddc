#!/usr/bin/env -S npx tsx
import { sideEmitter } from "../../jobs/join/_channel.ts";
import { column, leaveOut, mapRows, param, script, table } from "../../lib/index.ts";

const names = (about: string) => param.list(param.text({ about: `${about}; may repeat`, placeholder: "COLUMN" }));

const flags = script("Reads a table with a header. Emits each row by its key, as one side of a join.", {
  side: param.choice({ about: "the reducer holds one side's rows of a key", of: ["held", "streamed"] }),
  key: names("a column of the key"),
  cell: names("the column that fills the result's next cell, or '' for none"),
  outer: param.switch({ about: "keep rows that lack a key; they match nothing" }),
});

const wanted = [...flags.key, ...flags.cell].filter((name) => name !== "");
const columns = Object.fromEntries(wanted.map((name) => [name, column.optional(column.text)]));
const emit = sideEmitter(flags.side, flags.cell.length);

await mapRows(table(columns, { header: "required", complete: true }), (row) => {
  const lacking = flags.key.find((name) => row[name] === null);
  if (lacking !== undefined && !flags.outer) return leaveOut(lacking);
  const key = flags.key.length === 1 ? row[flags.key[0]] : JSON.stringify(flags.key.map((name) => row[name]));
  emit(
    lacking === undefined && key !== null ? key : "",
    flags.cell.map((name) => (name === "" ? null : row[name])),
  );
});
