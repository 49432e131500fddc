import { finite, POWERS_OF_TEN, plainDecimal } from "../../values/decimal.ts";
import { digitsOf } from "../../values/fraction.ts";
import { wrongValue } from "../../values/misuse.ts";
import { escapeField } from "./escape.ts";
import { sortable } from "./sortable.ts";

/** Up to this length a loop copies a string more quickly than a call into Node does. */
const SHORT = 24;
/** Kept free beyond what is asked for, so that a separator needs no check, and words may be copied past an end. */
const SLACK = 16;

/** Node's own methods behind `write` and `toString`, which skip those two's handling of arguments. */
export interface NativeBuffer extends Buffer {
  latin1Write(text: string, at: number): number;
  utf8Write(text: string, at: number): number;
  latin1Slice(start: number, end: number): string;
  utf8Slice(start: number, end: number): string;
}

/** Encodes fields straight into bytes, so that no string is made for a line. It grows as needed. */
export class LineBuffer {
  bytes: NativeBuffer;
  view: DataView;
  at = 0;

  constructor(size: number) {
    this.bytes = Buffer.allocUnsafeSlow(size + SLACK) as NativeBuffer;
    this.view = new DataView(this.bytes.buffer);
  }

  reserve(count: number): void {
    if (this.at + count + SLACK <= this.bytes.length) return;
    const larger = Buffer.allocUnsafeSlow(Math.max(2 * this.bytes.length, this.at + count + SLACK)) as NativeBuffer;
    this.bytes.copy(larger, 0, 0, this.at);
    this.bytes = larger;
    this.view = new DataView(larger.buffer);
  }

  /** Needs no check for room, since every field leaves some after it. */
  byte(byte: number): void {
    this.bytes[this.at++] = byte;
  }

  /** As `field.text` writes it. */
  text(text: string): void {
    if (typeof text !== "string" || !this.ascii(text, 32, 126)) this.encoded(escapeField(text));
  }

  /** Writes a short text whose characters all lie in a range and are no backslash, and says whether it did. */
  ascii(text: string, least: number, most: number): boolean {
    const { length } = text;
    if (length > 2 * SHORT) return false;
    this.reserve(length);
    const { bytes, at } = this;
    for (let i = 0; i < length; i++) {
      const unit = text.charCodeAt(i);
      if (unit < least || unit > most || unit === 92) return false;
      bytes[at + i] = unit;
    }
    this.at = at + length;
    return true;
  }

  /**
   * Copies text that a reader would neither trim, unquote, unescape nor take for `NULL`, and says whether it did. Most
   * cells are such.
   */
  plainText(from: Uint8Array, start: number, end: number): boolean {
    const length = end - start;
    if (length <= 0) return true;
    const first = from[start];
    const last = from[end - 1];
    if (first <= 34 || first > 127 || last <= 32 || last > 127 || (first === 78 && length === 4)) return false;
    this.reserve(length);
    const { bytes, at } = this;
    for (let i = 0; i < length; i++) {
      const byte = from[start + i];
      if (byte < 32 || byte === 92) return false;
      bytes[at + i] = byte;
    }
    this.at = at + length;
    return true;
  }

  /** Text that is already in the line format. */
  encoded(text: string): void {
    const { length } = text;
    this.reserve(length < 1 << 20 ? 3 * length : Buffer.byteLength(text));
    const { bytes, at } = this;
    let i = 0;
    if (length <= SHORT) for (; i < length && text.charCodeAt(i) < 128; i++) bytes[at + i] = text.charCodeAt(i);
    this.at += i === length ? length : bytes.utf8Write(text, at);
  }

  /** A byte for each character. */
  binary(text: string): void {
    if (typeof text !== "string") throw wrongValue("field.cells takes what column.cells gives", text);
    const { length } = text;
    this.reserve(length);
    const { bytes, at } = this;
    // From 13 characters on a string may be a slice of another, whose characters are slow to get one by one.
    if (length > 12) bytes.latin1Write(text, at);
    else for (let i = 0; i < length; i++) bytes[at + i] = text.charCodeAt(i);
    this.at = at + length;
  }

  /** Copies from a buffer that has some room beyond `end`. */
  copy(from: { bytes: Buffer; view: DataView }, start: number, end: number): void {
    const length = end - start;
    this.reserve(length);
    const { view, at } = this;
    const source = from.view;
    if (length > 256) from.bytes.copy(this.bytes, at, start, end);
    else for (let i = 0; i < length; i += 4) view.setInt32(at + i, source.getInt32(start + i, true), true);
    this.at = at + length;
  }

  /** As `field.number` writes it. */
  number(value: number): void {
    if (!this.short(value)) this.binary(typeof value === "number" ? String(finite(value)) : digitsOf(value));
  }

  /** As `print` writes it, with no exponent. */
  plain(value: number): void {
    if (!this.short(value)) this.binary(plainDecimal(finite(value)));
  }

  /** As `field.sortable` writes it. */
  sortable(value: number): void {
    const start = this.at++;
    if (typeof value === "number" && value >= 0 && this.short(value)) {
      let digits = 1;
      while (value >= POWERS_OF_TEN[digits]) digits++;
      this.bytes[start] = 96 + digits;
    } else {
      this.at = start;
      this.binary(sortable(digitsOf(value)));
    }
  }

  /** A safe integer of units of 10^−places, with no zeros at its end. `places` is at most 9. */
  decimal(units: number, places: number): void {
    this.reserve(32);
    if (units < 0) this.byte(45);
    const size = Math.abs(units);
    const whole = Math.floor(size / POWERS_OF_TEN[places]);
    if (whole < 1e9) {
      this.digits(whole | 0, 1);
    } else {
      const billions = Math.floor(whole / 1e9);
      this.digits(billions | 0, 1);
      this.digits((whole - billions * 1e9) | 0, 9);
    }
    const fraction = (size - whole * POWERS_OF_TEN[places]) | 0;
    if (fraction === 0) return;
    this.byte(46);
    this.digits(fraction, places);
    while (this.bytes[this.at - 1] === 48) this.at--;
  }

  /** Writes a number of up to nine whole digits and six places, as most are, and says whether it did. */
  private short(value: number): boolean {
    if (typeof value !== "number") return false;
    if (value >= 0 && value < 1e9 && (value | 0) === value) {
      this.reserve(9);
      this.digits(value | 0, 1);
      return true;
    }
    const millionths = Math.floor(value * 1e6 + 0.5);
    if (millionths / 1e6 !== value || Math.abs(value) >= 1e9) return false;
    this.decimal(millionths, 6);
    return true;
  }

  private digits(value: number, least: number): void {
    let count = least;
    while (value >= POWERS_OF_TEN[count]) count++;
    const { bytes, at } = this;
    for (let i = at + count - 1, left = value; i >= at; i--) {
      const rest = (left / 10) | 0;
      bytes[i] = 48 + left - 10 * rest;
      left = rest;
    }
    this.at = at + count;
  }
}
