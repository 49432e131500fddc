import { job } from "../../lib/index.ts";
import { complete, similarTrendsPeriod as period } from "./_flags.ts";
import { rounding } from "./_growth.ts";
import { checkPeriod } from "./_period.ts";
import { companiesInput, pricesInput } from "./_tables.ts";

export default job({
  about: "Pairs of companies in different sectors whose yearly growths are the same",
  inputs: { prices: pricesInput, companies: companiesInput },
  params: { ...period, rounding, complete },
  validate: checkPeriod,
  sample: { prices: "data/stocks/prices.csv", companies: "data/stocks/companies.csv" },
  steps: [
    {
      name: "trends",
      map: { script: "mappers/stocks/company-years.ts", flags: { companies: { input: "companies" }, ...period } },
      reduce: { script: "reducers/stocks/company-trends.ts", flags: { ...period, rounding, complete } },
    },
    { name: "pairs", reduce: "reducers/stocks/trend-pairs.ts" },
  ],
  output: { columns: { trend: "text", company_1: "text", sector_1: "text", company_2: "text", sector_2: "text" } },
});
