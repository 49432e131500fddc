import { deflateSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { millrace, output } from "../../../processes.ts";

// "x\n1\n" and then "2\n", each packed alone by the bzip2 and zstd commands.
const MEMBERS = {
  bzip2: [
    "QlpoOTFBWSZTWc3qxoAAAAHIgAAQIAAAQCAAMMwMeoJxdyRThQkM3qxoAA==",
    "QlpoOTFBWSZTWUDCfm4AAADIAAAQEAAgACEAgrF3JFOFCQQMJ+bg",
  ].map((text) => Buffer.from(text, "base64")),
  zstd: ["KLUv/QRYIQAAeAoxCrbmsB4=", "KLUv/QRYEQAAMgo6zQ0x"].map((text) => Buffer.from(text, "base64")),
  gzip: [gzipSync("x\n1\n"), gzipSync("2\n")],
  deflate: [deflateSync("x\n1\n2\n")],
};

test.concurrent.each(Object.keys(MEMBERS))("%s is read to its last member, and refused when cut off", async (name) => {
  const whole = Buffer.concat(MEMBERS[name]);
  const sum = (input) => millrace("run tables/group --input - --sum x", { input });
  expect(await output(sum(whole))).toBe("sum_x\n3\n");
  for (const lost of [1, 5, MEMBERS[name].at(-1).length - 4]) {
    expect((await sum(whole.subarray(0, -lost))).stderr).toContain(`the ${name} data is truncated`);
  }
});
