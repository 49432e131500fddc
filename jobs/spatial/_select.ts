import type { Region } from "../../lib/geometry/regions.ts";
import { emitter, print } from "../../lib/index.ts";
import { grandTotal } from "../counts/_channels.ts";

/** A function that prints a point if it is in the region, or for a count adds it to the grand total. */
export function selector(region: Region, counting: boolean): (x: number, y: number) => void {
  const whole = emitter(grandTotal);
  return (x, y) => {
    if (!region.contains(x, y)) return;
    if (counting) whole().total.add(1);
    else print(x, y);
  };
}
