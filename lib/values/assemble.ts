import { readFileSync } from "node:fs";

/** WebAssembly from its text. The build replaces each `*.wasm.ts` module that calls this with one that holds the bytes. */
export async function assemble(source: URL): Promise<Uint8Array<ArrayBuffer>> {
  // The assembler is WebAssembly itself. Without that, the callers fall back on their plain versions.
  if (typeof WebAssembly === "undefined") return new Uint8Array(0);
  const { default: loadWabt } = await import("wabt");
  const module = (await loadWabt()).parseWat(source.pathname, readFileSync(source, "utf8"), { simd: true });
  return new Uint8Array(module.toBinary({}).buffer);
}
