import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { query } from "../../../duckdb.ts";
import { folder, millrace, output } from "../../../processes.ts";
import { numberedLines } from "../../../projects.ts";
import { expectEveryWay } from "../../../tables.ts";

test("Parquet as DuckDB writes it keeps every digit", async () => {
  const path = `${folder()}/in.parquet`;
  await query(`COPY (SELECT 9007199254740993 + i AS id, -0.07::DECIMAL(9, 2) AS small, 123456789.123456789012::DECIMAL(38, 18) AS wide,
    0.1::FLOAT AS single, DATE '2024-02-29' AS day, TIMESTAMP '1969-12-31 23:59:59.000001' AS moment, {'n': 5} AS u,
    (13 - i) || '/04/2024' AS typed FROM range(2) t(i)) TO '${path}'`);
  await expectEveryWay(
    { in: readFileSync(path) },
    "tables/group --input in --by day,moment --sum id,small,wide,single,u.n --min id,typed",
    "day,moment,sum_id,sum_small,sum_wide,sum_single,sum_u.n,min_id,min_typed\n" +
      "2024-02-29,1969-12-31T23:59:59.000001,18014398509481987,-0.14,246913578.246913578024,0.2,10,9007199254740993,2024-04-12\n",
  );
});

test("each of Parquet's codecs is read", async () => {
  const cwd = folder();
  for (const codec of ["snappy", "gzip", "brotli", "zstd", "lz4"])
    await query(
      `COPY (SELECT i, i / 2 AS half FROM range(100) t(i)) TO '${cwd}/${codec}' (FORMAT parquet, COMPRESSION ${codec})`,
    );
  expect(await output(millrace(`run tables/group --input ${cwd} --sum i,half`))).toBe("sum_i,sum_half\n24750,12375\n");
});

const COLUMNS = {
  flag: "i % 3 = 0",
  i8: "(i % 256 - 128)::TINYINT",
  i16: "(i * 10 - 30000)::SMALLINT",
  u8: "(i % 256)::UTINYINT",
  u32: "(4294967295 - i)::UINTEGER",
  i64: "CASE WHEN i % 2 = 0 THEN -i ELSE 9223372036854775807 - i END",
  u64: "(18446744073709551615 - i)::UBIGINT",
  f32: "(i / 7 - 9)::FLOAT",
  f64: "CASE i WHEN 1 THEN 'nan'::DOUBLE WHEN 2 THEN '-inf' WHEN 3 THEN -0.0::DOUBLE WHEN 4 THEN 1e300 ELSE i / 7 END",
  d9: "(i / 10 - 3)::DECIMAL(9, 2)",
  d18: "(1234567890123.1 + i)::DECIMAL(18, 5)",
  d38: "(-12345678901234567890.5 * i)::DECIMAL(38, 10)",
  day: "CASE i WHEN 1 THEN 'infinity'::DATE WHEN 2 THEN DATE '0001-01-01' ELSE DATE '1969-01-01' + i::INT END",
  clock: "TIME '23:00:00' + to_microseconds(i * 500)",
  ts: "CASE i WHEN 1 THEN '-infinity'::TIMESTAMP ELSE TIMESTAMP '1969-12-31 23:59:59' + to_microseconds(i * 500) END",
  ms: "(TIMESTAMP '2024-01-01' + to_milliseconds(i))::TIMESTAMP_MS",
  ns: "make_timestamp_ns(1700000000000000000 + i * 250)",
  tz: "TIMESTAMPTZ '2024-01-01 00:00:00+00' + to_microseconds(i * 500)",
  span: "to_months(i::INT) + to_days(2) + to_milliseconds(i * 1001)",
  uid: "md5(i::TEXT)::UUID",
  bytes: "unhex(lpad(hex(i), 4, '0'))",
  words: "['', 'NULL', ' x ', '\\N', 'é\t🙂', '\\s', '12'][1 + i % 7]",
  unique_words: "'w' || i || ['', ' ', 'é', '\\'][1 + i % 4]",
  doc: `['{"a": [1, 2.50]}', '"x"', '7'][1 + i % 3]::JSON`,
};

describe.concurrent.each(["v1", "v2"])("every logical type, in pages of %s", (version) => {
  const cwd = folder({ keys: `id\n${numberedLines(3000, String)}` });
  const columns = Object.entries(COLUMNS).map(([name, sql]) => `CASE WHEN i % 11 <> 10 THEN ${sql} END AS "${name}"`);
  const written = query(
    `COPY (SELECT i AS id, ${columns} FROM range(3000) t(i)) TO '${cwd}/in.parquet' (PARQUET_VERSION ${version})`,
  );
  const expectSame = async (name, picked = "*") => {
    const [ours, theirs] = [name, "in.parquet"].map((file) => `SELECT ${picked} FROM '${cwd}/${file}'`);
    expect(await query(`DESCRIBE ${ours}`)).toEqual(await query(`DESCRIBE ${theirs}`));
    expect(await query(`SELECT COLUMNS(*)::TEXT FROM (${ours}) ORDER BY id`)).toEqual(
      await query(`SELECT COLUMNS(*)::TEXT FROM (${theirs}) ORDER BY id`),
    );
  };
  const run = async (call, mode = "on") =>
    written.then(() => output(millrace(`run ${call}`, { cwd, env: { MILLRACE_FAST_PATHS: mode } })));

  test.each(["on", "off", "forced"])("comes back from a join, with fast paths %s", async (mode) => {
    await run(`tables/join --left in.parquet --right keys --on id -o ${mode}.parquet`, mode);
    await expectSame(`${mode}.parquet`);
  });

  test("also by way of a job's output folder", async () => {
    await run("tables/join --left in.parquet --right keys --on id --output-dir parts");
    await run("tables/join --left parts --right keys --on id --order left -o again.parquet");
    await expectSame("again.parquet");
  });

  test("and as a group's keys", async () => {
    const keys = ["id", ...Object.keys(COLUMNS).filter((name) => !/words|f64/.test(name))];
    await run(`tables/group --input in.parquet --by ${keys} -o keys.parquet`);
    await expectSame("keys.parquet", keys);
  });
});

test("lists, structs and maps are JSON, and a column's own name wins over a path", async () => {
  const cwd = folder({ keys: "id\n1\n" });
  await query(
    `COPY (SELECT 1 AS id, [1.50::DECIMAL(4, 2), NULL] AS l, {'b': 2, 'c': 3} AS a, 7 AS "a.b", MAP {'k': DATE '2024-01-02'} AS m) TO '${cwd}/in.parquet'`,
  );
  const run = (call) => millrace(`run ${call} --format jsonl -q`, { cwd });
  expect(await output(run("tables/join --left in.parquet --right keys --on id"))).toBe(
    '{"id":1,"l":[1.50,null],"a":{"b":2,"c":3},"a.b":7,"m":{"k":"2024-01-02"}}\n',
  );
  expect(await run("tables/group --input in.parquet --by a.b,a.c,a.x")).toMatchObject({
    stdout: '{"a.b":7,"a.c":3,"a.x":null}\n',
    stderr: expect.stringContaining("no field a.x"),
  });
});

test("files that differ in their columns and types", async () => {
  const cwd = folder({ "in/_SUCCESS": "" });
  await query(`COPY (SELECT 1 AS id, 10 AS v) TO '${cwd}/in/1.parquet'`);
  await query(`COPY (SELECT 5000000000 AS id, 'x' AS tag, '-inf'::DOUBLE AS v) TO '${cwd}/in/2.parquet'`);
  const { stderr } = await millrace("run tables/group --input in --by id,tag --max v -o out.parquet", { cwd });
  expect(stderr).toContain("A file has no column tag");
  expect(await query(`SELECT typeof(id), * FROM '${cwd}/out.parquet'`)).toEqual([
    ["BIGINT", "1", null, 10],
    ["BIGINT", "5000000000", "x", "-Infinity"],
  ]);
  expect(await output(millrace("run tables/group --input in --min v --max v", { cwd }))).toBe(
    "min_v,max_v\n-Infinity,10\n",
  );
});

test("each cell of a VARIANT keeps its own type", async () => {
  const cwd = folder({ keys: "id\n1\n2\n3\n" });
  await query(
    `COPY (FROM (VALUES (1, 5::VARIANT), (2, '5'::VARIANT), (3, [true]::VARIANT)) t(id, v)) TO '${cwd}/in.parquet'`,
  );
  expect(await output(millrace("run tables/join --left in.parquet --right keys --on id --format jsonl", { cwd }))).toBe(
    '{"id":1,"v":5}\n{"id":2,"v":"5"}\n{"id":3,"v":[true]}\n',
  );
});
