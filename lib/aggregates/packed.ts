// The built-in accumulators as numbers in a shared array, for tables of many keys. An object here is only a handle:
// it is made for one row, and V8 can mostly do without it. To a job it is the accumulator whose name it bears.

import type { Accumulator } from "../lines/channels.ts";
import { compile } from "../lines/compile.ts";
import type { LineBuffer } from "../lines/line-buffer.ts";
import type { Fraction } from "../values/fraction.ts";
import { Count, Max, Min } from "./accumulators.ts";
import { coarseOf, fineOf, Mean, ROOMY, Sum, shortPlaces, unitsAt } from "./sum.ts";

/** Where the accumulators of many keys lie. */
export interface Store {
  cells: Float64Array;
  /** By cell, the part of a sum that two doubles could not hold. */
  readonly overflow: Map<number, Sum>;
  /** A job's own accumulators. A cell holds the index. */
  readonly objects: Accumulator[];
}

export type Merge = (to: Store, at: number, from: Store, fromAt: number) => void;
export type Visit = (
  keys: Pick<LineBuffer, "bytes" | "view">,
  start: number,
  end: number,
  store: Store,
  at: number,
) => void;

interface Handle {
  store: Store;
  at: number;
}

type Kind = new () => Accumulator;

/** How a kind of accumulator is packed. */
export interface Packing {
  /** What its cells hold at first. */
  empty: readonly number[];
  Handle: new (store: Store, at: number) => unknown;
  merge: Merge;
  /** Writes what `save` would give. */
  save(buffer: LineBuffer, store: Store, at: number): void;
}

/** Handles inherit the real class's methods, and `members` stand in for its fields. They skip its constructor. */
function handles(kind: Kind, members: object): Packing["Handle"] {
  // Compiled for each kind, so that V8 sees one shape in each constructor.
  const Handle = compile<Packing["Handle"]>(
    `function ${kind.name}(store, at) { this.store = store; this.at = at; }`,
    {},
  );
  Handle.prototype = Object.create(kind.prototype, Object.getOwnPropertyDescriptors(members));
  return Handle;
}

function oneCell(kind: Kind, empty: number, merge: Merge): Packing {
  const members = {
    get value(): number {
      return this.store.cells[this.at];
    },
    set value(value: number) {
      this.store.cells[this.at] = value;
    },
  } as { value: number } & Handle;
  const Handle = handles(kind, members);
  const save: Packing["save"] = (buffer, store, at) => {
    const value = store.cells[at];
    if (Number.isSafeInteger(value)) buffer.number(value);
    else buffer.binary((new Handle(store, at) as Accumulator).save());
  };
  return { empty: [empty], Handle, merge, save };
}

function overflowOf({ overflow }: Store, at: number): Sum {
  const sum = overflow.get(at) ?? new Sum();
  overflow.set(at, sum);
  return sum;
}

function addToSum(store: Store, at: number, value: number | Fraction): void {
  if (typeof value === "number") {
    const { cells } = store;
    const units = coarseOf(value);
    const coarse = cells[at] + units;
    const fine = cells[at + 1] + fineOf(value, units);
    if (Math.abs(coarse) <= ROOMY && Math.abs(fine) <= ROOMY) {
      cells[at] = coarse;
      cells[at + 1] = fine;
      return;
    }
  }
  spill(store, at).add(value);
}

/** Moves a sum's cells into its overflow, which is then all of it. */
function spill(store: Store, at: number): Sum {
  const sum = overflowOf(store, at);
  const { cells } = store;
  sum.addParts(cells[at], cells[at + 1]);
  cells.fill(0, at, at + 2);
  return sum;
}

function sumAt(store: Store, at: number): Sum {
  if (store.overflow.has(at)) return spill(store, at);
  const sum = new Sum();
  sum.addParts(store.cells[at], store.cells[at + 1]);
  return sum;
}

function addCell(to: Store, at: number, from: Store, fromAt: number): void {
  to.cells[at] += from.cells[fromAt];
}

function lowerCell(to: Store, at: number, from: Store, fromAt: number): void {
  to.cells[at] = Math.min(to.cells[at], from.cells[fromAt]);
}

function raiseCell(to: Store, at: number, from: Store, fromAt: number): void {
  to.cells[at] = Math.max(to.cells[at], from.cells[fromAt]);
}

function mergeSum(to: Store, at: number, from: Store, fromAt: number): void {
  const { cells } = to;
  const coarse = cells[at] + from.cells[fromAt];
  const fine = cells[at + 1] + from.cells[fromAt + 1];
  cells[at] = coarse;
  cells[at + 1] = fine;
  if (Math.abs(coarse) > ROOMY || Math.abs(fine) > ROOMY || from.overflow.size > 0) mergeOverflow(to, at, from, fromAt);
}

function mergeOverflow(to: Store, at: number, from: Store, fromAt: number): void {
  const rest = from.overflow.get(fromAt);
  if (rest !== undefined) spill(to, at).add(rest.value);
  else if (Math.abs(to.cells[at]) > ROOMY || Math.abs(to.cells[at + 1]) > ROOMY) spill(to, at);
}

function mergeMean(to: Store, at: number, from: Store, fromAt: number): void {
  mergeSum(to, at, from, fromAt);
  addCell(to, at + 2, from, fromAt + 2);
}

function saveSum(buffer: LineBuffer, store: Store, at: number): void {
  const coarse = store.cells[at];
  const fine = store.cells[at + 1];
  const places = store.overflow.size > 0 && store.overflow.has(at) ? 0 : shortPlaces(coarse, fine);
  if (places > 0) buffer.decimal(unitsAt(places, coarse, fine), places);
  else buffer.binary(sumAt(store, at).save());
}

/** By the class of each accumulator that can be packed. A subclass is a job's own. */
export function packings(): Map<unknown, Packing> {
  const SumHandle = handles(Sum, {
    add(value: number | Fraction): void {
      addToSum(this.store, this.at, value);
    },
    get value(): Fraction {
      return sumAt(this.store, this.at).value;
    },
    merge(saved: string): void {
      spill(this.store, this.at).merge(saved);
    },
  } as Sum & Handle);
  const MeanHandle = handles(Mean, {
    add(value: number | Fraction): void {
      this.store.cells[this.at + 2]++;
      addToSum(this.store, this.at, value);
    },
    get count(): number {
      return this.store.cells[this.at + 2];
    },
    set count(count: number) {
      this.store.cells[this.at + 2] = count;
    },
    get sum(): Sum {
      return new SumHandle(this.store, this.at) as Sum;
    },
  } as Mean & Handle);
  const saveMean: Packing["save"] = (buffer, store, at) => {
    saveSum(buffer, store, at);
    buffer.byte(47);
    buffer.number(store.cells[at + 2]);
  };
  return new Map<unknown, Packing>([
    [Count, oneCell(Count, 0, addCell)],
    [Min, oneCell(Min, Number.POSITIVE_INFINITY, lowerCell)],
    [Max, oneCell(Max, Number.NEGATIVE_INFINITY, raiseCell)],
    [Sum, { empty: [0, 0], Handle: SumHandle, merge: mergeSum, save: saveSum }],
    [Mean, { empty: [0, 0, 0], Handle: MeanHandle, merge: mergeMean, save: saveMean }],
  ]);
}
