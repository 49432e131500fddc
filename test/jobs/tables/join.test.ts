import { describe, expect, test } from "vitest";
import { Random } from "../../../scripts/dev/samples/random.ts";
import { query } from "../../duckdb.ts";
import { bash, CLI, folder, millrace, output, read, rowsOf } from "../../processes.ts";
import { numberedLines } from "../../projects.ts";
import { expectEveryWay } from "../../tables.ts";

test.each(["--left few --right many", "--left many --right few"])(
  "one key's 400,000 rows pass in a small heap: %s",
  async (sides) => {
    const cwd = folder({
      few: "k,a\n1,x\n1,y\n",
      many: `k,b\n${numberedLines(400_000, (i) => `1,${i}${"-".repeat(100)}`)}`,
    });
    const env = { NODE_OPTIONS: "--max-old-space-size=56" };
    const lines = await output(bash(`node ${CLI} run tables/join ${sides} --on k | uniq | wc -l`, { cwd, env }));
    expect(Number(lines)).toBe(800_001);
  },
);

describe.concurrent.each(["inner", "left", "right", "full"])("--order left --type %s", (type) => {
  const random = new Random(19);
  const key = () => random.pick(["a", "b", "é", "c d", "", `k${random.below(12)}`]);
  const left = Array.from({ length: 60 }, (_, i) => [`${random.below(100)}-${i}`, key()]);
  const right = Array.from({ length: 14 }, (_, i) => [i < 3 ? `only ${3 - i}` : key(), `w${random.below(50)}`]);
  const isMatch = (row, other) => row[1] !== "" && row[1] === other[0];
  const pairs = left.flatMap((row) => {
    const found = right
      .filter((other) => isMatch(row, other))
      .map(([, w]) => w)
      .sort();
    return (found.length === 0 && /left|full/.test(type) ? [""] : found).map((w) => `${row},${w}\n`);
  });
  const unmatched = right.filter((other) => /right|full/.test(type) && !left.some((row) => isMatch(row, other)));
  const expected = `n,k,w\n${[
    ...pairs,
    ...unmatched
      .map((row) => row.join("\t"))
      .sort()
      .map((row) => `,${row.replace("\t", ",")}\n`),
  ].join("")}`;
  const files = {
    "l/1": `n,k\n${left.slice(0, 45).join("\n")}`,
    "l/2": `n,k\n${left.slice(45).join("\n")}`,
    r: `k,w\n${right.join("\n")}\n`,
  };
  const call = `tables/join --left l --right r --on k --order left --type ${type}`;

  test("with the right side held", () => expectEveryWay(files, call, expected));

  test("with one too large for that, as blank lines make it seem", async () => {
    const padded = { ...files, r: files.r + "\n".repeat(1_500_000) };
    expect(await output(millrace(`explain ${call}`, { cwd: folder(padded) }))).not.toContain("join-held");
    await expectEveryWay(padded, call, expected);
  });
});

test.concurrent.each(["inner", "left", "full"])(
  "a %s join in key order is the same with its right side held",
  async (type) => {
    const random = new Random(27);
    const key = () => random.pick(["a", "a b", "é", '"t\tab"', "", `k${random.below(12)}`]);
    const side = (name, rows) => `k,${name}\n${numberedLines(rows, () => `${key()},${random.below(9)}`)}`;
    const files = { l: side("v", 70), r: side("w", 12) };
    const call = `tables/join --left l --right r --on k --type ${type}`;
    const cwd = folder(files);
    const plan = await output(millrace(`explain ${call} --broadcast yes`, { cwd }));
    expect(plan.includes("join-held")).toBe(type !== "full");
    await expectEveryWay(
      files,
      `${call} --broadcast yes`,
      await output(millrace(`run ${call} --broadcast no`, { cwd })),
    );
    for (const wanted of ["yes", "no"])
      await output(millrace(`run ${call} --broadcast ${wanted} --reducers 2 --output-dir ${wanted}`, { cwd }));
    for (const part of ["part-00000", "part-00001"])
      expect(read(cwd, `yes/${part}`).match(/.+/g).sort()).toEqual(read(cwd, `no/${part}`).match(/.+/g).sort());
  },
);

test("a small right side is held if the left is large", async () => {
  const cwd = folder({ small: "k\n1\n", large: `k\n${"1234567\n".repeat(1_200_000)}` });
  const isHeld = async (left) =>
    (await output(millrace(`explain tables/join --left ${left} --right small --on k`, { cwd }))).includes("join-held");
  expect([await isHeld("small"), await isHeld("large")]).toEqual([false, true]);
});

test("--order left writes any format to a file", async () => {
  const cwd = folder({ l: "k,a\n2,=x\n1,y\n", r: "k\n1\n2\n" });
  const call = "run tables/join --left l --right r --on k --order left --split-size 5 -o";
  expect((await millrace(`${call} o.csv`, { cwd })).stderr).toMatch(/1 cell .*wrote 2 rows/s);
  await output(millrace(`${call} o.jsonl`, { cwd }));
  await output(bash(`node ${CLI} ${call} o.tsv.gz && gunzip o.tsv.gz`, { cwd }));
  expect(["o.csv", "o.tsv", "o.jsonl"].map((name) => read(cwd, name))).toEqual([
    "k,a\n2,=x\n1,y\n",
    "k\ta\n2\t=x\n1\ty\n",
    '{"k":"2","a":"=x"}\n{"k":"1","a":"y"}\n',
  ]);
});

test("an empty file as the right side", () =>
  expectEveryWay({ l: "k\n1\n", r: "" }, "tables/join --left l --right r --on k --type full --order left", "k\n1\n"));

describe.concurrent("cells of JSON", () => {
  const lines = [
    '{"id":1,"n":1.0,"t":"NULL","mixed":1,"zip":"007","deep":{"a":[1e3,"x"]},"ok":true}',
    '{"id":2,"n":12345678901234567890,"t":"","mixed":"1","zip":"12","deep":null,"ok":false}',
    '{"id":3,"n":-Infinity,"t":" é\\t","mixed":[],"zip":5,"deep":[NaN],"ok":null}',
  ];
  const files = { l: `${lines.join("\n")}\n`, r: "id\n1\n2\n3\n" };

  test.each(["key", "left"])("keep their types in JSON Lines, by --order %s", (order) =>
    expectEveryWay(files, `tables/join --left l --right r --on id --order ${order} --format jsonl`, files.l),
  );

  test("are plain text in CSV", () =>
    expectEveryWay(
      files,
      "tables/join --left l --right r --on id",
      'id,n,t,mixed,zip,deep,ok\n1,1.0,NULL,1,007,"{""a"":[1e3,""x""]}",true\n2,12345678901234567890,,1,12,,false\n3,-Infinity, é\t,[],5,[NaN],\n',
    ));

  test("are text in Parquet where a column mixes types", async () => {
    const cwd = folder(files);
    await output(millrace("run tables/join --left l --right r --on id -o out.parquet", { cwd }));
    expect(await query(`SELECT typeof(id), t, mixed, zip, typeof(deep), ok FROM '${cwd}/out.parquet'`)).toEqual([
      ["BIGINT", "NULL", "1", "007", "JSON", true],
      ["BIGINT", "", "1", "12", "JSON", false],
      ["BIGINT", " é\t", "[]", "5", "JSON", null],
    ]);
  });

  test("a right row with no match shows its key beside a nested one", () =>
    expectEveryWay(
      { l: '{"u":{"id":1}}\n', r: "id,name\n7,bo\n" },
      "tables/join --left l --right r --on u.id=id --type right",
      "u,id,name\n,7,bo\n",
    ));
});

test.concurrent.each(["price", "seen"])("a stored %s matches however a CSV spells it", async (key) => {
  const cwd = folder({
    r: "price,seen\n10.10,2024-01-02 03:04:05.5\n10.1,2024-01-02T03:04:05.500\n10.100,2024-01-02T04:04:05.5+01:00\n101,2024-01-02 03:04:05\n",
  });
  await query(
    `COPY (SELECT 10.10::DECIMAL(9, 2) AS price, TIMESTAMP '2024-01-02 03:04:05.5' AS seen) TO '${cwd}/l.parquet'`,
  );
  for (const order of ["key", "left"]) {
    const rows = rowsOf(
      await output(millrace(`run tables/join --left l.parquet --right r --on ${key} --order ${order}`, { cwd })),
    );
    expect(rows.map(([price, seen]) => `${price} ${seen}`)).toEqual(new Array(3).fill("10.10 2024-01-02T03:04:05.5"));
  }
});

test.concurrent.each(["--order key --reducers 3", "--order left --type full"])(
  "a join that matches nothing says so: %s",
  async (flags) => {
    const cwd = folder({ l: "id\n1.0\n2.0\n", r: "id\n1\n2\n", some: "id\n0\n2.0\n" });
    const said = async (right) =>
      (await millrace(`run tables/join --left l --right ${right} --on id -q ${flags}`, { cwd })).stderr;
    expect(await said("r")).toMatch(/a left key is "1.0", and a right one "1"/);
    expect(await said("some")).toBe("");
  },
);

test("a key that stands on another line than the header is shown there", () =>
  expectEveryWay(
    { l: "north,south\nid,v\n1,2\n", r: "id\n1\n" },
    "tables/join --left l --right r --on id",
    /2: id,v\n.*--header-line 2/,
  ));
