// A reduce-side join. A line is the key, the side, and the row as JSON. "held" sorts before "streamed", so a key's right
// rows reach the reducer first and are held, and its left rows stream past them.

import { field } from "../../lines/codec/fields.ts";
import { reduce } from "../../task/reduce.ts";
import type { Fields, Push } from "../graph/nodes.ts";
import { columnsReader } from "../rows/layout.ts";
import { valueField, verbatimField } from "../rows/values.ts";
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

export function joinShuffle(node: JoinNode): ShuffleOperator {
  const channel = listRecords(
    node.keys.map(() => valueField),
    [field.text, verbatimField],
  );
  return {
    keyFields: node.keys.length,
    writer(outlet, side) {
      const [admit, hasNull, keyOf] = [rowAdmitter(node, side), nullKeyTest(node), columnsReader(node.keys)];
      const emit = outlet.records(channel);
      const [keepsNulls, isKeyOnly] = [keepsUnmatched(node, side), side === RIGHT && isFilter(node)];
      return (given) => {
        const row = admit(given);
        if (keepsNulls || !hasNull(row))
          emit(keyOf(row), [side === RIGHT ? "held" : "streamed", isKeyOnly ? "{}" : JSON.stringify(row)]);
      };
    },
    read(next) {
      const joinKey = keyJoiner(node, next);
      return reduce(channel, (key, values) => joinKey(key.includes(null), values as Iterable<string[]>));
    },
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
