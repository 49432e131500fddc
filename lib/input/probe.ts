// Looks a file over before it is split: its form, and where it may be cut.

import { bufferSource, rangeSource, type Source } from "./bytes/source.ts";
import { withSplit } from "./bytes/split.ts";
import { unpack } from "./bytes/unpack.ts";
import { withArena } from "./delimited/arena.ts";
import { walkerFor } from "./delimited/cells.ts";
import { Framer, FramingFault } from "./delimited/framer.ts";
import { savedColumnsOf } from "./form/saved-output.ts";
import { sniff } from "./form/sniff.ts";
import { QUESTIONS, survey } from "./form/survey.ts";
import type { Split } from "./read-split.ts";
import type { Form, FormFlags } from "./rows/form.ts";
import { plainForm } from "./rows/form.ts";
import type { TableSpec } from "./rows/table.ts";

export interface Probe {
  split: Split;
  /**
   * How far to look. `head` is for a copy of the file's beginning. `quick` reads on only if the head gives cause.
   * `thorough` reads all of it, so that no split can meet a surprise.
   */
  depth: "head" | "quick" | "thorough";
  /** The wanted distance between cuts. */
  splitSize: number;
}

export interface Probed {
  /** Absent when one task must read the whole file. */
  form?: Form;
  /** The offsets at which to cut. Absent when any line's start will do. */
  cuts?: number[];
}

export function probe({ split, depth, splitSize }: Probe, table: TableSpec | undefined, flags: FormFlags) {
  return withSplit(split, async (stored, fd): Promise<Probed> => {
    const { head, verbatim, skipped, parquet } = await unpack(stored, flags.encoding);
    if (parquet) return verbatim && depth !== "head" ? { form: plainForm("parquet", [], flags) } : {};
    const saved = split.saved ?? savedColumnsOf(split.path ?? "");
    const { form, doubts } = table
      ? sniff(head, table, flags, saved)
      : { form: plainForm("text", [], flags), doubts: [] };
    if (!verbatim || (!head.includes(10) && head.includes(13))) return {};

    const spansLines = depth === "thorough" || (await hasRecordOfManyLines(head.subarray(form.dataStart), form));
    if (depth === "head") return doubts.length > 0 || spansLines ? {} : { form };
    const dataStart = skipped + form.dataStart;
    const data = () => rangeSource(fd, dataStart, Number.POSITIVE_INFINITY);
    if (table) await survey(data(), table, form, depth === "thorough" ? QUESTIONS : doubts);
    return { form, cuts: spansLines ? await recordStarts(data(), form, dataStart, splitSize) : undefined };
  });
}

async function eachBatch(source: Source, form: Form, visit: (framer: Framer) => void): Promise<void> {
  await withArena(async (arena) => {
    const framer = new Framer(arena, source, walkerFor(form), form.syntax === "jsonl" ? 1 : form.names.length);
    try {
      while (await framer.fill()) while (framer.next()) visit(framer);
    } catch (error) {
      // The split that holds this fault will report it, with its line.
      if (!(error instanceof FramingFault)) throw error;
    }
  });
}

async function hasRecordOfManyLines(head: Buffer, form: Form): Promise<boolean> {
  if (form.syntax !== "csv" || !head.includes(34)) return false;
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
