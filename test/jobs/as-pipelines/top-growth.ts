import { agg, column, desc, Fraction, job, Mean } from "../../../lib/index.ts";

const { text, number, date } = column;
const fixed = (price) => Fraction.of(price).toFixed(4);

export default job({
  about: "stocks/top-growth",
  inputs: { prices: { about: "daily prices" } },
  pipeline: ({ prices }) =>
    prices
      .rows({ ticker: text, date, close: number, low: number, high: number, volume: number })
      .filter((row) => row.date >= 19980101 && row.date <= 20181231)
      .groupBy("ticker")
      .aggregate({
        first: agg.minBy("close", "date"),
        last: agg.maxBy("close", "date"),
        low: agg.min("low"),
        high: agg.max("high"),
        avg_volume: agg.of(Mean, "volume", (mean) => mean.value.toFixed(4)),
      })
      .filter(({ first }) => first !== 0)
      .map((row) => ({
        ...row,
        growth: Number(Fraction.of(row.last).minus(row.first).times(100).dividedBy(row.first)),
      }))
      .groupBy()
      .sortBy(desc("growth"), "ticker")
      .mapGroups(function* (_, rows) {
        let rank = 0;
        for (const row of rows) {
          if (++rank > 10) return;
          yield {
            ...row,
            rank,
            growth_pct: Math.floor(row.growth),
            min_price: fixed(row.low),
            max_price: fixed(row.high),
          };
        }
      })
      .sortBy("rank"),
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
});
