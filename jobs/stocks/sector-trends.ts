import { job } from "../../lib/index.ts";
import { sectorTrendsPeriod as period } from "./_flags.ts";
import { rounding } from "./_growth.ts";
import { checkPeriod } from "./_period.ts";
import { companiesInput, pricesInput } from "./_tables.ts";

export default job({
  about: "Each sector's volume, growth and mean daily price, year by year",
  inputs: { prices: pricesInput, companies: companiesInput },
  params: { ...period, rounding },
  validate: checkPeriod,
  sample: { prices: "data/stocks/prices.csv", companies: "data/stocks/companies.csv" },
  steps: [
    {
      map: { script: "mappers/stocks/sector-trends.ts", flags: { companies: { input: "companies" }, ...period } },
      reduce: { script: "reducers/stocks/sector-trends.ts", flags: { rounding } },
    },
  ],
  output: {
    columns: {
      sector: "text",
      year: "number",
      total_volume: "number",
      growth_pct: "number",
      avg_daily_price: "number",
    },
  },
  chart: { kind: "line", title: "Mean daily price by sector", x: "year", y: "avg_daily_price", color: "sector" },
});
