#!/usr/bin/env -S npx tsx
import { joinRows } from "../../jobs/join/_channel.ts";
import { keyOf, LAST_PLACE, sideParams, sideTable } from "../../jobs/tables/_join/rows.ts";
import { emitter, field, inputPlace, mapRows, param, records, script, sortable } from "../../lib/index.ts";

const flags = script("Reads a table with a header. Emits each row by its key, as one side of a join.", {
  side: param.choice({ about: "the reducer holds one side's rows of a key", of: ["held", "streamed"] }),
  ...sideParams,
  numbered: param.switch({
    about: "put two cells first, which sort streamed rows as they came, and held ones last by key",
  }),
});

const { side } = flags;
const rows = sideTable(flags);

if (flags.numbered) {
  const emit = emitter(
    records([field.text], { side: field.text, place: field.text, rank: field.text, cells: field.cells }),
  );
  let count = 0;
  await mapRows(rows, (row) => {
    const key = keyOf(row);
    if (side === "held") emit([key], { side, place: LAST_PLACE, rank: key, cells: row[0] });
    else emit([key], { side, place: inputPlace(), rank: sortable(count++), cells: row[0] });
  });
} else {
  const emit = emitter(joinRows);
  await mapRows(rows, (row) => emit([keyOf(row)], { side, cells: row[0] }));
}
