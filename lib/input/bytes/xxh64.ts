const [P1, P2, P3, P4, P5] = [
  0x9e3779b185ebca87n,
  0xc2b2ae3d27d4eb4fn,
  0x165667b19e3779f9n,
  0x85ebca77c2b2ae63n,
  0x27d4eb2f165667c5n,
];

const wrap = (value: bigint) => BigInt.asUintN(64, value);
const rotate = (value: bigint, bits: bigint) => wrap(value << bits) | (value >> (64n - bits));
const round = (lane: bigint, word: bigint) => wrap(rotate(wrap(lane + wrap(word * P2)), 31n) * P1);

/** XXH64 with a seed of 0, which is zstd's checksum. */
export class Xxh64 {
  private readonly lanes = BigUint64Array.of(P1 + P2, P2, 0n, -P1);
  private rest = Buffer.alloc(0);
  private length = 0;

  add(more: Uint8Array): void {
    const bytes = Buffer.concat([this.rest, more]);
    const view = new DataView(bytes.buffer, bytes.byteOffset);
    const whole = bytes.length & ~31;
    for (let at = 0; at < whole; at += 8)
      this.lanes[(at >> 3) & 3] = round(this.lanes[(at >> 3) & 3], view.getBigUint64(at, true));
    this.rest = bytes.subarray(whole);
    this.length += more.length;
  }

  digest(): bigint {
    const { lanes, rest, length } = this;
    let hash = length < 32 ? P5 : wrap([1n, 7n, 12n, 18n].reduce((sum, bits, i) => sum + rotate(lanes[i], bits), 0n));
    for (const lane of length < 32 ? [] : lanes) hash = wrap((hash ^ round(0n, lane)) * P1 + P4);
    hash = wrap(hash + BigInt(length));
    let at = 0;
    for (; at + 8 <= rest.length; at += 8)
      hash = wrap(rotate(hash ^ round(0n, rest.readBigUInt64LE(at)), 27n) * P1 + P4);
    for (; at + 4 <= rest.length; at += 4)
      hash = wrap(rotate(hash ^ wrap(BigInt(rest.readUInt32LE(at)) * P1), 23n) * P2 + P3);
    for (; at < rest.length; at++) hash = wrap(rotate(hash ^ wrap(BigInt(rest[at]) * P5), 11n) * P1);
    hash = wrap((hash ^ (hash >> 33n)) * P2);
    hash = wrap((hash ^ (hash >> 29n)) * P3);
    return hash ^ (hash >> 32n);
  }
}
