import { formatParams } from "../../lib/input/rows/format-flags.ts";
import { param, type ValuesOf } from "../../lib/job/params.ts";
import { runnerParams } from "../../lib/protocol/flags.ts";
import type { outputParams } from "../result/output-flags.ts";
import { NOT_XML } from "./reports/hadoop-limits.ts";

const UNITS = "bkmgt";

/** A number of bytes, such as 4096, 64m or 1.5g. */
function parseSize(text: string): number {
  const [, amount, unit] = /^(\d+(?:\.\d+)?)\s*(?:([kmgt])i?)?b?$/i.exec(text) ?? [];
  const bytes = Math.floor(Number(amount) * 1024 ** UNITS.indexOf(unit?.toLowerCase() ?? "b"));
  if (bytes >= 1 && Number.isSafeInteger(bytes)) return bytes;
  throw new Error("expected a size such as 4096 or 64m");
}

export const tmpDir = param.optional(
  param.text({ about: "where temporary files go, those of `sort` too", placeholder: "DIR" }),
);

export const layoutParams = {
  reducers: param.optional(
    param.integer({ about: "reducers for each step; the default fits the input and the cores", min: 1 }),
  ),
  splitSize: param.optional(
    param.custom({ about: "input for each map task, such as 64m", placeholder: "BYTES" }, parseSize),
  ),
};

export const stepParams = {
  keep: param.optional(
    param.text({
      about: "keep each step's output here, and skip a step whose code, flags and inputs are unchanged",
      placeholder: "DIR",
    }),
  ),
  until: param.optional(
    param.text({ about: "stop after the step with this number or name, and print its lines", placeholder: "STEP" }),
  ),
};

export const runParams = {
  runner: param.choice({ about: "where the job runs", of: ["local", "hadoop"], default: "local" }),
  ...layoutParams,
  tmpDir,
  quiet: param.switch({ about: "print no progress and no summary; warnings stay" }),
};

/** Passed on to each script that reads a user's file. */
export const readerParams = { ...formatParams, strict: runnerParams.strict };

const path = (about: string, placeholder = "PATH") => param.optional(param.text({ about, placeholder }));

export const hadoopParams = {
  define: param.list(
    param.custom({ about: "a Hadoop setting, such as the queue; may repeat", placeholder: "KEY=VALUE" }, (text) => {
      if (NOT_XML.test(text)) throw new Error("Hadoop cannot start a job whose settings hold a control character");
      if (/^[^=\s]+=/.test(text)) return text;
      throw new Error("expected KEY=VALUE");
    }),
  ),
  hadoop: path("the `hadoop` command; found by HADOOP_HOME or PATH"),
  streamingJar: path("the hadoop-streaming jar; found in a tarball, on EMR and on Dataproc"),
  node: path("the workers' Node, if it is not `node` on their PATH"),
  shipNode: param.switch({ about: "ship this Node, or the one that --node names, to workers that have none" }),
  scratchDir: path("the cluster folder to work in; default: your home there", "URI"),
};

export type RunFlags = ValuesOf<typeof runParams & typeof stepParams & typeof outputParams & typeof hadoopParams>;
