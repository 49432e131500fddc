import type { FileFormat } from "../../protocol/file-format.ts";
import { FormatError } from "../../values/errors.ts";
import { nameKey } from "./names.ts";

/** Knows a header that `cat` has put among the rows. A row that only resembles it is a row. */
export class RepeatedHeader {
  /** Empty where no row can be told for a header, as in a file of one column. */
  readonly keys: string[];
  private readonly known: Set<string>;

  constructor({ syntax, header, names }: FileFormat) {
    const keys = withoutEmptyEnd((header ?? names).map(nameKey));
    this.keys = syntax === "csv" && keys.length > 1 ? keys : [];
    this.known = new Set(this.keys);
  }

  matches(cells: readonly string[]): boolean {
    const { keys, known } = this;
    if (cells.length < keys.length || !known.has(nameKey(cells[0])) || !known.has(nameKey(cells[1]))) return false;
    const found = withoutEmptyEnd(cells.map(nameKey));
    if (found.join("\n") === keys.join("\n")) return true;
    if (found.toSorted().join("\n") !== keys.toSorted().join("\n")) return false;
    throw new FormatError("a second header has the columns in another order. Give the files one by one, not joined.");
  }
}

function withoutEmptyEnd(keys: string[]): string[] {
  return keys.slice(0, keys.findLastIndex((key) => key !== "") + 1);
}
