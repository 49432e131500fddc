import { sortable } from "../../lib/index.ts";

const WHOLE = /^[-+]?\d+$/;

/** `007` is `7`. Text that is no whole number stays as it is. */
export function canonical(text: string): string {
  return WHOLE.test(text) ? wholeNumber(text) : text;
}

/** A key whose byte order is that of whole numbers of any size, and then that of other text. */
export function numbersFirst(text: string): string {
  return WHOLE.test(text) ? `#${sortable(wholeNumber(text))}` : `'${text}`;
}

function wholeNumber(text: string): string {
  const digits = text.replace(/^[-+]?0*/, "");
  return digits === "" ? "0" : text[0] === "-" ? `-${digits}` : digits;
}
