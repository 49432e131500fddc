// The end of a pipeline: prints the job's output columns from each row.

import { compile } from "../../lines/codec/compile.ts";
import { print } from "../../task/print.ts";
import { Fraction } from "../../values/fraction.ts";
import type { Fields, NodeOf, Push } from "../graph/nodes.ts";
import { columnCode } from "../rows/layout.ts";
import { checkColumns } from "../rows/mistakes.ts";
import { sortedJson } from "../rows/values.ts";
import type { Outlet } from "./outlet.ts";
import { orderReader } from "./sort.ts";

/** For a sorted result with one column it is `(row) => print(orderOf(), cell(row["city"], row, "city"))`. */
export function resultWriter(node: NodeOf<"result">, { tag }: Outlet): Push {
  const cell = (value: unknown, row: Fields, name: string) => {
    const isPlain = typeof value === "number" ? Number.isFinite(value) : typeof value === "string";
    if (isPlain || typeof value === "bigint" || value instanceof Fraction) return value;
    checkColumns(node, row, [name]);
    return typeof value === "object" && value !== null ? sortedJson(value) : value;
  };
  const [rows] = node.parents;
  const orderOf = rows.isOrdered ? orderReader(rows) : undefined;
  const cells = [
    ...(tag === undefined ? [] : ["tag"]),
    ...(orderOf === undefined ? [] : ["orderOf()"]),
    ...node.names.map((name) => `cell(${columnCode(name)}, row, ${JSON.stringify(name)})`),
  ];
  return compile(`(row) => print(${cells})`, { print, tag, orderOf, cell });
}
