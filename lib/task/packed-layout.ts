import { Count } from "../aggregates/accumulators.ts";
import { type Merge, type Packing, packings, type Store, type Visit } from "../aggregates/packed.ts";
import type { Accumulator, Shape } from "../lines/channels.ts";
import { compile, literal } from "../lines/compile.ts";
import type { LineOutput } from "./output.ts";

/** Where each of a channel's accumulators lies among a key's cells, and the code that goes with that. */
export interface Layout {
  empty: Float64Array;
  own: [cell: number, kind: new () => Accumulator][];
  /** The code of a key's accumulators, from `store`, its first cell `at`, and `scope`. */
  handles: string;
  scope: Record<string, unknown>;
  /** For a channel with none of a job's own accumulators. */
  merge: Merge;
  print: Visit;
  /** Adds rows from `from` on to the totals at `places`: one to each Count, and a column of numbers to each other accumulator. */
  addColumns(store: Store, places: Int32Array, count: number, numbers: readonly Float64Array[], from: number): void;
}

export function layoutOf({ key, values, names, isList }: Shape, output: LineOutput): Layout {
  const known = packings();
  const packed = values.map((kind) => known.get(kind));
  const empty: number[] = [];
  const cells = packed.map((packing) => empty.push(...(packing?.empty ?? [0])) - (packing?.empty.length ?? 1));
  const own = (i: number) => `store.objects[store.cells[at + ${cells[i]}] | 0]`;
  const kinds = [...known.values()];
  const scope = Object.fromEntries(
    kinds.flatMap(({ Handle, merge, save }, k) => [
      [`Handle${k}`, Handle],
      [`merge${k}`, merge],
      [`save${k}`, save],
    ]),
  );
  const kindOf = (i: number) => kinds.indexOf(packed[i] as Packing);
  const handle = (i: number) => (packed[i] ? `new Handle${kindOf(i)}(store, at + ${cells[i]})` : own(i));
  const saves = packed.map((packing, i) => {
    const save = packing
      ? `save${kindOf(i)}(buffer, store, at + ${cells[i]});`
      : `buffer.spelled(\`\${${own(i)}.save()}\`);`;
    return key.length + i > 0 ? `buffer.byte(9); ${save}` : save;
  });
  let column = 0;
  const loops = values.map((kind, i) => {
    const add = (value: string) => `const at = places[row]; ${handle(i)}.add(${value});`;
    const each = "for (let row = 0; row < count; row++)";
    if (kind === Count) return `${each} store.cells[places[row] + ${cells[i]}]++;`;
    return `values = numbers[${column++}]; ${each} { const value = values[from + row]; if (value === value) { ${add("value")} } }`;
  });
  return {
    addColumns: compile(`(store, places, count, numbers, from) => { let values; ${loops.join(" ")} }`, scope),
    empty: Float64Array.from(empty),
    own: values.flatMap((kind, i) => (packed[i] ? [] : [[cells[i], kind as new () => Accumulator]])) as Layout["own"],
    handles: literal(names, isList, handle),
    scope,
    merge: compile(
      `(to, at, from, fromAt) => { ${cells.map((cell, i) => `merge${kindOf(i)}(to, at + ${cell}, from, fromAt + ${cell});`).join(" ")} }`,
      scope,
    ),
    print: compile(
      `(keys, start, end, store, at) => { const buffer = output.begin(); buffer.copy(keys, start, end); ${saves.join(" ")} output.end(); }`,
      { output, ...scope },
    ),
  };
}

/** Makes a key's accumulators as objects. */
export function creatorOf<V>({ values, names, isList }: Shape): () => V {
  const kinds = [...new Set(values)];
  const scope = Object.fromEntries(kinds.map((kind, k) => [`Kind${k}`, kind]));
  return compile(`() => ${literal(names, isList, (i) => `new Kind${kinds.indexOf(values[i])}()`)}`, scope);
}
