import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { bash, CLI, folder, millrace, output, read, sample } from "../../processes.ts";
import { numberedLines } from "../../projects.ts";

const input = 'name,n\n=1+1,-2\n"Zoë\x1b[2J",3\n';
const CALL = "run tables/group --input - --by name --sum n";

test.each([
  ["csv", "name,sum_n\n=1+1,-2\nZoë\x1b[2J,3\n"],
  ["tsv", "name\tsum_n\n=1+1\t-2\nZoë\x1b[2J\t3\n"],
  ["jsonl", '{"name":"=1+1","sum_n":-2}\n{"name":"Zoë\\u001b[2J","sum_n":3}\n'],
  ["excel", "\uFEFFname,sum_n\r\n'=1+1,-2\r\nZoë\x1b[2J,3\r\n"],
  ["table", "name        sum_n\n──────────  ─────\n=1+1           -2\nZoë\\x1b[2J      3\n"],
])("--format %s", async (format, expected) => {
  const cwd = folder();
  await output(millrace(`${CALL} --format ${format} -o out`, { input, cwd }));
  expect(read(cwd, "out")).toBe(expected);
});

test("plain CSV in a file warns of a cell that a spreadsheet would run", async () => {
  expect((await millrace(`${CALL} -o out.csv`, { input, cwd: folder() })).stderr).toMatch(
    /1 cell .* formula.*--format excel/,
  );
});

test("`| head` ends a run quietly", async () => {
  const cwd = folder({ points: numberedLines(100_000, (i) => `${i},0`) });
  const result = await bash(`node ${CLI} run spatial/range --points points --rect 0,0,1e9,0 | head -1`, { cwd });
  expect(result).toMatchObject({ exitCode: 0, stdout: "x,y\n", stderr: "" });
});

describe.concurrent("--plot", () => {
  const plot = async (call, options = {}) => {
    const path = join(folder(), "plot.svg");
    await output(millrace(`run ${call} --plot ${path}`, options));
    return read(path);
  };

  test.each([
    ["sales/revenue --date-format dd/MM/yyyy", "line", /report date: 2 Jun 2022; revenue: \d+; category: Blouse/],
    ["stocks/sector-trends", "line", /sector: ENERGY/],
    ["yelp/reviews-per-year", "rect", /year: 2009; reviews: 17/],
    [`yelp/top-categories --businesses ${sample("yelp/businesses.tsv")}`, "rect", /1\. Restaurants/],
    ["yelp/postal-centroids", "symbol", /latitude: 42\.\d+/],
  ])("draws %s", async (call, mark, label) => {
    const svg = await plot(call);
    expect(svg).toContain(`mark-${mark} role-mark`);
    expect(svg).toMatch(label);
  });

  test("thins a large result, and says so", async () => {
    const svg = await plot("spatial/range --points - --rect 0,0,1e9,1e9", {
      input: numberedLines(30_000, (i) => `${i},${i % 97}`),
    });
    expect(svg).toContain("Thinned to an even sample of 3,750 rows of 30,000 rows");
  });

  test("keeps the user's text as text", async () => {
    const svg = await plot("tables/group --input - --by name --count", { input: "name,n\n<script>x</script>,1\n" });
    expect(svg).toContain("&lt;script&gt;");
    expect(svg).not.toContain("<script>");
  });
});
