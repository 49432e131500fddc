import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { encodingNamed, toUtf8 } from "../../../../lib/input/bytes/recode.ts";
import { chunksOf, iterableSource } from "../../../../lib/input/bytes/source.ts";

async function recoded(label, ...pieces) {
  const source = iterableSource(
    (async function* () {
      yield* pieces;
    })(),
  );
  const chunks = [];
  for await (const chunk of chunksOf(toUtf8(source, encodingNamed(label)))) chunks.push(chunk);
  return Buffer.concat(chunks).toString();
}

const iconv = (from, to, input) => spawnSync("iconv", ["-c", "-f", from, "-t", to], { input }).stdout;
const ALL = Array.from({ length: 0xd800 }, (_, code) =>
  code >= 0x80 && code < 0xa0 ? "" : String.fromCharCode(code),
).join("");

// Other systems' iconv have other tables.
test
  .skipIf(process.platform !== "linux")
  .each([
    ..."cp949 cp932 cp936 cp950 gb18030 cp866 cp874 koi8-r koi8-u".split(" "),
    ...[0, 1, 2, 3, 4, 6, 7].map((n) => `windows-125${n}`),
    ...[2, 3, 4, 5, 6, 7, 8, 10, 13, 14, 15].map((n) => `iso-8859-${n}`),
  ])("all that iconv writes as %s is read as iconv reads it", async (label) => {
  const bytes = iconv(
    "utf-8",
    label,
    label === "cp950" ? ALL.replace(/[\u0400-\u04ff\u2460-\u247f\u3040-\u30ff]/g, "") : ALL,
  );
  expect(bytes.length).toBeGreaterThan(160);
  expect(await recoded(label, bytes.subarray(0, 1001), bytes.subarray(1001))).toBe(
    iconv(label, "utf-8", bytes).toString(),
  );
});

test("what cannot be read rightly is refused", async () => {
  expect(() => encodingNamed("big5-hkscs")).toThrow("iconv");
  for (const [label, hex] of [
    ["big5", "8740"],
    ["cp949", "6181"],
    ["cp949", "8130"],
    ["shift_jis", "6183"],
  ])
    await expect(recoded(label, Buffer.from(hex, "hex"))).rejects.toThrow("is not valid");
});
