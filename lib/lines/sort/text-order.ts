import { wrongValue } from "../../values/misuse.ts";

/** Compares texts by their UTF-8 bytes, as `LC_ALL=C sort` does. JavaScript's `<` puts emoji before U+E000…U+FFFF. */
export function compareText(a: string, b: string): number {
  if (typeof a !== "string" || typeof b !== "string")
    throw wrongValue("compareText takes two texts", typeof a === "string" ? b : a, "Compare numbers with a - b.");
  const length = Math.min(a.length, b.length);
  for (let i = 0; i < length; i++) {
    const x = a.charCodeAt(i);
    const y = b.charCodeAt(i);
    if (x !== y) return rank(x) - rank(y);
  }
  return a.length - b.length;
}

function rank(unit: number): number {
  return unit >= 0xd800 && unit < 0xe000 ? unit + 0x10000 : unit;
}
