// Zstandard's reference decoder, as the package zstddec embeds it. That package's own wrapper passes over the decoder's
// errors, and needs all its input at once, so only the WebAssembly is taken.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

const source = readFileSync(createRequire(import.meta.url).resolve("zstddec/stream"), "latin1");
const [base64] = /(?<=")AGFzbQ[^"]+/.exec(source) ?? [];
if (base64 === undefined) throw new Error("zstddec no longer embeds its WebAssembly as base64.");

export default new Uint8Array(Buffer.from(base64, "base64"));
