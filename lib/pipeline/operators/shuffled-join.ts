// A reduce-side join. A line is the key, the side, and the row as JSON. "held" sorts before "streamed", so a key's right
// rows reach the reducer first and are held, and its left rows stream past them.

import { field } from "../../lines/codec/fields.ts";
import { reduce } from "../../task/reduce.ts";
import type { Fields, NodeOf, Push } from "../graph/nodes.ts";
import { columnsReader } from "../rows/layout.ts";
import { valueField, verbatimField } from "../rows/values.ts";
import { AggregatedSide } from "./aggregated-side.ts";
import {
  isFilter,
  type JoinNode,
  keepsUnmatched,
  LEFT,
  nullKeyTest,
  pairMaker,
  RIGHT,
  rowAdmitter,
} from "./join-rows.ts";
import { listRecords, type ShuffleOperator } from "./outlet.ts";
import { SpillingRows } from "./spilling-rows.ts";

/** Once the held rows are on disk, streamed rows wait until they have this much JSON, and share one reading of them. */
const WAITING_BYTES = 4 * 1024 * 1024;

const SIDE_NAMES = ["streamed", "held"];

/** `aggregates` has, for each side, the aggregate that shares this shuffle, if one does. */
export function joinShuffle(node: JoinNode, aggregates: (NodeOf<"aggregate"> | undefined)[]): ShuffleOperator {
  const keyFields = node.keys.map(() => valueField);
  const channel = listRecords(keyFields, [field.text, verbatimField]);
  const sides = aggregates.map((aggregate, side) => aggregate && new AggregatedSide(aggregate, SIDE_NAMES[side]));
  return {
    keyFields: node.keys.length,
    writer(outlet, side) {
      if (sides[side] !== undefined) return sides[side].writer(outlet);
      const [admit, hasNull, keyOf] = [rowAdmitter(node, side), nullKeyTest(node), columnsReader(node.keys)];
      const emit = outlet.records(channel);
      const [keepsNulls, isKeyOnly] = [keepsUnmatched(node, side), side === RIGHT && isFilter(node)];
      return (given) => {
        const row = admit(given);
        if (keepsNulls || !hasNull(row)) emit(keyOf(row), [SIDE_NAMES[side], isKeyOnly ? "{}" : JSON.stringify(row)]);
      };
    },
    read(next) {
      const joinKey = keyJoiner(node, next);
      if (sides.every((side) => side === undefined))
        return reduce(channel, (key, lines) => joinKey(key.includes(null), lines as Iterable<string[]>));
      const merged = totalsMerger(node, sides);
      // Totals have any number of fields.
      return reduce(listRecords(keyFields, [field.text, field.cells]), (key, lines) =>
        joinKey(key.includes(null), merged(key, lines as Iterable<string[]>)),
      );
    },
  };
}

/** Gives a function from a key's lines to those that it would have had if each aggregate had been a step of its own. */
function totalsMerger(node: JoinNode, sides: (AggregatedSide | undefined)[]) {
  const admitters = sides.map((_, side) => rowAdmitter(node, side));
  return function* (key: unknown[], lines: Iterable<string[]>): Generator<string[]> {
    let open: { side: number; merger: ReturnType<AggregatedSide["merger"]> } | undefined;
    const close = () => {
      if (open === undefined) return [];
      const { side, merger } = open;
      open = undefined;
      const json = JSON.stringify(admitters[side](merger.row()));
      return key.includes(null) && !keepsUnmatched(node, side) ? [] : [[SIDE_NAMES[side], json]];
    };
    for (const [name, cells] of lines) {
      const side = SIDE_NAMES.indexOf(name);
      const text = field.cells.write(cells);
      if (side !== open?.side) yield* close();
      const aggregated = sides[side];
      if (aggregated === undefined) {
        yield [name, text];
      } else {
        open ??= { side, merger: aggregated.merger(key) };
        open.merger.add(text);
      }
    }
    yield* close();
  };
}

/** Gives the function that joins the lines of one key. */
function keyJoiner(node: JoinNode, next: Push): (hasNull: boolean, lines: Iterable<string[]>) => void {
  const pairOf = pairMaker(node);
  const held = new SpillingRows();
  let [waiting, waitingBytes]: [Fields[], number] = [[], 0];
  const pairUp = () => {
    held.forEach((right) => {
      for (const left of waiting) next(pairOf(left, right));
    });
    [waiting, waitingBytes] = [[], 0];
  };

  return (hasNull, lines) => {
    let hasMatch = false;
    for (const [side, json] of lines) {
      if (hasNull) {
        // The mappers sent only those rows with a null key that the result keeps.
        next(JSON.parse(json));
      } else if (side === "held") {
        if (held.isEmpty || !isFilter(node)) held.add(json);
      } else if (held.isEmpty ? keepsUnmatched(node, LEFT) : node.type === "semi") {
        next(JSON.parse(json));
      } else if (!held.isEmpty && !isFilter(node)) {
        hasMatch = true;
        waiting.push(JSON.parse(json));
        waitingBytes += json.length;
        if (!held.hasSpilled || waitingBytes > WAITING_BYTES) pairUp();
      }
    }
    if (waiting.length > 0) pairUp();
    if (!hasMatch && keepsUnmatched(node, RIGHT)) held.forEach(next);
    held.clear();
  };
}
