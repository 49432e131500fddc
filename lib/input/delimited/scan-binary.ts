import { readFileSync } from "node:fs";

/** Assembles scan.wat. The build replaces this module with one that holds the bytes. */
export async function scanBinary(): Promise<Uint8Array<ArrayBuffer>> {
  const { default: loadWabt } = await import("wabt");
  const source = readFileSync(new URL("scan.wat", import.meta.url), "utf8");
  return new Uint8Array((await loadWabt()).parseWat("scan.wat", source, { simd: true }).toBinary({}).buffer);
}
