import { column, emitter, mapRows, script, table } from "../../../../lib/index.ts";
import { channel } from "./steps.ts";

script("Reads events. Emits each time under its customer.");
const emit = emitter(channel);

await mapRows(table({ customer: column.text, minutes: column.number }), ({ customer, minutes }) =>
  emit([customer], { minutes }),
);
