import { isUtf8 } from "node:buffer";
import type { NativeBuffer } from "../../lines/codec/line-buffer.ts";
import { FormatError } from "../../values/errors.ts";

// Windows-1252 is Latin-1 but for bytes 0x80 to 0x9F. Some Node releases leave those out of their own decoder.
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** Long runs of high bytes, bytes that Windows-1252 does not assign, and Shift JIS katakana. */
const ANOTHER_CODE_PAGE = /[\x80-\xff]{4}|[\x81\x8d\x8f\x90\x9d]|\x83.\x83/;

/** Accents and punctuation in UTF-8. They keep their meaning in a cell that also has a stray byte. */
const UTF8_LATIN = /([\xc2\xc3][\x80-\xbf]|\xe2\x80[\x80-\xbf])/;

export function fromWindows1252(latin1: string): string {
  return latin1.replace(/[\x80-\x9f]/g, (unit) => WINDOWS_1252[unit.charCodeAt(0) - 0x80]);
}

/** UTF-16, by its byte-order mark or by the NUL in every other byte of Latin text. */
export function wideEncodingOf(head: Buffer): "utf-16le" | "utf-16be" | undefined {
  if (head[0] === 0xff && head[1] === 0xfe) return "utf-16le";
  if (head[0] === 0xfe && head[1] === 0xff) return "utf-16be";
  const start = head.toString("latin1", 0, 8);
  if (/^(?:[^\0]\0){4}/.test(start)) return "utf-16le";
  return /^(?:\0[^\0]){4}/.test(start) ? "utf-16be" : undefined;
}

/**
 * Decodes cells. Each is judged alone, as UTF-8 if it is valid and else as Windows-1252, so every split agrees
 * even when a file's first accent comes a gigabyte in.
 */
export class CellDecoder {
  usedWindows1252 = false;

  /** `declared` is true when the user named the encoding, which rules out a guess. */
  constructor(private readonly declared: boolean) {}

  decode(bytes: Buffer, start: number, end: number): string {
    const text = (bytes as NativeBuffer).utf8Slice(start, Math.max(start, end));
    if (!text.includes("\uFFFD") || isUtf8(bytes.subarray(start, end))) return text;
    const latin1 = bytes.toString("latin1", start, end);
    const pieces = latin1.split(UTF8_LATIN);
    if (
      this.declared ||
      pieces.some((piece, i) => i % 2 === 0 && ANOTHER_CODE_PAGE.test(piece)) ||
      /[\x80-\xff]{7}/.test(latin1)
    ) {
      const tried = this.declared ? "not UTF-8" : "neither UTF-8 nor Windows-1252";
      throw new FormatError(`the text is ${tried}. Name its encoding, as in --encoding windows-1251 or shift_jis.`);
    }
    this.usedWindows1252 = true;
    return pieces
      .map((piece, i) => (i % 2 === 0 ? fromWindows1252(piece) : Buffer.from(piece, "latin1").toString()))
      .join("");
  }
}

/** For text that is only shown or looked over, and must never fail. */
export function decodeLeniently(bytes: Buffer, start: number, end: number): string {
  const slice = bytes.subarray(start, end);
  return isUtf8(slice) ? slice.toString() : fromWindows1252(slice.toString("latin1"));
}
