import type { Stage } from "../../../lib/job/definition.ts";
import type { NamedStage } from "../../../lib/job/stages.ts";

/**
 * The code of a one-file job that can bear on one of its functions, for `--keep` to tell whether that stage has changed. It
 * is the whole bundle, less the other stages' functions where they are written inside `steps`: nothing else can call those.
 * A function that is not found for certain stays in, which can only cost a rerun.
 */
export function codeBearingOn(own: Stage, stages: readonly NamedStage[], code: string): string {
  const others = stages.flatMap(({ stage }) =>
    typeof stage === "function" && `${stage}` !== `${own}` ? [`${stage}`] : [],
  );
  const inPlace = others.flatMap((text) =>
    /^(async )?(map|combine|reduce)\(/.test(text)
      ? [` ${text}`]
      : [`map: ${text}`, `combine: ${text}`, `reduce: ${text}`],
  );
  return inPlace.reduce(
    (left, text) => (left.includes(`function${text}`) || left.split(text).length > 2 ? left : left.replace(text, "")),
    code,
  );
}
