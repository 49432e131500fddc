import { finite } from "../values/decimal.ts";
import { Fraction } from "../values/fraction.ts";
import { expectOneArgument, Misuse } from "../values/misuse.ts";

/** What the library's accumulators share. */
export abstract class LibraryAccumulator {
  /** `total > best` would otherwise compare the text "[object Object]". */
  toString(): string {
    throw new Misuse("An accumulator was used as a number or as text. Did you mean its .value?");
  }
}

/** As in SQL, an accumulator passes over a missing value. */
export function isMissing(value: unknown, extra: readonly unknown[]): boolean {
  expectOneArgument("add", extra, "Call it once for each.");
  return value === null || value === "";
}

/**
 * Checks what `add` was given, when that is not a plain number. Gives undefined for a missing value, and throws for a
 * wrong one.
 */
export function exactOperand(value: unknown, extra: readonly unknown[]): number | Fraction | undefined {
  if (isMissing(value, extra)) return undefined;
  return typeof value === "number" ? finite(value) : Fraction.of(value as Fraction);
}

/** The same, for the accumulators that hold doubles. */
export function doubleOperand(value: unknown, extra: readonly unknown[]): number | undefined {
  const operand = exactOperand(value, extra);
  return operand === undefined ? undefined : finite(Number(operand));
}
