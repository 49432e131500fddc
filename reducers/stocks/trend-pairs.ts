#!/usr/bin/env -S npx tsx
import { companyTrends } from "../../jobs/stocks/_channels.ts";
import type { Company } from "../../jobs/stocks/_tables.ts";
import { compareText, print, reduce, script } from "../../lib/index.ts";

script(
  "Reads companies by trend. Prints each pair that shares a trend but neither name nor sector. " +
    "Holds the companies of one trend.",
);

await reduce(companyTrends, ([trend], values) => {
  const companies: Company[] = [];
  for (const company of values) companies.push(company);
  companies.sort((a, b) => compareText(a.name, b.name) || compareText(a.sector, b.sector));

  for (const [index, a] of companies.entries()) {
    for (const b of companies.slice(index + 1)) {
      if (a.name !== b.name && a.sector !== b.sector) print(trend, a.name, a.sector, b.name, b.sector);
    }
  }
});
