// The order of `LC_ALL=C sort`, on lines that lie in a buffer. A few bytes beyond each line must be readable.

/** How many bytes two stretches begin with in common, up to `most`. */
export function commonLength(view: DataView, a: number, b: number, most: number): number {
  for (let i = 0; i < most; i += 4) {
    const difference = view.getInt32(a + i) ^ view.getInt32(b + i);
    if (difference !== 0) return Math.min(i + (Math.clz32(difference) >> 3), most);
  }
  return most;
}

/** Each byte's place in the order. An LF ends its line, and so comes first. */
export const RANKS = /* @__PURE__ */ Uint8Array.from({ length: 256 }, (_, byte) =>
  byte === 10 ? 0 : byte < 10 ? byte + 1 : byte,
);

/** Compares the lines that go on from two places, up to their LFs. */
export function compareLines(bytes: Uint8Array, view: DataView, a: number, b: number): number {
  let i = 0;
  for (; ; i += 4) {
    const word = view.getInt32(a + i, true);
    if (word !== view.getInt32(b + i, true) || hasLineEnd(word)) break;
  }
  while (bytes[a + i] === bytes[b + i] && bytes[a + i] !== 10) i++;
  return RANKS[bytes[a + i]] - RANKS[bytes[b + i]];
}

/** After the XOR an LF is a zero byte, which alone borrows in the subtraction while its own top bit is clear. */
export function hasLineEnd(word: number): boolean {
  const flipped = word ^ 0x0a0a0a0a;
  return (((flipped - 0x01010101) | 0) & ~flipped & 0x80808080) !== 0;
}
