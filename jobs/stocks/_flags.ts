import { param } from "../../lib/index.ts";
import { periodFrom } from "./_period.ts";

export const topGrowthPeriod = periodFrom(1998);
export const sectorTrendsPeriod = periodFrom(2004);
export const similarTrendsPeriod = periodFrom(2016);

export const top = param.integer({ about: "how many tickers to list", default: 10, min: 0 });
export const complete = param.switch({ about: "keep only companies with a growth in every year of the period" });
