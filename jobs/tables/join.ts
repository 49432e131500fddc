import { job, param } from "../../lib/index.ts";
import { joinReducer, joinType, keepsUnmatched } from "../join/_channel.ts";
import type { Header } from "./_columns/names.ts";
import { joinLayout, keyNames } from "./_join/layout.ts";

const on = param.list(
  param.text({ about: "the key: a column of both, or LEFT=RIGHT; several with commas", placeholder: "COLUMN" }),
);

const order = param.choice({
  about: "by the key, or as the left rows came, which is quicker if the right side is small",
  of: ["key", "left"],
  default: "key",
});

const broadcast = param.choice({
  about: "whether each mapper holds the right side, which never changes the result",
  of: ["auto", "yes", "no"],
  default: "auto",
});

type Choices = Record<"type" | "order" | "broadcast", string>;
type Inputs = Record<string, (Header & { size?: { bytes: number; rows: number } }) | undefined>;

const layoutOf = (keys: string[], type: string, { left, right }: Inputs) =>
  joinLayout(keys, keepsUnmatched(type, "right"), left, right);

/** What each mapper may spend on the right side, and what a row costs there beside its text. */
const HELD_BYTES = 128 * 1024 * 1024;
const ROW_BYTES = 120;
/** In key order the rows are sorted either way. Holding the right side pays if the left is this many times as large. */
const LEFT_PER_HELD = 8;
const LEAST_LEFT_BYTES = 8 * 1024 * 1024;

/** Whether the join is done in the mappers. */
function isBroadcast({ type, order: by, broadcast: wanted }: Choices, { left, right }: Inputs): boolean {
  if (by === "key" && keepsUnmatched(type, "right")) return false;
  if (wanted !== "auto" || right?.size === undefined) return wanted === "yes";
  const held = right.size.bytes + ROW_BYTES * right.size.rows;
  const pays = by === "left" || (left?.size?.bytes ?? 0) > Math.max(LEFT_PER_HELD * held, LEAST_LEFT_BYTES);
  return held <= HELD_BYTES && pays;
}

/** Rows that are shuffled carry two fields by which to sort them back. */
const isNumbered = (choices: Choices, inputs: Inputs) => choices.order === "left" && !isBroadcast(choices, inputs);

export default job({
  about: "Joins any two tables on named columns",
  inputs: {
    left: {
      about: "CSV, TSV, JSON or Parquet with named columns",
      header: true,
      needs: (params) => keyNames(params.on, 0),
    },
    right: {
      about: "likewise; quickest as the smaller side",
      header: true,
      needs: (params) => keyNames(params.on, -1),
    },
  },
  params: { on, type: joinType, order, broadcast },
  sample: { left: "data/tables/flights.csv", right: "data/tables/airports.jsonl", on: "origin=code" },
  steps({ params, inputs }) {
    const { on: keys, type, order: by } = params;
    const layout = layoutOf(keys, type, inputs);
    const { types, keyAs, leftWidth } = layout;
    const numbered = isNumbered(params, inputs);
    const [width, split] = [layout.columns.length, leftWidth].map((cells) => cells + (numbered ? 2 : 0));
    const shuffled = (from: "left" | "right") => ({
      from,
      map: {
        script: "mappers/tables/join-side.ts",
        flags: {
          side: from === "left" ? "streamed" : "held",
          ...layout[from],
          cellType: types,
          keyAs,
          outer: keepsUnmatched(type, from),
          numbered,
        },
      },
    });
    if (!isBroadcast(params, inputs)) {
      return [
        {
          map: [shuffled("left"), shuffled("right")],
          reduce: joinReducer(width, type, "right", { split, keyless: numbered, watchMatches: true }),
        },
      ];
    }

    const holding = (matchedKeys: boolean) => ({
      from: "left",
      map: {
        script: "mappers/tables/join-held.ts",
        flags: {
          key: layout.left.key,
          cell: layout.left.cell.slice(0, leftWidth),
          cellType: types.slice(0, leftWidth),
          keyAs,
          outer: keepsUnmatched(type, "left"),
          right: { input: "right" },
          rightKey: layout.right.key,
          rightCell: layout.right.cell.slice(leftWidth),
          rightCellType: types.slice(leftWidth),
          keyed: by === "key",
          matchedKeys,
          watchMatches: !matchedKeys,
        },
      },
    });
    if (by === "key") return [{ map: [holding(false)], shuffles: true }];
    if (!keepsUnmatched(type, "right")) return [{ map: [holding(false)], keepsOrder: true }];
    // No one mapper knows which right rows have no match at all.
    const unmatched = joinReducer(width, "right", "right", { keyless: true, unpaired: true });
    return [
      { name: "unmatched", map: [holding(true), shuffled("right")], reduce: unmatched, reducers: 1 },
      { name: "pairs", map: [holding(false), { from: "unmatched" }], keepsOrder: true },
    ];
  },
  output({ params, inputs }) {
    const { columns, types } = layoutOf(params.on, params.type, inputs);
    return {
      columns: columns.map((name, i) => [name, "text", types[i]] as const),
      sortFields: params.order === "key" ? 1 : isNumbered(params, inputs) ? 2 : 0,
    };
  },
});
