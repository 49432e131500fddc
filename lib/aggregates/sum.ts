import type { Accumulator } from "../lines/channels.ts";
import { field } from "../lines/fields.ts";
import { POWERS_OF_TEN, spellScaled } from "../values/decimal.ts";
import { Fraction } from "../values/fraction.ts";

const COARSE = 1e4;
const FINE_PER_COARSE = 1e14;
const FINE_PLACES = 18;
/** Below this, one more addition still leaves a whole number that a double holds exactly. */
export const ROOMY = 2 ** 51;

// A value of up to 15 significant digits is cut into two whole numbers, which doubles add exactly and with no
// allocation: coarse units of 10^−4, and what remains in fine units of 10^−18.

export function coarseOf(value: number): number {
  return Math.floor(value * COARSE + 0.5);
}

/** NaN for a value that cannot be cut so. */
export function fineOf(value: number, coarse: number): number {
  if (!(Math.abs(value) < 1e11)) return Number.NaN;
  return coarse / COARSE === value ? 0 : finerOf(value, coarse);
}

function finerOf(value: number, coarse: number): number {
  const places = placesOf15Digits(Math.abs(value));
  const digits = Math.floor(value * POWERS_OF_TEN[places] + 0.5);
  // The division is correctly rounded, so equality proves that these digits are the value's decimal spelling.
  if (digits / POWERS_OF_TEN[places] !== value) return Number.NaN;
  return (digits - coarse * POWERS_OF_TEN[places - 4]) * POWERS_OF_TEN[FINE_PLACES - places];
}

/** The fewest places, of 4, 6 and 8, at which both parts together are a safe whole number. 0 if there are none. */
export function shortPlaces(coarse: number, fine: number): number {
  if (fine === 0) return 4;
  const places = Number.isInteger(fine / 1e12) ? 6 : Number.isInteger(fine / 1e10) ? 8 : 0;
  return places > 0 && Math.abs(coarse) * POWERS_OF_TEN[places - 4] < ROOMY ? places : 0;
}

export function unitsAt(places: number, coarse: number, fine: number): number {
  return coarse * POWERS_OF_TEN[places - 4] + fine / POWERS_OF_TEN[FINE_PLACES - places];
}

/** An exact decimal sum: 0.1 + 0.2 is 0.3, in any order. Only long values, and overflow, go through BigInt. */
export class Sum implements Accumulator {
  private coarse = 0;
  private fine = 0;
  private rest: Fraction | undefined = undefined;

  add(value: number | Fraction): void {
    // Kept short, so that V8 has room to inline it into a mapper.
    const coarse = typeof value === "number" ? Math.floor(value * COARSE + 0.5) : Number.NaN;
    if (coarse / COARSE === value && Math.abs(coarse) < 1e15) this.coarse += coarse;
    else this.addFiner(value);
    if (Math.abs(this.coarse) > ROOMY) this.makeRoom();
  }

  /** @internal */
  addParts(coarse: number, fine: number): void {
    this.coarse += coarse;
    this.fine += fine;
    if (Math.abs(this.coarse) > ROOMY || Math.abs(this.fine) > ROOMY) this.makeRoom();
  }

  get value(): Fraction {
    const { coarse, fine, rest } = this;
    const places = shortPlaces(coarse, fine);
    const held =
      fine === 0 && Number.isInteger(coarse / COARSE) && Math.abs(coarse) < 1e15
        ? Fraction.of(coarse / COARSE)
        : places > 0
          ? Fraction.of(unitsAt(places, coarse, fine)).dividedBy(POWERS_OF_TEN[places])
          : Fraction.of(BigInt(coarse) * BigInt(FINE_PER_COARSE) + BigInt(fine)).dividedBy(10n ** 18n);
    return rest === undefined ? held : held.plus(rest);
  }

  save(): string {
    return this.value.toString();
  }

  merge(saved: string): void {
    // A long sum keeps all its digits, and may lie beyond what a double can hold.
    if (saved.length > 15 && /^-?\d+(\.\d+)?$/.test(saved)) this.addExact(saved);
    else this.add(field.number.read(saved));
  }

  private addFiner(value: number | Fraction): void {
    const coarse = typeof value === "number" ? coarseOf(value) : Number.NaN;
    const fine = typeof value === "number" && Math.abs(value) < 1e11 ? finerOf(value, coarse) : Number.NaN;
    if (Number.isNaN(fine)) this.addExact(value);
    else this.addParts(coarse, fine);
  }

  private addExact(value: number | string | Fraction): void {
    this.rest = Fraction.of(value).plus(this.rest ?? 0n);
  }

  private makeRoom(): void {
    const carried = Math.trunc(this.fine / FINE_PER_COARSE);
    this.coarse += carried;
    this.fine -= carried * FINE_PER_COARSE;
    if (Math.abs(this.coarse) <= ROOMY) return;
    this.addExact(spellScaled(BigInt(this.coarse), 4));
    this.coarse = 0;
  }
}

/** The decimal places that show 15 significant digits, kept within 4…18. */
function placesOf15Digits(size: number): number {
  if (size < 100 && size >= 1) return size < 10 ? 14 : 13;
  let places = FINE_PLACES;
  while (places > 4 && size * POWERS_OF_TEN[places] >= 1e15) places--;
  return places;
}

/** An exact mean. */
export class Mean implements Accumulator {
  count = 0;
  readonly sum = new Sum();

  add(value: number | Fraction): void {
    this.count++;
    this.sum.add(value);
  }

  /** Undefined when no value was added. */
  get value(): Fraction | undefined {
    return this.count === 0 ? undefined : this.sum.value.dividedBy(this.count);
  }

  save(): string {
    return `${this.sum.save()}/${this.count}`;
  }

  merge(saved: string): void {
    const [sum, count = ""] = saved.split("/");
    this.sum.merge(sum);
    this.count += field.number.read(count);
  }
}
