// Looks a file over before it is split: its form, and where it may be cut.

import type { Form } from "../protocol/file-format.ts";
import type { Probe, Probed } from "../protocol/splits.ts";
import { bufferSource, rangeSource, type Source } from "./bytes/source.ts";
import { withSplit } from "./bytes/split.ts";
import { eachBatch } from "./delimited/scan/tokenizer.ts";
import { survey, surveyFields, unseenFields } from "./detect/infer.ts";
import { judgeColumns } from "./detect/sniff.ts";
import { openFile } from "./open.ts";
import { provenanceOf } from "./read-split.ts";
import type { FormFlags } from "./rows/format-flags.ts";
import type { TableSpec } from "./rows/table.ts";

export function probe({ split, depth, splitSize }: Probe, table: TableSpec | undefined, flags: FormFlags) {
  return withSplit(split, async (stored, fd): Promise<Probed> => {
    const opened = await openFile(stored, table, flags, provenanceOf(split));
    const { head, verbatim, skipped, form } = opened;
    if (opened.parquet) return verbatim && depth !== "head" ? { form } : {};
    const dataStart = skipped + form.dataStart;
    const data = () => rangeSource(fd, dataStart, Number.POSITIVE_INFINITY);
    const cuttable = verbatim && (head.includes(10) || !head.includes(13));
    const unseen = table ? unseenFields(opened, table, form) : [];
    if (unseen.length > 0) {
      if (depth === "head" || !cuttable) return {};
      await surveyFields(data(), form, unseen);
    }
    const doubts = table ? judgeColumns(opened, table, form) : [];
    if (!cuttable) return {};

    const spansLines = depth === "thorough" || (await hasRecordOfManyLines(head.subarray(form.dataStart), form));
    if (depth === "head") return doubts.length > 0 || spansLines ? {} : { form };
    for (const doubt of doubts) await survey(data(), form, doubt);
    return { form, cuts: spansLines ? await recordStarts(data(), form, dataStart, splitSize) : undefined };
  });
}

async function hasRecordOfManyLines(head: Buffer, form: Form): Promise<boolean> {
  if (form.quote === "none" || !head.includes(34)) return false;
  let found = false;
  await eachBatch(bufferSource(head), form, ({ count, lineNumbers, lines }) => {
    found ||= lines - lineNumbers[0] >= count;
  });
  return found;
}

async function recordStarts(data: Source, form: Form, dataStart: number, splitSize: number): Promise<number[]> {
  const cuts: number[] = [];
  let wanted = splitSize;
  await eachBatch(data, form, (framer) => {
    if (dataStart + framer.offsetOf(framer.count - 1) < wanted) return;
    for (let row = 0; row < framer.count; row++) {
      const offset = dataStart + framer.offsetOf(row);
      if (offset < wanted) continue;
      cuts.push(offset);
      wanted = (Math.floor(offset / splitSize) + 1) * splitSize;
    }
  });
  return cuts;
}
