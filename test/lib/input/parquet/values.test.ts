import { readFileSync } from "node:fs";
import { DuckDBInstance } from "@duckdb/node-api";
import { expect, test } from "vitest";
import { folder, millrace, output } from "../../../processes.ts";
import { expectEveryWay } from "../../../tables.ts";

test("Parquet as DuckDB writes it keeps every digit", async () => {
  const path = `${folder()}/in.parquet`;
  const connection = await (await DuckDBInstance.create()).connect();
  await connection.run(`COPY (SELECT 9007199254740993 + i AS id, -0.07::DECIMAL(9, 2) AS small, 123456789.123456789012::DECIMAL(38, 18) AS wide,
    0.1::FLOAT AS single, DATE '2024-02-29' AS day, TIMESTAMP '1969-12-31 23:59:59.000001' AS moment, {'n': 5} AS u,
    (13 - i) || '/04/2024' AS typed FROM range(2) t(i)) TO '${path}'`);
  await expectEveryWay(
    { in: readFileSync(path) },
    "tables/group --input in --by day,moment --sum id,small,wide,single,u.n --min id,typed",
    "day,moment,sum_id,sum_small,sum_wide,sum_single,sum_u.n,min_id,min_typed\n" +
      "2024-02-29,1969-12-31T23:59:59.000001Z,18014398509481987,-0.14,246913578.246913578024,0.2,10,9007199254740993,2024-04-12\n",
  );
});

test("each of Parquet's codecs is read", async () => {
  const cwd = folder();
  const connection = await (await DuckDBInstance.create()).connect();
  for (const codec of ["snappy", "gzip", "brotli", "zstd", "lz4"])
    await connection.run(
      `COPY (SELECT i, i / 2 AS half FROM range(100) t(i)) TO '${cwd}/${codec}' (FORMAT parquet, COMPRESSION ${codec})`,
    );
  expect(await output(millrace(`run tables/group --input ${cwd} --sum i,half`))).toBe("sum_i,sum_half\n24750,12375\n");
});
