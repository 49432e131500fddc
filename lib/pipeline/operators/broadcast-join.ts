// A map-side join: each task holds one side in a Map, and looks up the rows of the other as they pass.

import { currentTask } from "../../task/script.ts";
import { BadRow } from "../../values/errors.ts";
import type { Fields, Push } from "../graph/nodes.ts";
import { mapKeyReader } from "../rows/layout.ts";
import { operatorFault } from "../rows/mistakes.ts";
import { sizeInMemory } from "../rows/values.ts";
import { isFilter, type JoinNode, keepsUnmatched, nullKeyTest, pairMaker, RIGHT, rowAdmitter } from "./join-rows.ts";

/** By the estimate below. The planner holds a side unasked only if it is far smaller. */
const MOST_HELD_MEGABYTES = 192;
const BYTES_PER_KEY = 96;

export class BroadcastJoin {
  private readonly byKey = new Map<unknown, Fields[]>();
  private readonly mapKeyOf: (row: unknown) => unknown;

  constructor(
    private readonly node: JoinNode,
    private readonly heldSide: number,
  ) {
    this.mapKeyOf = mapKeyReader(node.keys);
  }

  /** Takes the rows of the held side. All of them must come before any of the other. */
  holder(): Push {
    const { node, byKey, mapKeyOf } = this;
    const [admit, hasNull] = [rowAdmitter(node, this.heldSide), nullKeyTest(node)];
    let bytes = 0;
    return (given) => {
      const row = admit(given);
      if (hasNull(row)) return;
      const matches = byKey.get(mapKeyOf(row));
      if (matches !== undefined && isFilter(node)) return;
      if (matches === undefined) byKey.set(mapKeyOf(row), [row]);
      else matches.push(row);
      bytes += sizeInMemory(row) + (matches === undefined ? BYTES_PER_KEY : 0);
      if (bytes > MOST_HELD_MEGABYTES * 1024 * 1024)
        throw operatorFault(
          node,
          `the side that is broadcast is too large: it takes more than ${MOST_HELD_MEGABYTES} MB in each task. Give the join broadcast: false.`,
        );
    };
  }

  /** Takes the rows of the other side. */
  streamer(next: Push): Push {
    const { node, byKey, mapKeyOf, heldSide } = this;
    const [admit, pairOf] = [rowAdmitter(node, 1 - heldSide), pairMaker(node)];
    const [keepsLone, filters] = [keepsUnmatched(node, 1 - heldSide), isFilter(node)];
    return asIfShuffled(node, (given) => {
      const row = admit(given);
      const matches = byKey.get(mapKeyOf(row));
      if (matches === undefined ? keepsLone : node.type === "semi") next(row);
      else if (matches !== undefined && !filters)
        for (const match of matches) next(heldSide === RIGHT ? pairOf(row, match) : pairOf(match, row));
    });
  }
}

/**
 * After a shuffled join there is no input file to name, and no row of it to report. A broadcast join may still run where the
 * file is read, and must take both away, or a job would work only until its data grew.
 */
function asIfShuffled(node: JoinNode, push: Push): Push {
  const task = currentTask();
  return (row) => {
    const { file } = task;
    task.file = undefined;
    try {
      push(row);
    } catch (error) {
      if (!(error instanceof BadRow)) throw error;
      throw operatorFault(
        node,
        `a BadRow (${error.message}) was thrown after it, where no row of a file is at hand. Use filter and count.`,
      );
    } finally {
      task.file = file;
    }
  };
}
