// FieldSelectionMapReduce, with its quirks.

import type { Selection, Take } from "./conversion.ts";

/** From a text such as `6,5,1-3:0-`. An open range counts only in the value. */
export function parseSelection(text: string): Pick<Selection, "key" | "value" | "rest"> {
  if (!/^[\d,:-]*$/.test(text)) throw new Error("expected the key's fields, a colon and the value's, as in 2,0-1:3-");
  const [key, value] = [...text.split(":"), ""].map((list) =>
    list
      .split(",")
      .filter(Boolean)
      .map((range) => range.split("-")),
  );
  const closed = (ranges: string[][]) =>
    ranges.flatMap(([from, to = from]) =>
      to === "" ? [] : Array.from({ length: Number(to) - Number(from) + 1 }, (_, i) => Number(from) + i),
    );
  const open = value.findLast(([, to]) => to === "");
  return { key: closed(key), value: closed(value), rest: open && Number(open[0]) };
}

export function selecting({ separator, side, ...wanted }: Selection, take: Take): Take {
  // The separator is a regular expression where it cuts, and plain text where it joins.
  const pattern = new RegExp(separator.replace(/(?<!\\)\((?!\?)/g, "(?:"));
  const pick = (fields: string[], indexes: number[], rest?: number) => {
    if (indexes.length === 0 && rest === undefined) return undefined;
    const picked = [...indexes.map((index) => fields[index] ?? ""), ...(rest === undefined ? [] : fields.slice(rest))];
    return picked
      .map((field) => field + separator)
      .join("")
      .slice(0, -1);
  };
  return (oldKey = "", oldValue = "") => {
    const fields = (side === "lines" ? oldValue : oldKey + (side === "reduce" ? separator : "") + oldValue).split(
      pattern,
    );
    while (fields.at(-1) === "") fields.pop();
    const [key, value] = [pick(fields, wanted.key), pick(fields, wanted.value, wanted.rest)];
    if (side === "reduce") take(key, value);
    else if (key === undefined) take(value ?? "", "");
    else take(key, value ?? "");
  };
}
