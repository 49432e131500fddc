// The types that a cell of Parquet or JSON keeps when a job passes it on whole. In a line each is text:
//
//   string                          itself
//   any                             a column of JSON: each cell is text or JSON, whichever it spells
//   json                            a list, a struct, a map or Parquet's JSON, as JSON
//   binary                          UTF-8 as itself, and any other bytes as \xFF
//   boolean                         true or false
//   int8 … int64, uint8 … uint64    digits
//   float, double                   the shortest digits, NaN, Infinity or -Infinity
//   decimal(9,2)                    digits, with all its places
//   date                            2024-01-31
//   time(us), timetz(us)            10:30:00.25; the unit is ms, us or ns
//   timestamp(us)                   2024-01-31T10:30:00.25
//   timestamptz(us)                 2024-01-31T10:30:00.250Z
//   interval                        P1M2DT3.5S
//   uuid                            its usual 36 characters

export type StoredType = string;

const KNOWN =
  /^(string|any|json|binary|boolean|u?int(8|16|32|64)|float|double|decimal\(\d+,\d+\)|date|time(stamp)?(tz)?\([mun]s\)|interval|uuid)$/;

export function isStoredType(text: unknown): text is StoredType {
  return typeof text === "string" && KNOWN.test(text);
}

export function isNumberType(type: StoredType): boolean {
  return /^(u?int\d|float|double|decimal)/.test(type);
}

/** The type of a column that has these two in two files. A file of text has none. */
export function commonType(a: StoredType | undefined, b: StoredType | undefined): StoredType | undefined {
  if (a === b) return a;
  const both = [a ?? "string", b ?? "string"];
  const allAre = (pattern: RegExp) => both.every((type) => pattern.test(type));
  if (allAre(/^(int\d|uint(8|16|32))/)) return "int64";
  if (allAre(/^(u?int(8|16|32)|float|double)/)) return "double";
  if (allAre(/^timestamp\(/) || allAre(/^timestamptz/))
    return both.find((type) => type.includes("ns")) ?? a?.replace("ms", "us");
  return both.every((type) => isNumberType(type) || type === "any") ? "any" : "string";
}
