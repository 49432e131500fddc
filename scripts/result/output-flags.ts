// The flags that say where a result goes, and in what format.

import { param, type ValuesOf } from "../../lib/job/params.ts";
import { UsageError } from "../../lib/values/errors.ts";
import { isUri } from "../plan/inputs/inputs.ts";
import { FORMATS, type OutputFormat } from "./formats.ts";
import { realTarget } from "./staged-file.ts";

const file = (about: string) => param.optional(param.text({ about, placeholder: "FILE" }));

export const outputParams = {
  format: param.optional(
    param.choice({ about: "default: a table on a terminal, else CSV; with -o, by its extension", of: FORMATS }),
  ),
  output: file("write the result here, whole or not at all"),
  outputDir: param.optional(
    param.text({ about: "write part files and _SUCCESS, which other jobs can read", placeholder: "DIR" }),
  ),
  force: param.switch({ about: "replace an earlier --output-dir" }),
  plot: param.optional(param.text({ about: "also draw the result", placeholder: "FILE.svg" })),
  rejects: file("keep every bad row here, as CSV"),
};
export type OutputFlags = ValuesOf<typeof outputParams>;

const COMPRESSED = /\.(gz|gzip|tgz|bz2?|bzip2|zstd?|xz|lzma|lz|lz4|lzo|snappy|sz|deflate|zlib|zz|br|z|zip|7z|rar)$/i;

export function checkOutputFlags({ format, output, outputDir, plot, rejects }: OutputFlags): void {
  if (outputDir !== undefined && (output ?? format ?? plot) !== undefined) {
    throw new UsageError(
      "--output-dir holds part files in the line format, so it does not go with -o, --format or --plot.",
    );
  }
  if (/\.(xlsx?|ods)$/i.test(output ?? "")) {
    throw new UsageError(`Millrace cannot write ${output}. For a spreadsheet, use --format excel -o FILE.csv.`);
  }
  const packed = [output?.replace(/\.gz$/i, ""), rejects].find((path) => COMPRESSED.test(path ?? ""));
  if (packed !== undefined)
    throw new UsageError(
      `Millrace cannot compress ${packed} as its name says. Only -o compresses, and only a .gz. For another codec, pipe its stdout.`,
    );
  if (plot !== undefined && !/\.svg$/i.test(plot))
    throw new UsageError(`--plot draws SVG. Name a .svg file, not ${plot}.`);
  const files = [output, plot, rejects].filter((path) => path !== undefined);
  const remote = files.find(isUri);
  if (remote) throw new UsageError(`${remote} is on a cluster, where only --output-dir can write.`);
  const targets = files.filter((path) => !path.startsWith("/dev/")).map(realTarget);
  if (new Set(targets).size < targets.length)
    throw new UsageError("-o, --plot and --rejects each need a file of their own.");
  if (outputDir !== undefined && targets.some((target) => target.startsWith(`${realTarget(outputDir)}/`))) {
    throw new UsageError(
      "--rejects cannot be inside --output-dir, which is replaced whole. Put it beside that folder.",
    );
  }
}

/** Undefined leaves the choice to whether stdout is a terminal. */
export function chosenFormat({ format, output }: OutputFlags): OutputFormat | undefined {
  if (format !== undefined || output === undefined || output === "-") return format;
  const name = output.toLowerCase().replace(/\.gz$/, "");
  if (/\.(parquet|pq)$/.test(name)) return "parquet";
  return /\.(tsv|tab)$/.test(name) ? "tsv" : /\.(jsonl|ndjson|json)$/.test(name) ? "jsonl" : "csv";
}
