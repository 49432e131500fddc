#!/usr/bin/env -S npx tsx
import { lengthMoments } from "../../jobs/yelp/_channels.ts";
import { type Moments, pearson } from "../../jobs/yelp/_pearson.ts";
import { Fraction, print, reduce, script } from "../../lib/index.ts";

script(
  "Reads sums by number of reviews. Prints the number of users, and the correlation of their review counts (x) " +
    "with their mean lengths (y). Holds six sums.",
);

const zero = Fraction.of(0);
const sums: Moments = { n: 0, x: zero, y: zero, xx: zero, yy: zero, xy: zero };

await reduce(lengthMoments, ([reviews], { users, lengths, squares }) => {
  const x = Fraction.of(reviews);
  sums.n += users.value;
  sums.x = sums.x.plus(x.times(users.value));
  sums.xx = sums.xx.plus(x.times(x).times(users.value));
  sums.y = sums.y.plus(lengths.value.dividedBy(x));
  sums.yy = sums.yy.plus(squares.value.dividedBy(x.times(x)));
  sums.xy = sums.xy.plus(lengths.value);
});

print(sums.n, pearson(sums, 6));
