#!/usr/bin/env -S npx tsx
import { joinRows } from "../../jobs/join/_channel.ts";
import { HeldTable } from "../../jobs/tables/_join/held-table.ts";
import { columnList, sideParams, typeList } from "../../jobs/tables/_join/rows.ts";
import { emitter, field, param, records, script } from "../../lib/index.ts";

const flags = script(
  "Reads the left table of a join. Prints each row with each of its matches. Holds the right table.",
  {
    ...sideParams,
    right: param.files({ about: "the right table" }),
    rightKey: columnList("a column of the right table's key"),
    rightCell: columnList("a column of the right table to print"),
    rightCellType: typeList("such a column"),
    keyed: param.switch({ about: "print each row's key first, to sort by" }),
    watchMatches: param.switch({ about: "warn if nothing matches" }),
    matchedKeys: param.switch({ about: "only emit the keys that have a match, as the streamed side of a join" }),
  },
);

const right = await HeldTable.read(flags.right, {
  key: flags.rightKey,
  keyAs: flags.keyAs,
  cell: flags.rightCell,
  cellType: flags.rightCellType,
  outer: false,
});

if (flags.matchedKeys) {
  const emit = emitter(joinRows);
  await right.mapMatchedKeys(flags, (key) => emit([key], { side: "streamed", cells: "" }));
} else {
  const keyFields = flags.keyed ? [field.text] : [];
  // A right table may have no columns beside its key.
  const rightFields = flags.rightCell.length > 0 ? [field.cells] : [];
  const emit = emitter(records(keyFields, [field.cells, ...rightFields]));
  const emptyCells = flags.rightCell.map(() => "").join("\t");
  await right.mapMatches(flags, (key, left, match) => {
    if (match !== undefined || flags.outer) emit(flags.keyed ? [key] : [], [left, match ?? emptyCells]);
  });
}
if (flags.watchMatches) right.watch.report();
