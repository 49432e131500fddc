// A streaming job's output folder.

import { cpSync, createReadStream, createWriteStream, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { createDeflate, createGzip } from "node:zlib";
import { JobError, UsageError } from "../../../lib/values/errors.ts";
import { onPath } from "../../plan/executables.ts";
import { move, type OutputFolder, partName } from "../../result/output-folder.ts";
import { runOnAllCores } from "../../system/pool.ts";
import { runPipeline } from "../../system/processes.ts";
import { type Conf, hadoopClass } from "./conf.ts";
import type { StreamOptions } from "./options.ts";

const EXTENSIONS = { DefaultCodec: ".deflate", DeflateCodec: ".deflate", GzipCodec: ".gz", BZip2Codec: ".bz2" };
const COMPRESS = "mapreduce.output.fileoutputformat.compress";

export class StreamOutput {
  private readonly extension: string;
  private readonly keeps: (bytes: number) => boolean;
  private readonly isMarked: boolean;

  constructor(options: StreamOptions, conf: Conf) {
    const format = hadoopClass("-outputformat", options.outputformat[0] ?? "TextOutputFormat", [
      "TextOutputFormat",
      "NullOutputFormat",
    ]);
    const codecs = Object.keys(EXTENSIONS) as (keyof typeof EXTENSIONS)[];
    this.extension = conf.flag(COMPRESS, false)
      ? EXTENSIONS[hadoopClass(`-D ${COMPRESS}.codec`, conf.get(`${COMPRESS}.codec`) ?? "DefaultCodec", codecs)]
      : "";
    if (this.extension === ".bz2" && onPath("bzip2", ".") === undefined)
      throw new UsageError("BZip2Codec needs the bzip2 command. Install it, or use GzipCodec.");
    this.keeps = (bytes) => format === "TextOutputFormat" && (bytes > 0 || options.lazyOutput.length === 0);
    this.isMarked = conf.flag("mapreduce.fileoutputcommitter.marksuccessfuljobs", true);
  }

  /** `sideFolders` holds a folder for each task, with the files that it wrote beside its part. */
  async commit(
    folder: OutputFolder,
    parts: readonly string[],
    sideFolders: string,
    signal: AbortSignal,
  ): Promise<void> {
    const { extension } = this;
    const kept = [...parts.entries()].filter(([, path]) => this.keeps(statSync(path).size));
    if (extension)
      await runOnAllCores(
        kept.map(
          ([, path]) =>
            (stop) =>
              compress(path, extension, stop),
        ),
        signal,
      );
    await folder.fill((staged) => {
      for (const task of readdirSync(sideFolders))
        if (readdirSync(join(sideFolders, task)).length > 0)
          cpSync(join(sideFolders, task), staged, { recursive: true });
      for (const [part, path] of kept) move(path + extension, join(staged, partName(part) + extension));
      if (this.isMarked) writeFileSync(join(staged, "_SUCCESS"), "");
    });
  }
}

async function compress(path: string, extension: string, signal: AbortSignal): Promise<void> {
  if (extension !== ".bz2") {
    await pipeline(
      createReadStream(path),
      extension === ".gz" ? createGzip() : createDeflate(),
      createWriteStream(path + extension),
      { signal },
    );
    return rmSync(path);
  }
  const said: string[] = [];
  const [{ ok, how }] = await runPipeline([{ label: "bzip2", argv: ["bzip2", path] }], {
    onLine: (line) => said.push(line),
    signal,
  });
  if (!ok) throw new JobError([`bzip2 ${how}`, ...said].join("\n  "));
}
