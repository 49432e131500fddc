// Finds where a JSON value ends in bytes, and checks its syntax on the way. Each function returns −1 for anything that is
// not plainly right, and the line is then left to JSON.parse.

const MOST_DEPTH = 32;

/** The words, as the four bytes that they begin or end with. */
const [TRUE, NULL, ALSE] = [0x65757274, 0x6c6c756e, 0x65736c61];

/** The same as `valueEnd`, but −1 for an object. Plain strings and whole numbers take no call. */
export function fieldEnd(bytes: Uint8Array, view: DataView, start: number): number {
  const first = bytes[start];
  let at = start + 1;
  let byte = bytes[at];
  if (first === 34) {
    while (byte > 34 && byte !== 92) byte = bytes[++at];
    return byte === 34 ? at + 1 : stringEnd(bytes, at - 1);
  }
  if (first > 48 && first <= 57) {
    while (byte >= 48 && byte <= 57) byte = bytes[++at];
    return byte === 44 || byte === 125 ? at : fractionEnd(bytes, at);
  }
  return first === 123 ? -1 : valueEnd(bytes, view, start);
}

export function valueEnd(bytes: Uint8Array, view: DataView, start: number, depth = 0): number {
  const first = bytes[start];
  if (first === 34) return stringEnd(bytes, start);
  if (first <= 57) return numberEnd(bytes, start);
  if (first === 91 || first === 123) return depth < MOST_DEPTH ? containerEnd(bytes, view, start, depth) : -1;
  const word = view.getInt32(start, true);
  if (word === TRUE || word === NULL) return start + 4;
  return first === 102 && view.getInt32(start + 1, true) === ALSE ? start + 5 : -1;
}

function stringEnd(bytes: Uint8Array, start: number): number {
  for (let at = start + 1; ; at++) {
    const byte = bytes[at];
    if (byte === 34) return at + 1;
    if (byte === 92) at = escapeEnd(bytes, at + 1);
    if (!(byte >= 32) || at < 0) return -1;
  }
}

/** The last byte of the escape whose letter is at `at`. */
function escapeEnd(bytes: Uint8Array, at: number): number {
  if (bytes[at] !== 117) return '"\\/bfnrt'.includes(String.fromCharCode(bytes[at])) ? at : -1;
  for (let i = 1; i <= 4; i++) if (!isDigit(bytes[at + i]) && ((bytes[at + i] | 32) - 97) >>> 0 > 5) return -1;
  return at + 4;
}

function numberEnd(bytes: Uint8Array, start: number): number {
  const first = bytes[start] === 45 ? start + 1 : start;
  return fractionEnd(bytes, bytes[first] === 48 ? first + 1 : digitsEnd(bytes, first));
}

/** Takes the end of a number's whole digits. */
function fractionEnd(bytes: Uint8Array, start: number): number {
  let at = start;
  if (at >= 0 && bytes[at] === 46) at = digitsEnd(bytes, at + 1);
  if (at >= 0 && (bytes[at] | 32) === 101)
    at = digitsEnd(bytes, at + (bytes[at + 1] === 43 || bytes[at + 1] === 45 ? 2 : 1));
  return at;
}

function digitsEnd(bytes: Uint8Array, start: number): number {
  let at = start;
  while (isDigit(bytes[at])) at++;
  return at > start ? at : -1;
}

function isDigit(byte: number): boolean {
  return byte >= 48 && byte <= 57;
}

function containerEnd(bytes: Uint8Array, view: DataView, start: number, depth: number): number {
  const isList = bytes[start] === 91;
  const close = isList ? 93 : 125;
  let at = blanksEnd(bytes, start + 1);
  if (bytes[at] === close) return at + 1;
  for (;;) {
    if (!isList) {
      at = bytes[at] === 34 ? blanksEnd(bytes, stringEnd(bytes, at)) : -1;
      if (at < 0 || bytes[at] !== 58) return -1;
      at = blanksEnd(bytes, at + 1);
    }
    at = blanksEnd(bytes, valueEnd(bytes, view, at, depth + 1));
    if (at < 0 || bytes[at] !== 44) return at >= 0 && bytes[at] === close ? at + 1 : -1;
    at = blanksEnd(bytes, at + 1);
  }
}

export function blanksEnd(bytes: Uint8Array, start: number): number {
  let at = start;
  while (at >= 0 && (bytes[at] === 32 || bytes[at] === 9)) at++;
  return at;
}
