// How a task writes the lines for one later step, and what an operator that needs a shuffle must provide.

import { type Accumulator, type Records, records, type Totals, totals } from "../../lines/codec/channels.ts";
import { type Field, field } from "../../lines/codec/fields.ts";
import { emitter } from "../../task/emit.ts";
import { currentTask } from "../../task/script.ts";
import type { Push } from "../graph/nodes.ts";

export type ListRecords = Records<unknown[], unknown[]>;
export type ListTotals = Totals<unknown[], Accumulator[]>;

export function listRecords(key: readonly Field<unknown>[], values: readonly Field<unknown>[]): ListRecords {
  return records<unknown[], unknown[]>([...key], [...values]);
}

export function listTotals(key: readonly Field<unknown>[], kinds: readonly (new () => Accumulator)[]): ListTotals {
  return totals<unknown[], Accumulator[]>([...key], [...kinds]);
}

export class Outlet {
  constructor(
    /** A task that feeds several steps begins each line with a field that says which one it is for. */
    readonly tag: string | undefined,
    /** Has a function called when the task's rows have ended. */
    readonly atEnd: (finish: () => void) => void,
  ) {}

  records(channel: ListRecords): (key: unknown[], values: unknown[]) => void {
    const { tag } = this;
    if (tag === undefined) return emitter(channel);
    const emit = emitter(listRecords(taggedKey(channel), channel.shape.values as Field<unknown>[]));
    return (key, values) => emit([tag, ...key], values);
  }

  totals(channel: ListTotals): (...key: unknown[]) => Accumulator[] {
    if (this.tag === undefined) return emitter(channel);
    return emitter(listTotals(taggedKey(channel), channel.shape.values as (new () => Accumulator)[])).bind(
      null,
      this.tag,
    );
  }

  write(line: string): void {
    currentTask().output.write(this.tag === undefined ? line : `${this.tag}\t${line}`);
  }
}

function taggedKey({ shape }: ListRecords | ListTotals): Field<unknown>[] {
  return [field.text, ...(shape.key as Field<unknown>[])];
}

/** The two halves of an operator that needs a shuffle. */
export interface ShuffleOperator {
  /** How many leading fields pick the reducer. With none there is one reducer. */
  keyFields: number;
  /** Before the shuffle: takes the rows of one of the operator's parents. */
  writer(outlet: Outlet, side: number): Push;
  /** After it: reads the sorted lines, and gives the operator's rows to `next`. */
  read(next: Push): Promise<void>;
  /** Writes a line in any case, for a reducer that must run even if there are no rows. */
  seed?(outlet: Outlet): void;
}
