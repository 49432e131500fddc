#!/usr/bin/env -S npx tsx
import { joinRows } from "../../jobs/join/_channel.ts";
import { columnList, keyOf, type SideRow, sideParams, sideTable } from "../../jobs/tables/_join-rows.ts";
import { column, emitter, type Field, field, mapRows, param, readRows, records, script } from "../../lib/index.ts";

const flags = script(
  "Reads the left table of a join. Prints each row with each of its matches. Holds the right table.",
  {
    ...sideParams,
    right: param.files({ about: "the right table" }),
    rightKey: columnList("a column of the right table's key"),
    rightCell: columnList("a column of the right table to print"),
    matchedKeys: param.switch({ about: "only emit the keys that have a match, as the streamed side of a join" }),
  },
);

/** Most keys have one row, which needs no list. */
const matches = new Map<string, string | string[]>();
await readRows(flags.right, sideTable(flags.rightKey, flags.rightCell, false), (row) => {
  const key = keyOf(row);
  const earlier = matches.get(key);
  if (Array.isArray(earlier)) earlier.push(row[0]);
  else matches.set(key, earlier === undefined ? row[0] : [earlier, row[0]]);
});
for (const rows of matches.values()) if (Array.isArray(rows)) rows.sort();

if (flags.matchedKeys) {
  const emit = emitter(joinRows);
  await mapRows(
    sideTable(flags.key, flags.cell, flags.outer),
    (row) => matches.delete(keyOf(row)) && emit([keyOf(row)], { side: "streamed", cells: "" }),
  );
} else {
  const emit = emitter(records([], new Array<Field<string>>(flags.rightCell.length > 0 ? 2 : 1).fill(field.cells)));
  const unmatched = flags.outer ? flags.rightCell.map(() => "").join("\t") : undefined;
  // The reader remembers what each text was parsed to, so a key of one column is parsed to its matches.
  const isSingle = flags.key.length === 1;
  const left = sideTable<string | string[] | false>(
    flags.key,
    flags.cell,
    flags.outer,
    isSingle ? { parse: (key) => matches.get(key) ?? false } : column.text,
  );
  await mapRows(left, (row) => {
    const matched = isSingle ? row[1] : matches.get(keyOf(row as SideRow));
    const found = matched === "" ? matched : matched || unmatched;
    if (typeof found === "string") emit([], [row[0], found]);
    else if (found !== undefined) for (const match of found) emit([], [row[0], match]);
  });
}
