/** A column name as it is matched: `Adj Close`, `ADJ_CLOSE` and `adjClose` are one name. */
export function nameKey(name: string): string {
  return name.toLowerCase().replace(/[\s\-_."'*]/g, "");
}
