import { job, UsageError } from "../../lib/index.ts";
import { timezone } from "./_clock.ts";
import { anyOfTheInputs, SAMPLES, TABLES } from "./_inputs.ts";
import { BUSINESS_DETAILS, REVIEW_COLUMNS } from "./_tables.ts";

const COLUMNS = {
  businesses: { business_id: "text", ...BUSINESS_DETAILS },
  reviews: REVIEW_COLUMNS,
  friends: { src_user_id: "text", dst_user_id: "text" },
} as const;

function theOneGiven(inputs: Record<string, unknown>) {
  const given = TABLES.filter((table) => inputs[table] !== undefined);
  if (given.length === 1) return given[0];
  throw new UsageError(`yelp/table takes one input, not --${given.join(" and --")}. Run it once for each.`);
}

export default job({
  about: "One input as a clean, typed table, with text and dates decoded",
  inputs: anyOfTheInputs,
  params: { timezone },
  sample: { businesses: SAMPLES.businesses },
  steps({ inputs }) {
    const table = theOneGiven(inputs);
    return [{ map: [{ from: table, map: { script: "mappers/yelp/table.ts", flags: { table, timezone } } }] }];
  },
  output: ({ inputs }) => ({ columns: COLUMNS[theOneGiven(inputs)] }),
});
