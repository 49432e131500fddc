import { flagOf, type Given, parseParams } from "../../lib/job/params.ts";
import { UsageError } from "../../lib/values/errors.ts";
import { isUri } from "../plan/inputs.ts";
import { checkOutputFlags, outputParams } from "../result/delivery.ts";
import { hadoopParams, type RunFlags, runParams } from "../runners/settings.ts";

export function parseRunFlags(general: Given): RunFlags {
  const flags = parseParams({ ...runParams, ...outputParams, ...hadoopParams }, general);
  checkOutputFlags(flags);
  const misplaced = Object.keys(hadoopParams).find((name) => general[name] !== undefined);
  if (flags.runner === "local" && misplaced)
    throw new UsageError(`${flagOf(misplaced)} is for a cluster. Add --runner hadoop.`);
  if (flags.runner === "local" && isUri(flags.outputDir ?? "")) {
    throw new UsageError(`--output-dir ${flags.outputDir} is on a cluster. Add --runner hadoop.`);
  }
  return flags;
}
