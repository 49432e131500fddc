import { nameKey } from "../../../lib/input/rows/names.ts";
import { commonType, type StoredType } from "../../../lib/values/stored-types.ts";

export interface FileTypes {
  names: string[];
  /** Absent for a file of text. */
  typeOf?(name: string): StoredType | undefined;
  isJson?: boolean;
}

/** The stored types of an input's columns, each wide enough for all the files that have been added. */
export class InputTypes {
  /** Undefined for a column that only files of text have. */
  private readonly types = new Map<string, StoredType | undefined>();

  /** `wanted` are the names that the job asks for, which may be fields inside columns. Undefined is every column. */
  constructor(private readonly wanted: readonly string[] | undefined) {}

  /** Undefined if no column has one. */
  get byName(): Record<string, StoredType> | undefined {
    const typed = [...this.types].flatMap(([name, type]) => (type === undefined ? [] : [[name, type]]));
    return typed.length > 0 ? Object.fromEntries(typed) : undefined;
  }

  /** `columns` are the input's, as its first file to have each spells it. */
  add(file: FileTypes, columns: readonly string[]): void {
    const { types, wanted } = this;
    const [loose, exact] = [new Map(file.names.map((name) => [nameKey(name), name])), new Set(file.names)];
    for (const name of new Set([...columns, ...(wanted ?? []).filter((path) => path.includes("."))])) {
      const spelled = exact.has(name) ? name : loose.get(nameKey(name));
      // A job that takes every column passes each cell on whole, so a field with no value yet may be anything.
      const type = file.typeOf?.(spelled ?? name) ?? (file.isJson && spelled && !wanted ? "any" : undefined);
      if (type === undefined && (spelled === undefined || file.isJson)) continue;
      types.set(name, types.has(name) ? commonType(types.get(name), type) : type);
    }
  }
}
