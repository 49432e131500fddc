const doubles = new Float64Array(2);
const words = new Int32Array(doubles.buffer);

export const HASH_RANGE = 2 ** 30;

/** A well-mixed number below HASH_RANGE, the same for equal points. */
export function hashOfPoint(x: number, y: number): number {
  // Adding 0 turns −0 into 0.
  doubles[0] = x + 0;
  doubles[1] = y + 0;
  let hash = 0x2545f491;
  for (let i = 0; i < 4; i++) {
    hash = Math.imul(hash ^ words[i], 0x9e3779b1);
    hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
  }
  return (hash ^ (hash >>> 13)) >>> 2;
}
