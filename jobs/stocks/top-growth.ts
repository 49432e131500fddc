import { job } from "../../lib/index.ts";
import { topGrowthPeriod as period, top } from "./_flags.ts";
import { rounding } from "./_growth.ts";
import { checkPeriod } from "./_period.ts";
import { pricesInput } from "./_tables.ts";

export default job({
  about: "The tickers that grew most, from their earliest close to their latest",
  inputs: { prices: pricesInput },
  params: { ...period, top, rounding },
  validate: checkPeriod,
  sample: { prices: "data/stocks/prices.csv" },
  steps: [
    {
      map: { script: "mappers/stocks/top-growth.ts", flags: period },
      reduce: { script: "reducers/stocks/top-growth.ts", flags: { top, rounding } },
      reducers: 1,
    },
  ],
  output: {
    columns: {
      rank: "number",
      ticker: "text",
      growth_pct: "number",
      min_price: "number",
      max_price: "number",
      avg_volume: "number",
    },
  },
  chart: { kind: "ranking", title: "Growth from first close to last, %", x: "growth_pct", y: "ticker" },
});
