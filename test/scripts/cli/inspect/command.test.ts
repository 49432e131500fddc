import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { bash, CLI, folder, millrace, output } from "../../../processes.ts";

test("inspect shows the format, the guesses and their flags", async () => {
  const cwd = folder({ "day=1/a.csv.gz": gzipSync("# notes\n;price;when\n0;1,5;01/02/2024\n1;NA;03/02/2024\n") });
  const shown = await output(millrace("inspect day=1/a.csv.gz", { cwd }));
  for (const line of [
    /kind +delimited text, compressed with gzip/,
    /delimiter +semicolon +a guess; --delimiter/,
    /header +line 2/,
    /column_1 +number +0 +1/,
    /price +number, decimal comma +1,5 +NA/,
    /when +date or time; 01\/02\/2024 can be read two ways.*--date-order/,
    /day +one value for the whole file +1/,
  ])
    expect(shown).toMatch(line);
});

test("it reads only the head, and goes on past a file that it cannot read", async () => {
  expect(await output(bash(`{ echo x; yes 1 || true; } | node ${CLI} inspect -`))).toMatch(/x +number +1/);
  const result = await millrace("inspect a b", { cwd: folder({ a: "%PDF-1.4", b: '{"id":12345678901234567891}' }) });
  expect(result).toMatchObject({ exitCode: 1, stdout: expect.stringMatching(/a PDF.*12345678901234567891/s) });
});
