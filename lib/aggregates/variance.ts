import type { Accumulator } from "../lines/codec/channels.ts";
import { field } from "../lines/codec/fields.ts";
import { isOn } from "../tuning/fast-paths.ts";
import { POWERS_OF_TEN } from "../values/decimal.ts";
import { JobError } from "../values/errors.ts";
import { Fraction, loadFraction, saveFraction } from "../values/fraction.ts";
import { exactOperand, LibraryAccumulator } from "./library-accumulator.ts";

const LIMB = 2 ** 17;
/** Products of limbs have 36 bits at most, so doubles add this many of them exactly. */
const MOST_HELD = 2 ** 16;
const MOST_PLACES = 15;
const IN_DOUBLES = isOn("sumsInDoubles");

/**
 * The exact variance of a sample, from the sums of the values and of their squares.
 *
 * A value is taken as a whole number of the smallest decimal place seen, and cut into three limbs, whose sums and
 * products doubles hold exactly. They pass into BigInt only now and then.
 */
export class Variance extends LibraryAccumulator implements Accumulator {
  count = 0;
  private places = 0;
  private held = 0;
  /** The sums of the three limbs, and then those of the five powers of LIMB in the squares. */
  private readonly limbs = [0, 0, 0, 0, 0, 0, 0, 0];
  private sum = Fraction.of(0);
  private squares = Fraction.of(0);

  add(value: number | Fraction | null, ...extra: []): void {
    const given = typeof value === "number" && extra.length === 0 ? value : exactOperand(value, extra);
    if (given === undefined) return;
    this.count++;
    if (
      IN_DOUBLES &&
      typeof given === "number" &&
      (this.addUnits(given) || (this.widenFor(given) && this.addUnits(given)))
    )
      return;
    const exact = Fraction.of(given);
    this.sum = this.sum.plus(exact);
    this.squares = this.squares.plus(exact.times(exact));
  }

  /** The sum of the squared deviations over one less than the count. Undefined for fewer than two values. */
  get value(): Fraction | undefined {
    this.settle();
    const { count } = this;
    // Read back from their saved text, their denominators do not depend on how they were added up.
    const [sum, squares] = [this.sum, this.squares].map((exact) => loadFraction(saveFraction(exact)) ?? exact);
    return count < 2 ? undefined : squares.minus(sum.times(sum).dividedBy(count)).dividedBy(count - 1);
  }

  save(): string {
    this.settle();
    return `${this.count} ${saveFraction(this.sum)} ${saveFraction(this.squares)}`;
  }

  merge(saved: string): void {
    const [count, ...sums] = saved.split(" ");
    const [sum, squares] = sums.map(loadFraction);
    if (sums.length !== 2 || sum === undefined || squares === undefined)
      throw new JobError(
        `Expected a Variance but read "${saved.slice(0, 40)}". Is this the output of the matching mapper?`,
      );
    this.count += field.number.read(count);
    this.sum = this.sum.plus(sum);
    this.squares = this.squares.plus(squares);
  }

  private addUnits(value: number): boolean {
    const units = Math.floor(value * POWERS_OF_TEN[this.places] + 0.5);
    if (units / POWERS_OF_TEN[this.places] !== value || !(Math.abs(units) < 1e15)) return false;
    const upper = Math.floor(units / LIMB);
    const high = Math.floor(upper / LIMB);
    const middle = upper - high * LIMB;
    const low = units - upper * LIMB;
    const { limbs } = this;
    limbs[0] += low;
    limbs[1] += middle;
    limbs[2] += high;
    limbs[3] += low * low;
    limbs[4] += 2 * low * middle;
    limbs[5] += 2 * low * high + middle * middle;
    limbs[6] += 2 * middle * high;
    limbs[7] += high * high;
    if (++this.held === MOST_HELD) this.settle();
    return true;
  }

  /** Moves on to the places that a value needs, if it fits them. */
  private widenFor(value: number): boolean {
    for (
      let places = this.places + 1;
      places <= MOST_PLACES && Math.abs(value) * POWERS_OF_TEN[places] < 1e15;
      places++
    ) {
      if (Math.floor(value * POWERS_OF_TEN[places] + 0.5) / POWERS_OF_TEN[places] !== value) continue;
      this.settle();
      this.places = places;
      return true;
    }
    return false;
  }

  private settle(): void {
    if (this.held === 0) return;
    const whole = (limbs: number[]) => limbs.reduceRight((total, limb) => total * BigInt(LIMB) + BigInt(limb), 0n);
    const scale = BigInt(POWERS_OF_TEN[this.places]);
    this.sum = this.sum.plus(Fraction.of(whole(this.limbs.slice(0, 3))).dividedBy(scale));
    this.squares = this.squares.plus(Fraction.of(whole(this.limbs.slice(3))).dividedBy(scale * scale));
    this.limbs.fill(0);
    this.held = 0;
  }
}
