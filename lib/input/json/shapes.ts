// The lines of a JSON file are mostly alike but for their values. A line's shape is the text between those values:
//
//   {"id":7,"user":{"name":"Ann"},"tags":[1,2]}    has the pieces    {"id":    ,"user":{"name":    },"tags":    }
//
// A list counts as one value. The shapes that have been seen form a tree of pieces, so optional fields and several orders
// of keys are no trouble. A line that has a known shape is matched four bytes at a time, and makes no string or object.

import { blanksEnd, fieldEnd, valueEnd } from "./value-end.ts";

/** A file whose keys are data, such as ids, has no end of shapes. Its other lines are left to JSON.parse. */
const MOST_SHAPES = 1000;
const MOST_SIBLINGS = 16;
export const MOST_VALUES = 4096;

const QUOTE = 34;
const OPEN_BRACE = 123;
const CLOSE_BRACE = 125;

/** Gives the place among a line's values of the one that some keys lead to. Undefined if they lead to an object. */
export type PlaceOf = (path: readonly string[]) => number | undefined;

class Piece<T> {
  readonly length: number;
  /** Its first eight bytes, and the bits of those words that it fills. Most pieces have no more. */
  private readonly first: number;
  private readonly second: number;
  private readonly firstMask: number;
  private readonly secondMask: number;
  private readonly words: Int32Array;
  private readonly lastMask: number;
  /** The first of the pieces that may follow this one's value. */
  next: Piece<T> | undefined = undefined;
  sibling: Piece<T> | undefined = undefined;
  /** Set on the piece that ends a line. Null if the shape is of no use. */
  meaning: T | null | undefined = undefined;

  constructor(readonly text: Buffer) {
    const maskOf = (bytes: number) => (bytes >= 4 ? -1 : bytes <= 0 ? 0 : (1 << (8 * bytes)) - 1);
    this.length = text.length;
    this.words = new Int32Array(Math.max((text.length + 3) >> 2, 2));
    new Uint8Array(this.words.buffer).set(text);
    this.first = this.words[0];
    this.second = this.words[1];
    this.firstMask = maskOf(text.length);
    this.secondMask = maskOf(text.length - 4);
    this.lastMask = maskOf(text.length - 4 * (this.words.length - 1));
  }

  isAt(view: DataView, at: number): boolean {
    const differing =
      ((view.getInt32(at, true) & this.firstMask) ^ this.first) |
      ((view.getInt32(at + 4, true) & this.secondMask) ^ this.second);
    return differing === 0 && (this.length <= 8 || this.restIsAt(view, at));
  }

  private restIsAt(view: DataView, at: number): boolean {
    const { words } = this;
    const last = words.length - 1;
    for (let i = 2; i < last; i++) if (view.getInt32(at + 4 * i, true) !== words[i]) return false;
    return (view.getInt32(at + 4 * last, true) & this.lastMask) === words[last];
  }
}

export class Shapes<T> {
  private readonly root = new Piece<T>(Buffer.alloc(0));
  private learned = 0;

  /** `interpret` is given the first line of each shape, and says what that shape means to the caller. */
  constructor(private readonly interpret: (line: string, placeOf: PlaceOf, pieces: Buffer[]) => T | undefined) {}

  /**
   * What a line's shape means, or undefined if the line is left to JSON.parse. `bounds` gets where each of its values starts
   * and ends. `view` has room beyond `end`.
   */
  match(bytes: Buffer, view: DataView, start: number, end: number, bounds: Int32Array): T | undefined {
    let piece = this.root.next;
    for (let at = start, count = 0; piece !== undefined; ) {
      const from = at + piece.length;
      if (from <= end && piece.isAt(view, at)) {
        if (from === end && piece.meaning !== undefined) return piece.meaning ?? undefined;
        const to = piece.next === undefined ? -1 : fieldEnd(bytes, view, from);
        if (to >= 0) {
          bounds[count++] = from;
          bounds[count++] = to;
          at = to;
          piece = piece.next;
          continue;
        }
      }
      piece = piece.sibling;
    }
    return this.learn(bytes, view, start, end) ? this.match(bytes, view, start, end, bounds) : undefined;
  }

  private learn(bytes: Buffer, view: DataView, start: number, end: number): boolean {
    if (this.learned >= MOST_SHAPES) return false;
    const first = blanksEnd(bytes, start);
    if (bytes[first] !== OPEN_BRACE || blanksEnd(bytes, valueEnd(bytes, view, first)) !== end) return false;
    this.learned++;
    const { texts, places } = takeApart(bytes, view, start, end);
    if (texts.length > MOST_VALUES) return false;
    let piece: Piece<T> | undefined = this.root;
    for (const text of texts) piece &&= followerOf(piece, text);
    if (piece === undefined) return false;
    const line = bytes.toString("utf8", start, end);
    piece.meaning = (places && this.interpret(line, (path) => places.get(JSON.stringify(path)), texts)) ?? null;
    return true;
  }
}

function followerOf<T>(piece: Piece<T>, text: Buffer): Piece<T> | undefined {
  piece.next ??= new Piece(text);
  let follower = piece.next;
  for (let count = 1; !follower.text.equals(text); count++) {
    if (count === MOST_SIBLINGS) return undefined;
    follower.sibling ??= new Piece(text);
    follower = follower.sibling;
  }
  return follower;
}

/** The pieces of a sound line, and the place of each value by its keys. There are no places if a key comes twice. */
function takeApart(bytes: Buffer, view: DataView, start: number, end: number) {
  const texts: Buffer[] = [];
  const places = new Map<string, number | undefined>();
  const path: string[] = [];
  let [from, keys] = [start, 0];
  for (let at = start; at < end; ) {
    if (bytes[at] === CLOSE_BRACE) path.pop();
    if (bytes[at++] !== QUOTE) continue;
    const keyEnd = valueEnd(bytes, view, at - 1);
    path.push(JSON.parse(bytes.toString("utf8", at - 1, keyEnd)));
    keys++;
    at = blanksEnd(bytes, blanksEnd(bytes, keyEnd) + 1);
    places.set(JSON.stringify(path), bytes[at] === OPEN_BRACE ? undefined : texts.length);
    if (bytes[at] === OPEN_BRACE) continue;
    texts.push(Buffer.from(bytes.subarray(from, at)));
    from = at = valueEnd(bytes, view, at);
    path.pop();
  }
  texts.push(Buffer.from(bytes.subarray(from, end)));
  return { texts, places: places.size === keys ? places : undefined };
}
