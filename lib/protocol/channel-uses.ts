// Which channels a script emitted and read. This travels as counters, which leave its lines alone and come back from
// Hadoop too. A counter's name is short and holds no comma, so a signature goes in pieces.

import { hashBytes } from "../lines/sort/partition.ts";
import { type Counters, GROUPS } from "./counters.ts";

const PIECE = 44;
/** Hadoop allows few counters, so a wider channel than this goes unchecked. */
const MOST_PIECES = 8;

export interface ChannelUse {
  /** The script's place in its step, from its config. */
  stage: string;
  /** `emits`, `reads`, or the index of the step whose output it read as a side file. */
  use: string;
  signature: string;
}

export function countUse(counters: Counters, { stage, use, signature }: ChannelUse): void {
  if (signature.length > PIECE * MOST_PIECES) return;
  const mark = (hashBytes(signature, 0) >>> 12).toString(36);
  for (let piece = 0; piece * PIECE < signature.length; piece++) {
    const text = signature.slice(piece * PIECE, (piece + 1) * PIECE);
    counters.add(GROUPS.channels, `${stage} ${use} ${mark}|${piece}|${text}|`, 1);
  }
}

export function usesIn(counters: Counters): ChannelUse[] {
  const signatures = new Map<string, string>();
  for (const name of [...(counters.groups.get(GROUPS.channels)?.keys() ?? [])].sort()) {
    const [owner, , text] = name.split("|");
    signatures.set(owner, (signatures.get(owner) ?? "") + text);
  }
  return [...signatures].map(([owner, signature]) => {
    const [stage, use] = owner.split(" ");
    return { stage, use, signature };
  });
}
