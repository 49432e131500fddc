// Numbers as people and spreadsheets write them.

export type DecimalMark = "." | ",";

const SIGN = "[-+−–]?";
const CURRENCY = "(?:[A-Z]{0,2}\\p{Sc}|Rs\\.?|kr\\.?|zł|Kč|USD|EUR|GBP|INR|JPY|CNY|CHF|CAD|AUD|SEK|NOK|DKK|PLN|BRL)?";
const DRESSED = /* @__PURE__ */ (() =>
  new RegExp(
    `^(${SIGN})\\s?${CURRENCY}\\s?(${SIGN})([.,]?\\d(?:[\\d.,'’\\s]*\\d)?[.,]?)([eE][-+]?\\d+)?\\s?${CURRENCY}(-?)$`,
    "u",
  ))();

const PLAIN = /^-?\d+(\.\d+)?$/;

// Groups of three, or India's groups of two before a last three (12,34,567), all with the same separator.
const GROUPED: Record<DecimalMark, RegExp> = {
  ".": /^(?:\d*|[1-9]\d{0,2}([,'’\s])(?:(?:\d{3}\1)*|(?:\d\d\1)+)\d{3})(?:\.\d*)?$/,
  ",": /^(?:\d*|[1-9]\d{0,2}([.'’\s])(?:\d{3}\1)*\d{3})(?:,\d*)?$/,
};

/** The number that `text` stands for with this decimal mark, or NaN. */
export function readNumber(text: string, mark: DecimalMark): number {
  if (text.length > 400) return Number.NaN;
  const value =
    mark === "." && PLAIN.test(text)
      ? Number(text)
      : readDressed(
          text.replace(/[！-～]/g, (wide) => wide.normalize("NFKC")),
          mark,
        );
  return Number.isFinite(value) ? value : Number.NaN;
}

function readDressed(text: string, mark: DecimalMark): number {
  const bracketed = text.startsWith("(") && text.endsWith(")");
  const inner = bracketed ? text.slice(1, -1) : text;
  const percent = inner.endsWith("%");
  const match = DRESSED.exec(percent ? inner.slice(0, -1).trimEnd() : inner);
  if (match === null) return Number.NaN;
  const [, before, inside, digits, exponent = "", after] = match;
  const sign = before + inside + after + (bracketed ? "-" : "");
  if (sign.length > 1 || !GROUPED[mark].test(digits)) return Number.NaN;
  const plain = digits.replace(mark === "." ? /[^\d.]/g : /[^\d,]/g, "").replace(",", ".");
  // The exponent moves the point exactly, where a division by 100 would round.
  const power = Number(exponent.slice(1)) - (percent ? 2 : 0);
  return Number(`${sign === "" || sign === "+" ? "" : "-"}${plain}e${power}`);
}

/** What one cell tells of its file's decimal mark: `12,5` shows a comma, `1,234` could be either, `12` says nothing. */
export function decimalShownBy(text: string): DecimalMark | "either" | undefined {
  const withPoint = readNumber(text, ".");
  const withComma = readNumber(text, ",");
  if (Object.is(withPoint, withComma)) return undefined;
  return Number.isNaN(withComma) ? "." : Number.isNaN(withPoint) ? "," : "either";
}
