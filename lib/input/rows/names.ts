import { FormatError } from "../../values/errors.ts";

/** A column's name as the reader matches it. `Adj Close`, `ADJ_CLOSE` and `adjClose` all give `adjclose`. */
export function nameKey(name: string): string {
  return String(name)
    .toLowerCase()
    .replace(/^#|[\s\-_."'*<>]/g, "");
}

/** Finds names among a file's, in a time that does not grow with their number. */
export class NameIndex {
  private readonly exact = new Map<string, number>();
  private readonly loose = new Map<string, string[]>();

  constructor(names: readonly string[]) {
    for (const [index, name] of names.entries()) {
      if (name === "" || this.exact.has(name)) continue;
      this.exact.set(name, index);
      const key = nameKey(name);
      if (key !== "") this.loose.set(key, [...(this.loose.get(key) ?? []).slice(0, 1), name]);
    }
  }

  /** −1 if no column has this very name. */
  indexOf(name: string): number {
    return this.exact.get(name) ?? -1;
  }

  /** Whether a name such as `u.id` begins with that of a column. */
  reaches(name: string): boolean {
    return [...name.matchAll(/\./g)].some(({ index }) => this.exact.has(name.slice(0, index)));
  }

  /** The file's own spelling of a name. */
  find(name: string): string | undefined {
    const matches = this.exact.has(name) ? [name] : (this.loose.get(nameKey(name)) ?? []);
    if (matches.length < 2) return matches[0];
    throw new FormatError(
      `both ${matches.join(" and ")} could be the column ${name}. Rename one, or spell it exactly.`,
    );
  }
}
