import { type Case, literal, type Size } from "./case.ts";
import * as data from "./datasets.ts";
import { FORMAT_CASES } from "./format-cases.ts";
import { GENERAL_CASES, TENFOLD_CASES } from "./general-cases.ts";
import { STOCK_JOBS, stockCase } from "./stock-cases.ts";

const yelpTable = (path: string) => `read_csv(${literal(path)}, delim = '\t', nullstr = 'NULL', header = true)`;
const TEXT = "decode(from_base64(review_text))";
const numbers = (path: string, ...names: string[]) =>
  `read_csv(${literal(path)}, header = false, columns = {${names.map((name) => `${name}: 'DOUBLE'`)}})`;

function revenue(size: Size): Case {
  const orders = data.orders(size(1_300_000));
  const sql = `
    SELECT day + shift::INT AS report_date, Category, sum(amount)
    FROM (
      SELECT Date AS day, Category, sum(Amount) AS amount FROM read_csv(${literal(orders)}, dateformat = '%m-%d-%y')
      WHERE Amount IS NOT NULL AND NOT regexp_matches(Status, '^(cancelled|canceled|pending)', 'i') GROUP BY ALL),
      range(3) AS shifts(shift)
    GROUP BY 1, 2 ORDER BY 1, lower(Category)`;
  return { args: ["sales/revenue", "--orders", orders], sql };
}

const reviews = (size: Size) => data.reviews(size(883_737), size(192_609));

function correlation(size: Size): Case {
  const sql = `
    SELECT count(*), corr(reviews, length)
    FROM (SELECT count(*) AS reviews, avg(length(${TEXT})) AS length FROM ${yelpTable(reviews(size))} GROUP BY user_id)`;
  return { args: ["yelp/length-correlation", "--reviews", reviews(size)], sql };
}

function degrees(size: Size): Case {
  const friends = data.friends(size(1_938_472));
  const sql = `
    WITH edges AS MATERIALIZED (FROM read_csv(${literal(friends)}, header = true))
    SELECT direction, count(*), avg(degree), median(degree) FROM (
      SELECT 'in' AS direction, count(*) AS degree FROM edges GROUP BY dst_user_id
      UNION ALL SELECT 'out', count(*) FROM edges GROUP BY src_user_id)
    GROUP BY 1 ORDER BY 1`;
  return { args: ["yelp/degree-stats", "--friends", friends], sql };
}

function join(size: Size): Case {
  const businesses = data.businesses(size(192_609));
  const sql = `
    SELECT review_id, user_id, business_id, ${TEXT}, make_timestamp(review_date::BIGINT * 1000000), b.* EXCLUDE (business_id)
    FROM ${yelpTable(reviews(size))} JOIN ${yelpTable(businesses)} b USING (business_id)`;
  return { args: ["yelp/join", "--reviews", reviews(size), "--businesses", businesses], sql, anyOrder: true };
}

// DuckDB joins on two inequalities and filters by the rest, so these queries steer it to both bounds of one axis.
// With a BETWEEN for each axis it is more than ten times slower.

function rangeJoin(size: Size): Case {
  const points = data.points(size(10_000_000), 0.01);
  const rects = data.rectangles(size(33_000), size(10_000_000));
  const sql = `
    SELECT * FROM ${numbers(points, "x", "y")} JOIN ${numbers(rects, "x1", "y1", "x2", "y2")}
    ON x >= x1 AND x <= x2 AND y >= y1 AND y <= y2`;
  return { args: ["spatial/range-join", "--points", points, "--rects", rects], sql, anyOrder: true };
}

function distanceJoin(size: Size): Case {
  const points = data.points(size(1_000_000));
  // No two points of six decimals are exactly this far apart, so floating point gives the exact answer too.
  const reach = 0.0000505;
  const sql = `
    SELECT * FROM ${numbers(points, "x1", "y1")} JOIN ${numbers(points, "x2", "y2")}
    ON x1 BETWEEN x2 - ${reach} AND x2 + ${reach}
    WHERE (x1 - x2) ^ 2 + (y1 - y2) ^ 2 <= ${reach} ^ 2`;
  const args = ["spatial/distance-join", "--left", points, "--right", points, "--distance", String(reach)];
  return { args, sql, anyOrder: true };
}

function overlaps(size: Size): Case {
  const shapes = data.shapes(size(1_000_000));
  // Every line through two of a shape's vertices is tried as an axis, which needs no order among them.
  const along = (side: string) => `[p[1] * n[1] + p[2] * n[2] FOR p IN ${side}.vertices]`;
  const before = `
    CREATE TABLE shapes AS
      SELECT substr(shape_id, 7)::INT AS id, vertices,
        list_min([p[1] FOR p IN vertices]) AS x1, list_max([p[1] FOR p IN vertices]) AS x2,
        list_min([p[2] FOR p IN vertices]) AS y1, list_max([p[2] FOR p IN vertices]) AS y2,
        flatten([[[q[2] - p[2], p[1] - q[1]] FOR q IN vertices IF p < q] FOR p IN vertices]) AS normals
      FROM read_json(${literal(shapes)});
    CREATE TABLE boxed AS
      SELECT a.id AS one, b.id AS other FROM shapes a JOIN shapes b ON a.x1 < b.x2 AND b.x1 < a.x2
      WHERE least(b.y2 - a.y1, a.y2 - b.y1, b.id - a.id) > 0;
    CREATE TABLE pairs AS SELECT a, b FROM boxed JOIN shapes a ON a.id = one JOIN shapes b ON b.id = other`;
  const sql = `
    SELECT a.id, b.id FROM pairs
    WHERE list_bool_and([list_min(${along("a")}) < list_max(${along("b")}) AND list_min(${along("b")}) < list_max(${along("a")})
      FOR n IN a.normals || b.normals])
    ORDER BY 1, 2`;
  return { args: ["shapes/overlaps", "--shapes", shapes], before, sql };
}

const stocks = (shuffled: boolean) =>
  STOCK_JOBS.map((job): [string, (size: Size) => Case] => [
    `stocks/${job}${shuffled ? ", shuffled" : ""}`,
    (size) => stockCase(job, data.prices(size(21_000_000), shuffled)),
  ]);

const andATenth = (name: string, make: (size: Size) => Case): [string, (size: Size) => Case][] => [
  [`${name}, a tenth`, (size) => make((rows) => size(rows / 10))],
  [name, make],
];

export const CASES = new Map([
  ...GENERAL_CASES,
  ...FORMAT_CASES,
  ...TENFOLD_CASES,
  ...stocks(false),
  ...stocks(true),
  ["sales/revenue", revenue],
  ["yelp/length-correlation", correlation],
  ["yelp/degree-stats", degrees],
  ["yelp/join", join],
  ...andATenth("spatial/range-join", rangeJoin),
  ...andATenth("spatial/distance-join", distanceJoin),
  ...andATenth("shapes/overlaps", overlaps),
]);
