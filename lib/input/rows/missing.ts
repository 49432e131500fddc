/** What stands for no value in any column, beside the texts of `--missing`. */
export function isNothing(text: string): boolean {
  return text === "" || text === "NULL" || text === "\\N";
}

/** What R, pandas, spreadsheets and databases write in place of a number, date or time. Among text these are names. */
export function isMarker(text: string): boolean {
  return text.length <= 4 && /^(na|#?n\/a|nan|nat|none|null|\\n)$/i.test(text);
}
