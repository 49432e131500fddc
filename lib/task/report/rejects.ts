// The file that --rejects writes: CSV, a row for each bad row, with the record as it stood.

import csv from "../../lines/csv/csv-stringify.packed.ts";
import type { BadRowEvent } from "../../protocol/events.ts";

export const REJECTS_HEADER = "file,line,column,reason,record\n";

export function rejectLine(file: string, line: number, { column, reason, record }: BadRowEvent): string {
  return csv().stringify([[file, line, column, reason, record]], { quoted_match: /[\r\n]/ });
}
