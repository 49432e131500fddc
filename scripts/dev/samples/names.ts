import type { Random } from "./random.ts";

const STARTS =
  "Alder Birch Cedar Copper Flint Granite Harbor Iron Juniper Kestrel Larch Marsh North Otter Pine Quarry River Slate Tide Willow".split(
    " ",
  );
const ENDS = "bank brook crest dale field ford gate haven line point ridge stone view wick wood works".split(" ");

/** A made-up name for a firm or a street. */
export function madeUpName(random: Random): string {
  return random.pick(STARTS) + random.pick(ENDS);
}
