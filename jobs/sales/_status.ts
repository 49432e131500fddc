import { param } from "../../lib/index.ts";

const WORD = { about: "keep statuses that hold this word, in any case", placeholder: "WORD" };

function holding(word: string): RegExp {
  if (word.trim() === "") throw new Error("expected a word, such as shipped");
  const literal = word.trim().replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
  const negation = "\\b(?:not|non|never)(?:[\\s_-]{1,9}(?:yet|been)){0,3}[\\s_-]{1,9}";
  return new RegExp(`(?<![\\p{L}\\p{N}]|${negation})${literal}(?![\\p{L}\\p{N}])`, "iu");
}

export const anyStatus = param.optional(param.custom(WORD, holding));
export const shippedStatus = param.custom({ ...WORD, default: "shipped" }, holding);

export const excludeStatus = param.custom(
  {
    about: "leave out statuses that begin with one of these; `none` keeps all",
    placeholder: "A,B,…",
    default: "cancelled,canceled,pending",
  },
  (list) =>
    list
      .toLowerCase()
      .split(",")
      .map((start) => start.trim())
      .filter((start) => !/^(none)?$/.test(start)),
);

/** A report has a dozen statuses, so each is judged once. */
export function statusFilter(word: RegExp | undefined, excluded: readonly string[] = []): (status: string) => boolean {
  const verdicts = new Map<string, boolean>();
  return (status) => {
    let kept = verdicts.get(status);
    if (kept === undefined) {
      kept = (word?.test(status) ?? true) && !excluded.some((start) => status.toLowerCase().startsWith(start));
      if (verdicts.size < 1000) verdicts.set(status, kept);
    }
    return kept;
  };
}
