import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { bash, CLI, folder, millrace, output, read, sample } from "../../../processes.ts";
import { numberedLines } from "../../../projects.ts";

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

  test("is written when stdout closes early, and is well-formed for any name", async () => {
    const name = "a\x02'\\\"<&\uffff";
    const cwd = folder({ in: `"${name.replace('"', '""')}"\n${numberedLines(30_000, (i) => `key ${i}`)}` });
    await output(
      bash(`node ${CLI} run tables/group --input in --by "$NAME" --count --plot p.svg | head -1`, {
        cwd,
        env: { NAME: name },
      }),
    );
    expect(read(cwd, "p.svg")).toMatch(/^<svg[^\0-\x08\uffff]*&lt;&amp;[^\0-\x08\uffff]*<\/svg>\n$/);
  });

  test("keeps the user's text as text", async () => {
    const svg = await plot("tables/group --input - --by name --count", { input: "name,n\n<script>x</script>,1\n" });
    expect(svg).toContain("&lt;script&gt;");
    expect(svg).not.toContain("<script>");
  });
});
