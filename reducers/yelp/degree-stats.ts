#!/usr/bin/env -S npx tsx
import { degreeHistogram } from "../../jobs/yelp/_channels.ts";
import { Fraction, print, reduce, script } from "../../lib/index.ts";

script(
  "Reads histograms of degrees. Prints direction, nodes, mean and median. Holds the histograms, which for E edges " +
    "have at most √(2E) bins.",
);

/** Each bin has its degree, and the numbers of nodes and edges up to and including it. */
const histograms = new Map<string, { degree: number; nodes: number; edges: number }[]>();

await reduce(degreeHistogram, ([direction, degree], { nodes: { value } }) => {
  const bins = histograms.get(direction) ?? [];
  const { nodes = 0, edges = 0 } = bins.at(-1) ?? {};
  bins.push({ degree, nodes: nodes + value, edges: edges + degree * value });
  histograms.set(direction, bins);
});

for (const [direction, bins] of histograms) {
  const { nodes, edges } = bins[bins.length - 1];
  const degreeAt = (rank: number) => bins[bins.findIndex((bin) => bin.nodes > rank)].degree;
  const median = (degreeAt(Math.floor((nodes - 1) / 2)) + degreeAt(Math.floor(nodes / 2))) / 2;
  print(direction, nodes, Fraction.of(edges).dividedBy(nodes).toFixed(6), median.toFixed(1));
}
