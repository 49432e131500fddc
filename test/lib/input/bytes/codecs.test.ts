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
  deflate: [deflateSync("x\n1\n"), deflateSync("2\n")],
};

test.concurrent.each(Object.keys(MEMBERS))("%s is read to its last member, and refused when cut off", async (name) => {
  const whole = Buffer.concat(MEMBERS[name]);
  const sum = (input) => millrace("run tables/group --input - --sum x", { input });
  expect(await output(sum(whole))).toBe("sum_x\n3\n");
  for (const lost of [1, 5, MEMBERS[name].at(-1).length - 4]) {
    expect((await sum(whole.subarray(0, -lost))).stderr).toContain(`the ${name} data is truncated`);
  }
});

const sumOf = (...pieces) =>
  millrace("run tables/group --input - --count --sum x", {
    input: Buffer.concat(pieces.map((piece) => Buffer.from(piece))),
  });

test.concurrent.each([gzipSync, deflateSync])("what follows a member of %o is read or reported", async (pack) => {
  const [first, second] = [pack(`x\n${"1\n".repeat(200_000)}`, { level: 0 }), pack("2\n", { level: 9 })];
  expect(await output(sumOf(first, Buffer.alloc(70_000), second, second, Buffer.alloc(9)))).toBe(
    "count,sum_x\n200002,200004\n",
  );
  for (const padding of [0, 3])
    expect((await sumOf(first, Buffer.alloc(padding), "3\n4\n5\n")).stderr).toContain("other bytes after its end");
});

test.concurrent.each([1, 5, 9])("zlib is known at level %i, and with any window", async (level) => {
  for (const windowBits of [9, 15])
    expect(await output(sumOf(deflateSync("x\n7\n", { level, windowBits })))).toBe("count,sum_x\n1,7\n");
});

test.concurrent.each(["x^2", "HK", "hb", "(S", "ORCID"])("a text that begins with %s stays text", async (name) => {
  expect(await output(sumOf(`${name},x\n1,2\n`))).toBe("count,sum_x\n1,2\n");
});

const sized = (size) => Buffer.from(size.toString(16).padStart(8, "0"), "hex");
// "x\n1\n" as literals, and then "22\n22\n22\n3\n" with one match, written by hand from the two specifications.
const CHUNKS = {
  Snappy: ["040c780a310a", "0b0832320a0903" + "04330a"],
  LZ4: ["40780a310a", "3232320a0300" + "20330a"],
};

test.concurrent.each(Object.keys(CHUNKS))("%s is read in Hadoop's blocks, of one chunk or several", async (name) => {
  const [first, second] = CHUNKS[name].map((hex) => Buffer.concat([sized(hex.length / 2), Buffer.from(hex, "hex")]));
  expect(await output(sumOf(sized(15), first, second, sized(11), second, sized(0)))).toBe("count,sum_x\n9,139\n");
  expect((await sumOf(sized(15), first)).stderr).toContain(`the ${name} data is truncated`);
});

test.concurrent.each([
  ["ORC\x0a\x03\x00\x00", "an ORC file"],
  ["Obj\x01\x04\x14avro.codec", "an Avro file"],
  ["SEQ\x06\x19org.apache", "SequenceFile"],
])("%j is refused by name", async (head, name) => expect((await sumOf(head)).stderr).toContain(name));

test("a compressed ending is honoured or refused", async () => {
  for (const flag of ["-o x.csv.zst", "-o x.BZ2", "--rejects x.gz"])
    expect(await millrace(`run tables/group ${flag}`)).toMatchObject({
      exitCode: 2,
      stderr: expect.stringContaining("cannot compress"),
    });
});
