// The stock jobs as one would first write them for hadoop-streaming: split2, split(","), and every row through
// `sort`. Usage: baseline map|reduce JOB COMPANIES. It checks nothing, and adds in floating point.

import { readFileSync } from "node:fs";
import { finished } from "node:stream/promises";
import { parse } from "csv-parse/sync";
import split2 from "split2";
import { Fraction } from "../../../lib/index.ts";
import { writeAll } from "../../../lib/input/bytes/blocking-io.ts";

const [phase, job, companiesFile] = process.argv.slice(2);

let pending = "";
function print(line: string): void {
  pending += `${line}\n`;
  if (pending.length < 65536) return;
  writeAll(1, pending);
  pending = "";
}

const eachLine = (take: (line: string) => void) => finished(process.stdin.pipe(split2()).on("data", take));

async function map(): Promise<void> {
  const listed: string[][] = parse(readFileSync(companiesFile));
  const keys = new Map(
    listed.map(([ticker, , name, sector]) => [ticker, job === "sector-trends" ? sector : `${name}|${sector}`]),
  );
  const from = { "top-growth": "1998", "sector-trends": "2004" }[job] ?? "2016";
  await eachLine((line) => {
    const [ticker, , close, , low, high, volume, date] = line.split(",");
    if (date < from || date >= "2019") return;
    const key = job === "top-growth" ? ticker : `${keys.get(ticker)}|${date.slice(0, 4)}`;
    print(`${key}\t${date}\t${close}\t${low}\t${high}\t${volume}`);
  });
}

async function reduce(): Promise<void> {
  const groups: { key: string; date: string; daily: number[]; low: number; high: number; volume: number }[] = [];
  await eachLine((line) => {
    const [key, date, close, low, high, volume] = line.split("\t");
    if (groups.at(-1)?.key !== key) groups.push({ key, date: "", daily: [], low: Infinity, high: 0, volume: 0 });
    const group = groups[groups.length - 1];
    if (group.date !== date) group.daily.push(0);
    group.date = date;
    group.daily[group.daily.length - 1] += Number(close);
    group.low = Math.min(group.low, Number(low));
    group.high = Math.max(group.high, Number(high));
    group.volume += Number(volume);
  });
  const rows = groups.map((group) => {
    const [first, last] = [group.daily[0], group.daily[group.daily.length - 1]];
    const growth = ((last - first) * 100) / first;
    return {
      ...group,
      parts: group.key.split("|"),
      growth,
      whole: Fraction.of(last).times(100).dividedBy(first).floor() - 100n,
    };
  });

  print("header");
  if (job === "top-growth") {
    for (const [index, row] of rows
      .sort((a, b) => b.growth - a.growth)
      .slice(0, 10)
      .entries()) {
      print([index + 1, row.key, row.whole, row.low, row.high, row.volume / row.daily.length].join());
    }
  } else if (job === "sector-trends") {
    for (const { parts, volume, whole, daily } of rows) {
      print([...parts, volume, whole, daily.reduce((sum, price) => sum + price) / daily.length].join());
    }
  } else {
    const trends = new Map<string, string>();
    for (const {
      parts: [name, sector, year],
      whole,
    } of rows) {
      const company = `"${name}"\t${sector}`;
      trends.set(company, `${trends.get(company) ?? ""} ${year}:${whole < 0 ? "" : "+"}${whole}%`.trim());
    }
    const companies = [...trends].map(([company, trend]) => [trend, ...company.split("\t")]).sort();
    for (const [index, [trend, name, sector]] of companies.entries()) {
      for (let other = index + 1; companies[other]?.[0] === trend; other++) {
        const [, otherName, otherSector] = companies[other];
        if (name !== otherName && sector !== otherSector) print([trend, name, sector, otherName, otherSector].join());
      }
    }
  }
}

await (phase === "map" ? map() : reduce());
writeAll(1, pending);
