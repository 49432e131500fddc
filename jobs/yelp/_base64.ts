import { isAscii, isUtf8 } from "node:buffer";
import { BadRow } from "../../lib/index.ts";

let scratch = Buffer.allocUnsafeSlow(16 * 1024);

/** Decodes into `scratch`, and returns the number of bytes. */
function decode(text: string): number {
  if (text.length > scratch.length) scratch = Buffer.allocUnsafeSlow(text.length);
  const length = scratch.write(text, "base64");
  // Node skips what it does not understand, which shows in the length. That is far quicker to check than a pattern.
  const padding = text.endsWith("==") ? 2 : text.endsWith("=") ? 1 : 0;
  if (length === text.length * 0.75 - padding && !text.includes("-") && !text.includes("_") && !/[^\0-\xff]/.test(text))
    return length;
  const unwrapped = text.replace(/[\r\n]/g, "");
  if (unwrapped.length % 4 === 0 && /^[A-Za-z0-9+/]*={0,2}$/.test(unwrapped)) return length;
  throw new BadRow("not base64");
}

/** Every byte of UTF-8 begins a code point, except those of the form 10xxxxxx. */
function codePoints(length: number): number {
  const bytes = new Uint8Array(scratch.buffer, 0, length);
  if (isAscii(bytes)) return length;
  if (!isUtf8(bytes)) throw new BadRow("not the base64 of UTF-8 text");
  let count = 0;
  for (let i = 0; i < length; i++) if (bytes[i] >> 6 !== 2) count++;
  return count;
}

export function textOfBase64(base64: string): string {
  const length = decode(base64);
  return scratch.toString(codePoints(length) === length ? "latin1" : "utf8", 0, length);
}

export function codePointsOfBase64(base64: string): number {
  return codePoints(decode(base64));
}
