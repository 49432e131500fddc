import { describe, expect, test } from "vitest";
import { PlainZstd } from "../../../../lib/input/bytes/zstd-plain.ts";
import { referenceZstd, zstdError, zstdModule } from "../../../../lib/input/bytes/zstd-reference.ts";
import { millrace } from "../../../processes.ts";

// From the zstd command: the numbers from 1 to 40, a line each, with a checksum.
const FRAME = Buffer.from(
  "KLUv/QRY1QEA8oYNC6DFDU92i8R/4x4Chxw66NWpT5fezr4ePXDAixMfLrycfDx42GDXpj1bdjf3duwwuKZnufMFAJky//M=",
  "base64",
);
const TEXT = Array.from({ length: 40 }, (_, i) => `${i + 1}\n`).join("");
const SKIPPABLE = Buffer.from("502a4d1802000000abcd", "hex");
const changed = (at, byte) => Buffer.from(FRAME).fill(byte, at, at + 1);

describe.each([
  ["reference", () => referenceZstd(zstdModule(), zstdError)],
  ["plain", () => new PlainZstd()],
])("%s", (_, newDecoder) => {
  const unpack = (bytes, step = bytes.length) => {
    const decoder = newDecoder();
    let text = "";
    for (let at = 0; at < bytes.length; at += step)
      for (const piece of decoder.push(bytes.subarray(at, at + step))) text += Buffer.from(piece);
    return decoder.isWhole ? text : "cut off";
  };

  test.each([1, 7, 1000])("reads every frame, %i bytes at a time", (step) => {
    expect(unpack(Buffer.concat([FRAME, SKIPPABLE, FRAME, Buffer.of(10)]), step)).toBe(TEXT + TEXT);
    expect(unpack(FRAME.subarray(0, -1), step)).toBe("cut off");
  });

  test("checks the checksum", () => {
    expect(() => unpack(changed(FRAME.length - 1, FRAME.at(-1) ^ 1))).toThrow();
  });

  test("refuses a window of a gigabyte as that", () => {
    expect(() => unpack(changed(5, 20 << 3))).toThrow("window is larger");
  });
});

test.each(["on", "forced"])("a job says which it was, with the thread %s", async (mode) => {
  const env = { MILLRACE_FAST_PATHS: `zstdThread=${mode}` };
  const said = async (input) => (await millrace("run tables/group --input - --count", { input, env })).stderr;
  expect(await said(Buffer.concat(new Array(3000).fill(FRAME)))).toContain("read 119,999 rows");
  expect(await said(FRAME.subarray(0, -1))).toContain("the zstd data is truncated");
  expect(await said(changed(5, 20 << 3))).toContain("zstd -d --long=31");
  expect(await said(changed(FRAME.length - 1, FRAME.at(-1) ^ 1))).toContain("the zstd data is damaged");
});
