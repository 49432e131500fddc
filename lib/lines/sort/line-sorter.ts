import { entered, isOn } from "../../tuning/fast-paths.ts";
import { JobError } from "../../values/errors.ts";
import radixBinary from "./radix-sort.wasm.ts";

/**
 * Puts whole lines in the order of `LC_ALL=C sort`. `parts` may give a number for each line, which then comes first. The
 * result is valid until the next call, and a few bytes beyond it can be read.
 */
export type LineSorter = (text: Buffer, parts?: Int32Array) => Buffer;

export const plainSorter: LineSorter = (text, parts) => {
  const lines = text.toString("latin1").split("\n").slice(0, -1);
  expectLines(lines.length, parts);
  const order = [...lines.keys()].sort(
    (a, b) => (parts ? parts[a] - parts[b] : 0) || (lines[a] < lines[b] ? -1 : Number(lines[a] > lines[b])),
  );
  return Buffer.from(`${order.map((line) => `${lines[line]}\n`).join("")}    `, "latin1").subarray(0, -4);
};

function expectLines(count: number, parts: Int32Array | undefined): void {
  if (parts !== undefined && parts.length !== count)
    throw new JobError("A field.cells holds a line end. Give it only what column.cells gives, or use field.text.");
}

interface Kernels {
  index(at: number, end: number, parts: number, step: number, entries: number): number;
  sort(from: number, to: number, spare: number, stack: number): void;
  gather(from: number, to: number, out: number): void;
}

/** Below this lie the kernels' counters. */
const TEXT_AT = 16 * 1024;
const ENTRY_BYTES = 16;
/** A text of more bytes than this has a long line. No caller gives as many lines. */
const MOST_LINES = 2 ** 25;

/** Leaves room for a kernel that reads or writes whole vectors. */
const after = (address: number) => (address + 127) & ~63;

/** Its memory holds the text, the parts and the entries, and then room to work in, where the result ends up. */
export function radixSorter(): LineSorter {
  const memory = new WebAssembly.Memory({ initial: 1 });
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(radixBinary), { env: { memory } });
  const kernels = exports as unknown as Kernels;
  const growTo = (size: number) => {
    if (size > memory.buffer.byteLength) memory.grow(Math.ceil((size - memory.buffer.byteLength) / 65536));
  };
  return (text, parts) => {
    entered("radixSort");
    const partsAt = after(TEXT_AT + text.length);
    const entries = after(partsAt + (parts?.byteLength ?? 4));
    // Every byte may be a line. Pages that are never touched cost no memory.
    growTo(entries + ENTRY_BYTES * Math.min(text.length, MOST_LINES));
    text.copy(new Uint8Array(memory.buffer), TEXT_AT);
    new Int32Array(memory.buffer, partsAt).set(parts ?? [0]);
    const end = kernels.index(TEXT_AT, TEXT_AT + text.length, partsAt, parts ? 4 : 0, entries);
    expectLines((end - entries) / ENTRY_BYTES, parts);
    const out = after(end);
    growTo(after(out + Math.max(text.length, 2 * (end - entries))));
    if (end - entries > ENTRY_BYTES) kernels.sort(entries, end, out, out + end - entries);
    if (end > entries) kernels.gather(entries, end, out);
    return Buffer.from(memory.buffer, out, text.length);
  };
}

export function newSorter(): LineSorter {
  try {
    return isOn("radixSort") ? radixSorter() : plainSorter;
  } catch {
    return plainSorter;
  }
}
