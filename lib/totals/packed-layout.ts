import { Count } from "../aggregates/accumulators.ts";
import type { Accumulator } from "../lines/codec/channels.ts";
import { compile, literal } from "../lines/codec/compile.ts";
import { type Shape, savedText } from "../lines/codec/encode.ts";
import type { LineBuffer } from "../lines/codec/line-buffer.ts";
import type { LineWriter } from "./object-totals.ts";
import { type Packing, packings, type Store, type Visit } from "./packed-accumulators.ts";

/** Takes a line as text, or as bytes between `begin` and `end`. */
export interface TotalsOutput extends LineWriter {
  begin(): LineBuffer;
  end(): void;
}

/**
 * Where each of a channel's accumulators lies among a key's cells, and code that is compiled for that.
 * For `{ n: Count, paid: Sum }` the cells are `[n, coarse, fine]`, and `merge` does this for each row:
 *
 *     merge0(to, at + 0, from, fromAt + 0); merge3(to, at + 1, from, fromAt + 1);
 */
export interface PackedLayout {
  /** What a new key's cells hold. */
  empty: Float64Array;
  /** The accumulators that cannot be packed. Only `addColumns` and `print` serve a channel that has any. */
  unpacked: [cell: number, kind: new () => Accumulator][];
  /** The code of a key's accumulators, from a Lookup named `lookup`, and `scope`. */
  handles: string;
  scope: Record<string, unknown>;
  /** Merges the first `count` keys' totals in `from` into those at `places`. */
  merge(to: Store, places: Int32Array, count: number, from: Store): void;
  print: Visit;
  /** Adds rows from `from` on to the totals at `places`: one to each Count, and a column of numbers to each other accumulator. */
  addColumns(store: Store, places: Int32Array, count: number, numbers: readonly Float64Array[], from: number): void;
}

export function packedLayoutOf({ key, values, names, isList }: Shape, output: TotalsOutput): PackedLayout {
  const known = packings();
  const packed = values.map((kind) => known.get(kind));
  const empty: number[] = [];
  const cells = packed.map((packing) => empty.push(...(packing?.empty ?? [0])) - (packing?.empty.length ?? 1));
  const object = (i: number) => `store.objects[store.cells[at + ${cells[i]}] | 0]`;
  const kinds = [...known.values()];
  const scope = Object.fromEntries(
    kinds.flatMap((packing, k) => Object.entries(packing).map(([name, member]) => [`${name}${k}`, member])),
  );
  const kindOf = (i: number) => kinds.indexOf(packed[i] as Packing);
  const saves = packed.map((packing, i) => {
    const save = packing
      ? `save${kindOf(i)}(buffer, store, at + ${cells[i]});`
      : `buffer.encoded(savedText(${object(i)}.save()));`;
    return key.length + i > 0 ? `buffer.byte(9); ${save}` : save;
  });
  // Each loop is a function of its own, so that V8 has room to inline all that it calls.
  let column = 0;
  const loops = values.map((kind, i): PackedLayout["addColumns"] => {
    const add = packed[i] ? `add${kindOf(i)}(store, at + ${cells[i]}, value)` : `${object(i)}.add(value)`;
    const each = "for (let row = 0; row < count; row++)";
    const body =
      kind === Count
        ? `const { cells } = store; ${each} cells[places[row] + ${cells[i]}]++;`
        : `const values = numbers[${column++}];
          ${each} { const value = values[from + row], at = places[row]; if (value === value) ${add}; }`;
    return compile(`(store, places, count, numbers, from) => { ${body} }`, scope);
  });
  return {
    addColumns(...batch) {
      for (const loop of loops) loop(...batch);
    },
    empty: Float64Array.from(empty),
    unpacked: values.flatMap((kind, i) => (packed[i] ? [] : [[cells[i], kind]])) as PackedLayout["unpacked"],
    handles: literal(names, isList, (i) => `new Handle${kindOf(i)}(lookup, ${cells[i]})`),
    scope,
    merge: compile(
      `(to, places, count, from) => {
        for (let row = 0; row < count; row++) {
          const at = places[row], fromAt = row * ${empty.length};
          ${cells.map((cell, i) => `merge${kindOf(i)}(to, at + ${cell}, from, fromAt + ${cell});`).join(" ")}
        }
      }`,
      scope,
    ),
    print: compile(
      `(keys, start, end, store, at) => { const buffer = output.begin(); buffer.copy(keys, start, end); ${saves.join(" ")} output.end(); }`,
      { output, savedText, ...scope },
    ),
  };
}
