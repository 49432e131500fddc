// The files and the splits that Hadoop would find.

import { existsSync, readdirSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { globSync } from "tinyglobby";
import { codecByName, decompressed } from "../../../lib/input/bytes/codecs.ts";
import { eachRawLine } from "../../../lib/input/bytes/raw-lines.ts";
import { withSplit } from "../../../lib/input/bytes/split.ts";
import { UsageError } from "../../../lib/values/errors.ts";
import { findFiles } from "../../plan/inputs/inputs.ts";
import type { InputFile, PlannedSource } from "../../plan/plan.ts";
import { needsSplitting } from "../../runners/splits.ts";
import type { InputFormat } from "../../tasks/stream/conversion.ts";
import { type Conf, hadoopClass } from "./conf.ts";
import { localPath, pathsIn, type StreamOptions, type Warn } from "./options.ts";

type Splits = NonNullable<PlannedSource["splits"]>;

/** That of Hadoop's local mode. */
const BLOCK_SIZE = 32 * 1024 * 1024;
const INPUT = "mapreduce.input.fileinputformat";
const FORMATS = ["TextInputFormat", "KeyValueTextInputFormat", "NLineInputFormat", "StreamInputFormat"] as const;

export interface Reader {
  name: (typeof FORMATS)[number];
  format: InputFormat;
}

export function readerOf(options: StreamOptions, conf: Conf): Reader {
  const [readerClass, ...properties] = options.inputreader[0]?.split(",") ?? [];
  if (readerClass !== undefined) conf.set("stream.recordreader.class", readerClass);
  for (const [name, value = ""] of properties.map((text) => text.split(/=(.*)/s)))
    conf.set(`stream.recordreader.${name}`, value);
  const given = hadoopClass(
    "-inputformat",
    options.inputformat[0] ?? (readerClass ? "StreamInputFormat" : "TextInputFormat"),
    FORMATS,
  );
  const name = readerClass && given === "KeyValueTextInputFormat" ? "StreamInputFormat" : given;
  const longest = conf.whole("mapreduce.input.linerecordreader.line.maxlength", 2 ** 31 - 1);
  if (name === "NLineInputFormat") return { name, format: { longest } };
  if (name === "TextInputFormat")
    return { name, format: { longest, delimiter: conf.bytes("textinputformat.record.delimiter", "") || undefined } };

  const reader = (name === "StreamInputFormat" && conf.get("stream.recordreader.class")) || "LineRecordReader";
  if (reader.includes("LineRecordReader"))
    return {
      name,
      format: {
        longest,
        separator: conf.bytes("mapreduce.input.keyvaluelinerecordreader.key.value.separator")[0] ?? "\t",
      },
    };
  hadoopClass("-inputreader", reader.replace(/Record$/, "RecordReader"), ["StreamXmlRecordReader"]);
  const [begin, end] = ["begin", "end"].map((mark) => conf.bytes(`stream.recordreader.${mark}`, ""));
  if (!begin || !end)
    throw new UsageError(`-inputreader ${reader} needs its marks, as in ${reader},begin=<page>,end=</page>.`);
  if (conf.flag("stream.recordreader.slowmatch", false) || begin.includes(end))
    throw new UsageError(
      "stream does not honour slowmatch, or an end mark that the begin mark holds. Run the job on Hadoop.",
    );
  return { name, format: { marks: [begin, end] } };
}

const isHidden = (path: string) => /^[_.]/.test(basename(path)) && !/^\.\.?$/.test(basename(path));

export async function findInputs(options: StreamOptions, conf: Conf, warn: Warn): Promise<InputFile[]> {
  const isFolder = (path: string) => existsSync(path) && statSync(path).isDirectory();
  const filesIn = (folder: string): string[] =>
    readdirSync(folder)
      .sort()
      .map((name) => join(folder, name))
      .filter((path) => !isHidden(path))
      .flatMap((path) => {
        if (!isFolder(path)) return [path];
        if (conf.flag(`${INPUT}.input.dir.recursive`, false)) return filesIn(path);
        if (conf.flag(`${INPUT}.input.dir.nonrecursive.ignore.subdirs`, false)) return [];
        throw new UsageError(
          `-input ${folder} holds the folder ${basename(path)}, and Hadoop fails on that. Use a glob, or -D ${INPUT}.input.dir.recursive=true.`,
        );
      });
  const given = options.input
    .flatMap((list) => (existsSync(list) ? [list] : pathsIn(list)))
    .map((path) => localPath("-input", path));
  const files: InputFile[] = [];
  for (const match of given.flatMap(matchesOf)) {
    if (isHidden(match)) warn(`-input ${match}: Hadoop does not find a name that begins with _ or a dot.`);
    for (const path of isFolder(match) ? filesIn(match) : [match]) {
      const [file] = await findFiles("-input", path, undefined);
      await lookAt(file, warn);
      files.push({ ...file, id: `input/${files.length}` });
    }
  }
  return files;
}

/** To Hadoop `**` is just `*`, and only the last name in a match can hide it. */
function matchesOf(pattern: string): string[] {
  if (existsSync(pattern) || !/[*?[{\\]/.test(pattern)) return [pattern];
  const glob = pattern
    .replace(/\*+/g, "*")
    .replace(/(?<!\\)\{([^{},]*)\}/g, "$1")
    .replace(/(?<!\\)[()|]|^!/g, "\\$&")
    .replaceAll("[!", "[^")
    .replace(/\/+$/, "");
  const found = globSync(glob, {
    dot: true,
    onlyFiles: false,
    expandDirectories: false,
    absolute: glob.startsWith("/"),
  });
  const matches = found.filter((path) => !isHidden(path)).sort();
  if (matches.length === 0) throw new UsageError(`-input ${pattern}: no file matches. Check the pattern.`);
  return matches;
}

/** Hadoop unpacks a file by its name alone. */
async function lookAt({ name, path, kind }: Omit<InputFile, "id">, warn: Warn): Promise<void> {
  if (/\.(snappy|lz4|lzo|lzo_deflate)$/.test(name))
    throw new UsageError(`-input ${name} needs Hadoop's own codec. Unpack it with \`hadoop fs -text\`.`);
  if (kind !== "local" || codecByName(name)) return;
  const { codec } = await withSplit({ path, start: 0 }, decompressed);
  if (codec)
    warn(
      `${name} holds ${codec.name} data, but Hadoop unpacks only by a file's name. It is passed as it is; add ${codec.extension} to have it unpacked.`,
    );
}

/** In Hadoop's order, the largest first, which numbers the part files of a map-only job. */
export async function hadoopSplits(files: readonly InputFile[], { name, format }: Reader, conf: Conf): Promise<Splits> {
  const maps = conf.get("mapreduce.framework.name") === "local" ? 1 : conf.whole("mapreduce.job.maps", 1) || 1;
  const goal = Math.floor(files.reduce((sum, { size }) => sum + size, 0) / maps);
  const splitSize = Math.max(
    conf.whole(`${INPUT}.split.minsize`, 1),
    1,
    Math.min(goal, conf.whole("fs.local.block.size", BLOCK_SIZE)),
  );
  const splits: Splits = [];
  for (const file of files) {
    let start = 0;
    if (file.kind === "stream" || codecByName(file.name) || format.delimiter || format.marks)
      splits.push({ file, start });
    else if (name === "NLineInputFormat")
      await addLineSplits(splits, file, conf.whole("mapreduce.input.lineinputformat.linespermap", 1, 1));
    else {
      for (; needsSplitting(file.size - start, splitSize); start += splitSize)
        splits.push({ file, start, end: start + splitSize });
      splits.push({ file, start, end: file.size });
    }
  }
  const sizeOf = ({ file, start, end = file.size }: Splits[number]) => end - start;
  return splits.sort((a, b) => sizeOf(b) - sizeOf(a));
}

/** Each starts one byte early, since its reader drops all up to the first line end. */
async function addLineSplits(splits: Splits, file: InputFile, count: number): Promise<void> {
  let [begin, end, lines] = [0, 0, 0];
  const add = () => {
    splits.push({ file, start: Math.max(begin - 1, 0), end: end - 1 });
    [begin, lines] = [end, 0];
  };
  await withSplit({ path: file.path, start: 0 }, (source) =>
    eachRawLine(source, (_, size) => {
      end += size;
      if (++lines === count) add();
    }),
  );
  if (lines > 0) add();
}
