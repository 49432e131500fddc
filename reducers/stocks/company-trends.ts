#!/usr/bin/env -S npx tsx
import { companyTrends, companyYears } from "../../jobs/stocks/_channels.ts";
import { complete, similarTrendsPeriod } from "../../jobs/stocks/_flags.ts";
import { rounding, wholePercent } from "../../jobs/stocks/_growth.ts";
import { yearOf } from "../../jobs/stocks/_period.ts";
import { emitter, reduce, script } from "../../lib/index.ts";

const flags = script(
  "Reads totals by company and year. Emits each company under its trend. Holds one company's years.",
  {
    ...similarTrendsPeriod,
    rounding,
    complete,
  },
);

const yearsNeeded = flags.complete ? yearOf(flags.to) - yearOf(flags.from) + 1 : 1;
const emit = emitter(companyTrends);
let company = { name: "", sector: "" };
let years: string[] = [];

function endCompany(): void {
  if (years.length > 0 && years.length >= yearsNeeded) emit([years.join(" ")], company);
  years = [];
}

await reduce(companyYears, ([name, sector, year], { ends: { growth } }) => {
  if (name !== company.name || sector !== company.sector) endCompany();
  company = { name, sector };
  if (growth === undefined) return;
  const percent = wholePercent(growth, flags.rounding);
  years.push(`${year}:${percent < 0n ? "" : "+"}${percent}%`);
});
endCompany();
