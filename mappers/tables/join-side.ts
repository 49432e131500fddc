#!/usr/bin/env -S npx tsx
import { joinRows } from "../../jobs/join/_channel.ts";
import { keyOf, LAST_PLACE, sideParams, sideTable } from "../../jobs/tables/_join-rows.ts";
import { emitter, field, inputPlace, mapRows, param, records, script } from "../../lib/index.ts";

const flags = script("Reads a table with a header. Emits each row by its key, as one side of a join.", {
  side: param.choice({ about: "the reducer holds one side's rows of a key", of: ["held", "streamed"] }),
  ...sideParams,
  numbered: param.switch({ about: "put two cells first, which sort streamed rows as they came, and held ones last" }),
});

const { side } = flags;
const rows = sideTable(flags.key, flags.cell, flags.outer);

if (flags.numbered) {
  const emit = emitter(
    records([field.text], { side: field.text, place: field.text, number: field.sortable, cells: field.cells }),
  );
  let count = 0;
  await mapRows(rows, (row) => {
    const isHeld = side === "held";
    emit([keyOf(row)], {
      side,
      place: isHeld ? LAST_PLACE : inputPlace(),
      number: isHeld ? 0 : count++,
      cells: row[0],
    });
  });
} else {
  const emit = emitter(joinRows);
  await mapRows(rows, (row) => emit([keyOf(row)], { side, cells: row[0] }));
}
