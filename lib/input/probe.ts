// Looks a file over before it is split: its format, and where it may be cut.

import type { FileFormat } from "../protocol/file-format.ts";
import type { Probe, Probed } from "../protocol/splits.ts";
import { type ByteSource, bufferSource, rangeSource } from "./bytes/source.ts";
import { withSplit } from "./bytes/split.ts";
import { eachBatch } from "./delimited/scan/tokenizer.ts";
import { infer, inferFields, unseenFields } from "./detect/infer.ts";
import { judgeColumns } from "./detect/sniff.ts";
import { openFile } from "./open.ts";
import { provenanceOf } from "./read-split.ts";
import type { FormatFlags } from "./rows/format-flags.ts";
import type { TableSpec } from "./rows/table.ts";

export function probe({ split, depth, splitSize }: Probe, table: TableSpec | undefined, flags: FormatFlags) {
  return withSplit(split, async (stored, fd): Promise<Probed> => {
    const opened = await openFile(stored, table, flags, provenanceOf(split));
    const { head, verbatim, skipped, format } = opened;
    if (opened.parquet) return verbatim ? { format } : {};
    const dataStart = skipped + format.dataStart;
    const data = () => rangeSource(fd, dataStart, Number.POSITIVE_INFINITY);
    const cuttable = verbatim && (head.includes(10) || !head.includes(13));
    const unseen = table ? unseenFields(opened, table, format) : [];
    if (unseen.length > 0) {
      if (depth === "head" || !cuttable) return {};
      await inferFields(data(), format, unseen);
    }
    const doubts = table ? judgeColumns(opened, table, format) : [];
    if (!cuttable) return {};

    const spansLines = depth === "thorough" || (await hasRecordOfManyLines(head.subarray(format.dataStart), format));
    if (depth === "head") return doubts.length > 0 || spansLines ? {} : { format };
    for (const doubt of doubts) await infer(data(), format, doubt);
    return { format, cuts: spansLines ? await recordStarts(data(), format, dataStart, splitSize) : undefined };
  });
}

async function hasRecordOfManyLines(head: Buffer, format: FileFormat): Promise<boolean> {
  if (format.quote === "none" || !head.includes(34)) return false;
  let found = false;
  await eachBatch(bufferSource(head), format, ({ count, lineNumbers, lines }) => {
    found ||= lines - lineNumbers[0] >= count;
  });
  return found;
}

async function recordStarts(
  data: ByteSource,
  format: FileFormat,
  dataStart: number,
  splitSize: number,
): Promise<number[]> {
  const cuts: number[] = [];
  let wanted = splitSize;
  await eachBatch(data, format, (tokenizer) => {
    if (dataStart + tokenizer.offsetOf(tokenizer.count - 1) < wanted) return;
    for (let row = 0; row < tokenizer.count; row++) {
      const offset = dataStart + tokenizer.offsetOf(row);
      if (offset < wanted) continue;
      cuts.push(offset);
      wanted = (Math.floor(offset / splitSize) + 1) * splitSize;
    }
  });
  return cuts;
}
