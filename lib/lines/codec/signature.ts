// A channel in a few words, such as `totals text / seen:Count`, so that a runner can tell whether two scripts agree.

import type { Shape } from "./encode.ts";
import { kindOfField } from "./fields.ts";

export function signatureOf({ kind, shape }: { kind: string; shape: Shape }): string {
  const kindOf = (declared: unknown) =>
    typeof declared === "function" ? accumulatorKinds(declared).join("+") : kindOfField(declared as object);
  const values = shape.values.map((declared, i) =>
    shape.isList ? kindOf(declared) : `${String(shape.names[i]).replace(/\W/g, "_")}:${kindOf(declared)}`,
  );
  return [kind, ...shape.key.map(kindOf), "/", ...values].join(" ");
}

/** Its own name, and those of the accumulators whose lines it says that it can merge too. */
function accumulatorKinds(kind: { name: string; alsoMerges?: readonly { name: string }[] }): string[] {
  // A bundler may rename a class to `_Name` or `Name2`.
  return [kind, ...(kind.alsoMerges ?? [])].map(({ name }) => name.replace(/^_+|\d+$|\W/g, "") || "own");
}

function parse(signature: string) {
  const [channel, ...words] = signature.split(" ");
  const fields = words.filter((word) => word !== "/").map((word) => word.split(":").reverse());
  return {
    channel,
    keys: words.indexOf("/"),
    kinds: fields.map(([kind]) => kind),
    names: fields.map(([, name]) => name),
  };
}

/**
 * Whether lines of one channel mean the same when read by another. Values may have other names, but may not change
 * places. A reader of records may end the key elsewhere, as it does for a secondary sort.
 */
export function canRead(emitted: string, read: string): boolean {
  const [from, to] = [parse(emitted), parse(read)];
  // A reader that takes the rest of each line unparsed can take totals too.
  const isSameKind = from.channel === to.channel || to.kinds[from.keys] === "cells";
  if (!isSameKind || (to.channel === "totals" && from.keys !== to.keys)) return false;
  for (let i = 0; i < Math.max(from.kinds.length, to.kinds.length); i++) {
    if (from.kinds[i] === "cells" || to.kinds[i] === "cells") return true;
    const [own] = from.kinds[i]?.split("+") ?? [];
    if (!to.kinds[i]?.split("+").some((kind) => kind === own || kind === `optional(${own})`)) return false;
    if (to.names[i] !== undefined && to.names[i] !== from.names[i] && from.names.includes(to.names[i])) return false;
  }
  return true;
}

/** As it would be declared: `totals([text], { seen: Count })`. */
export function showSignature(signature: string): string {
  const { channel, keys, kinds, names } = parse(signature);
  const values = kinds
    .map((kind, i) => `${names[i] === undefined ? "" : `${names[i]}: `}${kind.split("+")[0]}`)
    .slice(keys);
  const shown = names.at(-1) === undefined ? `[${values.join(", ")}]` : `{ ${values.join(", ")} }`;
  return `${channel}([${kinds.slice(0, keys).join(", ")}], ${shown})`;
}

export function keyFieldsOf(signature: string): number {
  return parse(signature).keys;
}

/** The names of a channel's accumulators. One of records has none. */
export function accumulatorsIn(signature: string): string[] {
  const { channel, keys, kinds } = parse(signature);
  return channel === "totals" ? kinds.slice(keys) : [];
}
