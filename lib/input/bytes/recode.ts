// Encodings that the user names. Node's decoders serve, mended where they differ from both iconv and the web's standard.

import { FormatError } from "../../values/errors.ts";
import { fromWindows1252 } from "./encoding.ts";
import { type ByteSource, chunksOf, iterableSource } from "./source.ts";

const ALIASES: Record<string, string> = {
  cp932: "shift_jis",
  cp936: "gbk",
  cp949: "euc-kr",
  cp950: "big5",
  cp874: "windows-874",
};

/** The standard name of an encoding, which may also be given as `cp1252`, `cp932` and so on. */
export function encodingNamed(label: string): string {
  if (/hkscs/i.test(label)) throw new Error("the Hong Kong characters cannot be read. Convert the file with iconv");
  try {
    return new TextDecoder(ALIASES[label.toLowerCase()] ?? label.replace(/^utf-?16-?/i, "utf-16")).encoding;
  } catch {
    throw new Error("expected an encoding such as utf-8, utf-16le, windows-1252 or shift_jis");
  }
}

/** Takes one chunk after another, and then nothing for the end. Throws for bytes that are not valid. */
type Decode = (chunk?: Buffer) => string;

/** What Node gives for bytes that are no character of these encodings, and for Hong Kong's additions to Big5. */
const NO_CHARACTER: Record<string, RegExp> = { big5: /[\x80-\x9f\ue000-\uf8ff]/, "euc-jp": /[\x80-\x9f]/ };

function decoderOf(encoding: string): Decode {
  if (encoding === "windows-1252") return (chunk) => fromWindows1252(chunk?.toString("latin1") ?? "");
  if (encoding === "euc-kr") return cp949Decoder();
  const decoder = new TextDecoder(encoding, { fatal: true });
  const isWide = encoding.startsWith("utf-16");
  // As IBM does, Node shuffles three control characters in cp866 and Shift JIS.
  const controls = "\x1a\x1c\x7f";
  const shuffled = isWide ? controls : new TextDecoder(encoding).decode(Buffer.from(controls));
  return (chunk) => {
    // Hadoop adds one LF byte to a UTF-16 file, and that half character must go.
    const text = chunk === undefined && isWide ? "" : decoder.decode(chunk, { stream: chunk !== undefined });
    if (NO_CHARACTER[encoding]?.test(text)) throw new Error("no character");
    return shuffled === controls ? text : text.replace(/[\x1a\x1c\x7f]/g, (unit) => controls[shuffled.indexOf(unit)]);
  };
}

/** Windows adds to EUC-KR the 8,822 syllables that it lacks, in Unicode's order, and two signs. */
function cp949Decoder(): Decode {
  const table = new Map([
    ["\xa2\xe6", "€"],
    ["\xa2\xe7", "®"],
  ]);
  const narrow = new TextDecoder("euc-kr");
  const added: string[] = [];
  for (let lead = 0x81; lead < 0xfe; lead++) {
    for (let trail = 0x41; trail < 0xff; trail++) {
      const pair = String.fromCharCode(lead, trail);
      const known = lead > 0xa0 && trail > 0xa0 ? narrow.decode(Buffer.from(pair, "latin1")) : undefined;
      if (known === undefined && /[A-Za-z\x81-\xfe]$/.test(pair)) added.push(pair);
      else if (known !== undefined && /^[^\ue000-\uf8ff\ufffd]$/.test(known)) table.set(pair, known);
    }
  }
  const present = new Set(table.values());
  const syllables = Array.from({ length: 11_172 }, (_, i) => String.fromCharCode(0xac00 + i));
  for (const [i, syllable] of syllables.filter((one) => !present.has(one)).entries()) table.set(added[i], syllable);
  let lead = "";
  return (chunk) => {
    const bytes = lead + (chunk?.toString("latin1") ?? "");
    lead = "";
    return bytes.replace(/[\x80-\xff].?/gs, (pair) => {
      if (table.has(pair)) return table.get(pair) ?? "";
      if (pair.length === 2 || chunk === undefined) throw new Error("no character");
      lead = pair;
      return "";
    });
  };
}

export function toUtf8(source: ByteSource, encoding: string): ByteSource {
  const decode = decoderOf(encoding);
  const recoded = (chunk?: Buffer) => {
    try {
      return Buffer.from(decode(chunk));
    } catch {
      throw new FormatError(
        `it is not valid ${encoding}. Name its encoding with --encoding, or convert it with iconv.`,
      );
    }
  };
  async function* recode(): AsyncGenerator<Buffer> {
    for await (const chunk of chunksOf(source)) yield recoded(chunk);
    yield recoded();
  }
  return iterableSource(recode());
}
