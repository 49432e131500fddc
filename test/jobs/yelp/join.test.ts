import { join } from "node:path";
import { expect, test } from "vitest";
import { folder, millrace, output, ROOT } from "../../processes.ts";

const yelp = join(ROOT, "test/golden/yelp");
const joining = [
  "run",
  "yelp/join",
  "--reviews",
  join(yelp, "reviews.tsv"),
  "--businesses",
  join(yelp, "businesses.tsv"),
];

test.each([
  ["-o", "saved.csv"],
  ["-o", "saved.tsv"],
  ["-o", "saved.jsonl"],
  ["-o", "saved.csv.gz"],
  ["--output-dir", "saved"],
])("yelp/join saved with %s %s is read back, with its line breaks and tabs", async (flag, name) => {
  const cwd = folder();
  await output(millrace([...joining, "--reducers", "3", flag, name], { cwd }));
  const again = (job) => output(millrace(`run yelp/${job} --reviews ${name} --split-size 200`, { cwd }));
  expect(await again("review-length")).toBe("reviews,mean_characters\n5,5.400000\n");
  expect(await again("top-reviewers")).toBe("user_id,reviews\nu1,3\nu2,1\nu3,1\n");
});

test("no result depends on the machine's zone or locale", async () => {
  const env = { TZ: "Pacific/Kiritimati", LC_ALL: "tr_TR.UTF-8", LANG: "tr_TR.UTF-8" };
  expect(await output(millrace(joining, { env }))).toBe(await output(millrace(joining, { env: { TZ: "UTC" } })));
});

test("times follow a zone's clocks to the second on the day that they change", async () => {
  const reviews =
    "review_id\tuser_id\tbusiness_id\treview_text\treview_date\nr\tu\tb\tYQ==\t1711846799\nr\tu\tb\tYQ==\t1711846800\n";
  const span = await output(millrace("run yelp/review-span --reviews - --timezone Europe/Oslo", { input: reviews }));
  expect(span).toBe("first_review,last_review\n2024-03-31 01:59:59,2024-03-31 03:00:00\n");
});

test("invalid base64 is a bad row only for the jobs that read the text", async () => {
  const input = `review_id\tuser_id\tbusiness_id\treview_text\treview_date\n${["YQ==", "YWI=", "YWJj", "not base64!", "/w=="].map((text, i) => `r\tu${i}\tb\t${text}\t1\n`).join("")}`;
  expect(await output(millrace("run yelp/distinct-users --reviews -", { input }))).toBe("users\n5\n");
  expect(await millrace("run yelp/review-length --reviews -", { input })).toMatchObject({
    stdout: "reviews,mean_characters\n3,2.000000\n",
    stderr: expect.stringMatching(/stdin:5: column review_text: "not base64!": not base64\n.*stdin:6: .*UTF-8/),
  });
});

test("yelp/top-reviewers lists twenty by default", async () => {
  expect((await output(millrace("run yelp/top-reviewers"))).split("\n")).toHaveLength(22);
});
