import type { Accumulator } from "../lines/codec/channels.ts";
import { JobError } from "../values/errors.ts";
import { Fraction, saveFraction } from "../values/fraction.ts";
import { expectOneArgument, hasOwnText, wrongValue } from "../values/misuse.ts";
import { LibraryAccumulator } from "./library-accumulator.ts";

const REGISTERS = 2 ** 14;
/** A hash has 52 bits: 14 pick the register, and the rest give its rank. */
const RANK_BITS = 38;
const MOST_HASHES = 1024;

/**
 * The number of distinct values, by HyperLogLog with a standard error of 0.81%. Up to 1,024 values their hashes are kept,
 * and the count is exact. Either state depends only on the set of values.
 */
export class DistinctCount extends LibraryAccumulator implements Accumulator {
  /** @internal */
  static readonly grows = true;
  private hashes = new Set<number>();
  private ranks: Uint8Array | undefined;

  /** 7 and "7" are one value. */
  add(value: string | number | null, ...extra: []): void {
    expectOneArgument("add", extra, "Join several columns as one text.");
    if (value !== null) this.addHash(hashOf(typeof value === "string" ? value : textOf(value)));
  }

  get value(): number {
    return this.ranks === undefined ? this.hashes.size : Math.round(estimate(this.ranks));
  }

  /** The hashes in base 36, or `=` and a character for each register. */
  save(): string {
    if (this.ranks !== undefined) return `=${Buffer.from(this.ranks.map((rank) => 48 + rank)).toString("latin1")}`;
    return Array.from(Float64Array.from(this.hashes).sort(), (hash) => hash.toString(36)).join(" ");
  }

  merge(saved: string): void {
    if (!(saved[0] === "=" ? saved.length === REGISTERS + 1 : /^[\da-z ]*$/.test(saved)))
      throw new JobError(
        `Expected a DistinctCount but read "${saved.slice(0, 40)}". Is this the output of the matching mapper?`,
      );
    if (saved[0] !== "=") {
      for (const hash of saved.match(/\w+/g) ?? []) this.addHash(Number.parseInt(hash, 36));
      return;
    }
    const ranks = this.registers();
    for (let i = 0; i < REGISTERS; i++) ranks[i] = Math.max(ranks[i], saved.charCodeAt(i + 1) - 48);
  }

  private addHash(hash: number): void {
    const { ranks } = this;
    if (ranks === undefined) {
      if (this.hashes.add(hash).size > MOST_HASHES) this.registers();
      return;
    }
    const register = Math.floor(hash / 2 ** RANK_BITS);
    const rest = hash - register * 2 ** RANK_BITS;
    const rank = 1 + (rest >= 64 ? Math.clz32(rest / 64) : 6 + Math.clz32(rest));
    if (rank > ranks[register]) ranks[register] = rank;
  }

  private registers(): Uint8Array {
    this.ranks ??= new Uint8Array(REGISTERS);
    for (const hash of this.hashes) this.addHash(hash);
    this.hashes.clear();
    return this.ranks;
  }
}

function textOf(value: unknown): string {
  if (value instanceof Fraction) return saveFraction(value);
  if (value instanceof Date) return value.toISOString();
  if (value === undefined || typeof value === "function" || (typeof value === "object" && !hasOwnText(value ?? {})))
    throw wrongValue("A DistinctCount adds text or numbers", value, "Add one column, or several joined as text.");
  return String(value);
}

/** Two lanes that feed each other, each with MurmurHash3's finish. Saved sketches depend on it, so it must not change. */
function hashOf(text: string): number {
  let a = 0x9747b28c ^ text.length;
  let b = 0x2545f491;
  for (let i = 0; i < text.length; i++) {
    a = Math.imul(a ^ text.charCodeAt(i), 0xcc9e2d51);
    a = (a << 15) | (a >>> 17);
    b = Math.imul(b + a, 0x1b873593);
    b ^= b >>> 13;
    a = (a + b) | 0;
  }
  const high = finish(a);
  return high * 2 ** 20 + (finish(b ^ high) >>> 12);
}

function finish(lane: number): number {
  let hash = Math.imul(lane ^ (lane >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return (hash ^ (hash >>> 16)) >>> 0;
}

/**
 * Ertl's improved estimator, which needs no table of biases and takes no logarithm, so every machine gets the same digits.
 * Its term for full registers is left out: that matters only near 2^52 values.
 */
function estimate(ranks: Uint8Array): number {
  const counts = new Float64Array(RANK_BITS + 2);
  for (const rank of ranks) counts[rank]++;
  let sum = 0;
  for (let rank = RANK_BITS + 1; rank >= 1; rank--) sum = (sum + counts[rank]) / 2;
  let empty = counts[0] / REGISTERS;
  for (let power = empty * empty, weight = 1; empty + power * weight !== empty; power *= power, weight *= 2)
    empty += power * weight;
  return (REGISTERS * REGISTERS) / (2 * Math.LN2) / (sum + REGISTERS * empty);
}
