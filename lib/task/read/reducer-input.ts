// A reducer's sorted input, a line at a time. This is the plain version, which splits each line as a string. It defines
// what ByteReducerInput must do.

import type { Records, Totals } from "../../lines/codec/channels.ts";
import { endOfFields } from "../../lines/codec/escape.ts";
import { JobError } from "../../values/errors.ts";
import { printable } from "../../values/printable.ts";

export type ReadBytes = (into: Buffer, at: number, most: number) => number;

export interface ReducerInput<K, V> {
  /** There is a current line, which has not been used yet. */
  readonly hasLine: boolean;
  /** It has the key of the line before it. */
  readonly continuesKey: boolean;
  /** For messages: the current line, and the one that was used last. A handler runs when the input is one line further. */
  readonly line: string;
  readonly usedLine: string;
  /** Throws if lines are out of order. Those of one key's totals may be in any, since a combiner leaves them so. */
  advance(): void;
  readKey(): K;
  /** For records. */
  readValue(): V;
  /** For totals. */
  create(): V;
  mergeInto(totals: V): void;
}

export class Unsorted extends JobError {
  readonly evidence: string;

  constructor(line: string, before: string) {
    const evidence = `"${printable(line, 40)}" comes after "${printable(before, 40)}".`;
    super(`The input is not sorted: ${evidence} Put LC_ALL=C sort before the reducer.`);
    this.evidence = evidence;
  }
}

export class PlainReducerInput<K extends unknown[], V> implements ReducerInput<K, V> {
  hasLine = false;
  continuesKey = false;
  line = "";
  usedLine = "";
  private fields: string[] = [];
  /** The current line with a character for each byte, which compares as `sort` does. */
  private bytes: string | undefined;
  private readonly lines: Iterator<string, undefined>;

  constructor(
    private readonly channel: Totals<K, V> | Records<K, V>,
    read: ReadBytes,
  ) {
    this.lines = linesFrom(read);
  }

  advance(): void {
    const { channel, bytes: before } = this;
    const bytes = this.lines.next().value;
    this.usedLine = this.line;
    this.hasLine = bytes !== undefined;
    this.continuesKey = false;
    if (bytes === undefined) return;
    this.bytes = bytes;
    this.line = Buffer.from(bytes, "latin1").toString();
    this.fields = channel.split(this.line);
    if (before === undefined) return;
    const keyOf = (line: string) => line.slice(0, endOfFields(line, channel.keyFields));
    this.continuesKey = keyOf(bytes) === keyOf(before);
    if (bytes < before && (channel.kind === "records" || !this.continuesKey))
      throw new Unsorted(this.line, this.usedLine);
  }

  readKey(): K {
    return this.channel.readKey(this.fields);
  }

  readValue(): V {
    return (this.channel as Records<K, V>).readValue(this.fields);
  }

  create(): V {
    return (this.channel as Totals<K, V>).create();
  }

  mergeInto(totals: V): void {
    (this.channel as Totals<K, V>).merge(totals, this.fields);
  }
}

function* linesFrom(read: ReadBytes): Generator<string, undefined> {
  const chunk = Buffer.allocUnsafe(64 * 1024);
  let unfinished = "";
  for (let count = read(chunk, 0, chunk.length); count > 0; count = read(chunk, 0, chunk.length)) {
    const lines = chunk.toString("latin1", 0, count).split("\n");
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? "";
    yield* lines;
  }
  if (unfinished !== "") yield unfinished;
}
