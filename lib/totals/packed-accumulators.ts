// The built-in accumulators as numbers in a shared array, for tables of many keys. A job gets a handle, which acts as the
// accumulator whose name it bears. It is made for one look-up, and V8 can mostly do without allocating it.

import { Count, Max, Min, wholeOperand } from "../aggregates/accumulators.ts";
import { exactOperand } from "../aggregates/library-accumulator.ts";
import { coarseOf, fineOf, Mean, ROOMY, Sum, shortPlaces, unitsAt } from "../aggregates/sum.ts";
import type { Accumulator } from "../lines/codec/channels.ts";
import { compile } from "../lines/codec/compile.ts";
import type { LineBuffer } from "../lines/codec/line-buffer.ts";
import type { Fraction } from "../values/fraction.ts";

/** Where the accumulators of many keys lie. */
export interface Store {
  cells: Float64Array;
  /** By cell, the part of a sum that two doubles could not hold. */
  readonly overflow: Map<number, Sum>;
  /** Accumulators that cannot be packed. A cell holds the index. */
  readonly objects: Accumulator[];
  /** Counts the times that the store was emptied. */
  generation: number;
}

/**
 * Where one look-up found its key's cells. If the job keeps a handle after those cells have been printed, the key is
 * looked up again.
 */
export class Lookup {
  declare generation: number;

  constructor(
    public store: Store,
    public at: number,
    /** The key's only part, or a list of its parts. */
    readonly key: unknown,
    private readonly seekAgain: (lookup: Lookup) => void,
  ) {
    this.generation = store.generation;
  }

  /** Call this before reading `store`, which it may change. */
  firstCell(): number {
    if (this.generation !== this.store.generation) this.seekAgain(this);
    return this.at;
  }
}

type Merge = (to: Store, at: number, from: Store, fromAt: number) => void;
export type Visit = (
  keys: Pick<LineBuffer, "bytes" | "view">,
  start: number,
  end: number,
  store: Store,
  at: number,
) => void;

interface Handle {
  lookup: Lookup;
  offset: number;
}

type Kind = new () => Accumulator;

/** How a kind of accumulator is packed. */
export interface Packing {
  /** What its cells hold at first. */
  empty: readonly number[];
  Handle: new (lookup: Lookup, offset: number) => unknown;
  add(store: Store, at: number, value: number): void;
  merge: Merge;
  /** Writes what `save` would give. */
  save(buffer: LineBuffer, store: Store, at: number): void;
}

/** Handles inherit the real class's methods, and `members` stand in for its fields. They skip its constructor. */
function handles(kind: Kind, members: ThisType<Handle>, cells: PropertyDescriptorMap = {}): Packing["Handle"] {
  // Compiled for each kind, so that V8 sees one shape in each constructor.
  const Handle = compile<Packing["Handle"]>(
    `function ${kind.name}(lookup, offset) { this.lookup = lookup; this.offset = offset; }`,
    {},
  );
  Handle.prototype = Object.create(kind.prototype, { ...Object.getOwnPropertyDescriptors(members), ...cells });
  return Handle;
}

/** The members of a handle by which `name` is one of its cells. */
function cellNamed(name: string, cell: number): PropertyDescriptorMap {
  const descriptor: PropertyDescriptor & ThisType<Handle> = {
    get() {
      const at = this.lookup.firstCell() + this.offset + cell;
      return this.lookup.store.cells[at];
    },
    set(value: number) {
      const at = this.lookup.firstCell() + this.offset + cell;
      this.lookup.store.cells[at] = value;
    },
  };
  return { [name]: descriptor };
}

function oneCell(
  kind: new () => Count | Min,
  empty: number,
  add: Packing["add"],
  members: ThisType<Handle> = {},
): Packing {
  const merge: Merge = (to, at, from, fromAt) => add(to, at, from.cells[fromAt]);
  const save: Packing["save"] = (buffer, { cells }, at) => {
    if (Number.isSafeInteger(cells[at])) buffer.number(cells[at]);
    else buffer.binary(kind.prototype.save.call({ value: cells[at] }));
  };
  return { empty: [empty], Handle: handles(kind, members, cellNamed("value", 0)), add, merge, save };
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

/** A handle's sum as an object. */
function whole({ lookup, offset }: Handle): Sum {
  const at = lookup.firstCell() + offset;
  return spill(lookup.store, at);
}

function sumAt(store: Store, at: number): Sum {
  if (store.overflow.has(at)) return spill(store, at);
  const sum = new Sum();
  sum.addParts(store.cells[at], store.cells[at + 1]);
  return sum;
}

function addToMean(store: Store, at: number, value: number | Fraction): void {
  addToSum(store, at, value);
  store.cells[at + 2]++;
}

function addToCell({ cells }: Store, at: number, value: number): void {
  cells[at] += value;
}

function lowerCell({ cells }: Store, at: number, value: number): void {
  cells[at] = Math.min(cells[at], value);
}

function raiseCell({ cells }: Store, at: number, value: number): void {
  cells[at] = Math.max(cells[at], value);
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
  to.cells[at + 2] += from.cells[fromAt + 2];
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
    add(value: unknown, ...extra: []): void {
      const given = typeof value === "number" && extra.length === 0 ? value : exactOperand(value, extra);
      const at = this.lookup.firstCell() + this.offset;
      if (given !== undefined) addToSum(this.lookup.store, at, given);
    },
    get value(): Fraction {
      return whole(this).value;
    },
    save(): string {
      return whole(this).save();
    },
    merge(saved: string): void {
      whole(this).merge(saved);
    },
  });
  const countMembers: ThisType<Handle> = {
    add(count = 1, ...extra: []): void {
      const given = Number.isInteger(count) && extra.length === 0 ? count : wholeOperand(count, extra);
      const at = this.lookup.firstCell() + this.offset;
      addToCell(this.lookup.store, at, given);
    },
  };
  const meanMembers: ThisType<Handle> = {
    add(value: unknown, ...extra: []): void {
      const given = typeof value === "number" && extra.length === 0 ? value : exactOperand(value, extra);
      const at = this.lookup.firstCell() + this.offset;
      if (given !== undefined) addToMean(this.lookup.store, at, given);
    },
    get sum(): unknown {
      return new SumHandle(this.lookup, this.offset);
    },
  };
  const MeanHandle = handles(Mean, meanMembers, cellNamed("count", 2));
  const saveMean: Packing["save"] = (buffer, store, at) => {
    saveSum(buffer, store, at);
    buffer.byte(47);
    buffer.number(store.cells[at + 2]);
  };
  return new Map<unknown, Packing>([
    [Count, oneCell(Count, 0, addToCell, countMembers)],
    [Min, oneCell(Min, Number.POSITIVE_INFINITY, lowerCell)],
    [Max, oneCell(Max, Number.NEGATIVE_INFINITY, raiseCell)],
    [Sum, { empty: [0, 0], Handle: SumHandle, add: addToSum, merge: mergeSum, save: saveSum }],
    [Mean, { empty: [0, 0, 0], Handle: MeanHandle, add: addToMean, merge: mergeMean, save: saveMean }],
  ]);
}
