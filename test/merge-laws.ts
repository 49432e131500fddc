import fc from "fast-check";
import { expect } from "vitest";

export function filled(Kind, values) {
  const accumulator = new Kind();
  for (const value of values) accumulator.add(value);
  return accumulator;
}

/** However the values are shared out, ordered and merged, and with an empty share too, the saved bytes are the same. */
export function expectMergeLaws(Kind, values) {
  const merged = (...parts) => {
    const whole = new Kind();
    for (const part of parts) whole.merge(part.save());
    return whole;
  };
  const property = fc.property(values, values, values, (...shares) => {
    const [a, b, c] = shares.map((share) => filled(Kind, share));
    const wanted = filled(Kind, shares.flat().reverse()).save();
    expect(wanted).not.toMatch(/[\t\r\n]/);
    expect([merged(merged(a, b), c).save(), merged(c, new Kind(), merged(b, a)).save()]).toEqual([wanted, wanted]);
  });
  fc.assert(property, { seed: 15, numRuns: 60 });
}
