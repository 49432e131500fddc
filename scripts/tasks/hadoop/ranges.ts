// Fetches many byte ranges of a cluster's files with one JVM, on this machine or in a task.
//
// `hadoop fs` can print only whole files. But a Hadoop archive is an index of named ranges in other files, and a viewfs
// mount table can put any file inside one. So both are written here, on the local disk, and nothing is copied on the cluster.

import { closeSync, ftruncateSync, mkdtempSync, openSync, writeFileSync, writeSync } from "node:fs";
import { join } from "node:path";
import { writeAll } from "../../../lib/input/bytes/blocking-io.ts";
import { type ByteSource, chunksOf } from "../../../lib/input/bytes/source.ts";
import type { Range, Span, SparseCopy } from "../../../lib/protocol/routes.ts";
import { JobError } from "../../../lib/values/errors.ts";
import { literalGlob, partsOfUri } from "./paths.ts";
import { settingsXml } from "./settings-xml.ts";

/** Runs `hadoop fs`, and gives its stdout to `read`, which may stop early, or else to this process's own. Returns what it complained of, if it failed. */
export type Shell = (args: string[], read?: (stdout: ByteSource) => Promise<void>) => Promise<string[] | undefined>;

/** Within any system's limit on a command line. */
const MOST_CHARACTERS = 200_000;

export function inBatches<T>(items: readonly T[], lengthOf: (item: T) => number): T[][] {
  const batches: T[][] = [];
  let room = 0;
  for (const item of items) {
    if (room <= 0) [batches[batches.length], room] = [[], MOST_CHARACTERS];
    batches[batches.length - 1].push(item);
    room -= lengthOf(item) + 9;
  }
  return batches;
}

/** The ranges' bytes, end to end, fill the files' spans. `folder` is for temporary files. */
export async function fetchRanges(
  ranges: readonly Range[],
  files: readonly SparseCopy[],
  shell: Shell,
  folder: string,
): Promise<void> {
  const filler = new Filler(files);
  const isWhole = ({ uri, span, size }: Range) => span[1] - span[0] === size && !partsOfUri(uri).path.includes(":");
  const wanted = ranges.filter(({ span }) => span[1] > span[0]);
  const areWhole = wanted.every(isWhole);
  let position = 0;
  for (const batch of inBatches(wanted, ({ uri }) => (areWhole ? literalGlob(uri).length : 32))) {
    const end = batch.reduce((sum, { span }) => sum + span[1] - span[0], position);
    let reached = position;
    const args = areWhole ? ["-cat", ...batch.map(({ uri }) => literalGlob(uri))] : archiveOf(batch, folder);
    const complaints = await shell(args, async (stdout) => {
      for await (const chunk of chunksOf(stdout, 1 << 20)) reached = filler.write(chunk, reached);
    });
    if (complaints === undefined && reached === end) position = end;
    else if (areWhole) throw unreadable(batch, complaints);
    // Some store may not stand behind a mount. Reading each file from its start is slow, but works anywhere.
    else for (const range of batch) position = await fetchFromStart(range, filler, position, shell);
  }
}

/**
 * Prints one range. `hadoop fs` is given this process's stdout, which saves a copy, so the reader must count the bytes. That
 * also catches a first try that failed halfway.
 */
export async function printRange(range: Range, shell: Shell, folder: string): Promise<void> {
  const complaints = await shell(archiveOf([range], folder));
  // A reader that has failed says why.
  if (complaints === undefined || complaints.some((line) => line.includes("Unable to write to output"))) return;
  const write = (chunk: Buffer) => {
    writeAll(1, chunk);
    return 0;
  };
  await fetchFromStart(range, { write }, 0, shell);
}

async function fetchFromStart(
  range: Range,
  filler: Pick<Filler, "write">,
  position: number,
  shell: Shell,
): Promise<number> {
  const [from, to] = range.span;
  let [read, reached] = [0, position];
  const complaints = await shell(["-cat", literalGlob(range.uri)], async (stdout) => {
    for await (const chunk of chunksOf(stdout, 1 << 20)) {
      reached = filler.write(chunk.subarray(Math.max(from - read, 0), to - read), reached);
      read += chunk.length;
      if (read >= to) return;
    }
  });
  if (read < to) throw unreadable([range], complaints);
  return reached;
}

function unreadable([{ uri }, ...more]: readonly Range[], complaints: string[] | undefined): JobError {
  const what = more.length === 0 ? uri : `${uri} or one of the ${more.length} files after it`;
  return new JobError(
    [`Cannot read ${what}:`, ...(complaints ?? ["its size has changed. Wait until it is written."])].join("\n  "),
  );
}

/** Writes an archive with a member for each range, and returns the arguments that print them. */
function archiveOf(ranges: readonly Range[], parent: string): string[] {
  const folder = mkdtempSync(join(parent, "ranges-"));
  const parts = new Map([...new Set(ranges.map(({ uri }) => uri))].map((uri, index) => [uri, `part-${index}`]));
  const members = ranges.map(
    ({ uri, span: [from, to] }, index) => `%2F${index} file ${parts.get(uri)} ${from} ${to - from} \n`,
  );
  const index = `%2F dir none 0 0 \n${members.join("")}`;
  writeFileSync(join(folder, "_index"), index);
  writeFileSync(join(folder, "_masterindex"), `2\n0 0 0 ${index.length}\n`);
  const links = [...parts, ...["_index", "_masterindex"].map((name) => [`file://${join(folder, name)}`, name])].map(
    ([uri, name]) => {
      const { store, path } = partsOfUri(uri);
      return [
        `fs.viewfs.mounttable.millrace.link./ranges.har/${name}`,
        store + path.split("/").map(encodeURIComponent).join("/"),
      ];
    },
  );
  writeFileSync(join(folder, "mounts.xml"), settingsXml(Object.fromEntries(links)));
  return [
    "-conf",
    join(folder, "mounts.xml"),
    "-cat",
    ...ranges.map((_, member) => `har://viewfs-millrace/ranges.har/${member}`),
  ];
}

/** Writes the bytes of one stream where they belong. */
class Filler {
  private readonly places: { path: string; span: Span; position: number }[] = [];
  private at = 0;

  constructor(files: readonly SparseCopy[]) {
    let position = 0;
    for (const { path, size, spans } of files) {
      closeSync(openSync(path, "a"));
      this.withFile(path, (fd) => ftruncateSync(fd, size));
      for (const span of spans) {
        this.places.push({ path, span, position });
        position += span[1] - span[0];
      }
    }
  }

  /** Returns the position after the chunk. Bytes beyond the last span are dropped. */
  write(chunk: Buffer, start: number): number {
    while (this.at > 0 && (this.places[this.at]?.position ?? Number.POSITIVE_INFINITY) > start) this.at--;
    for (let done = 0; done < chunk.length && this.at < this.places.length; ) {
      const { path, span, position } = this.places[this.at];
      const offset = span[0] + start + done - position;
      if (offset >= span[1]) this.at++;
      else
        done += this.withFile(path, (fd) =>
          writeSync(fd, chunk, done, Math.min(chunk.length - done, span[1] - offset), offset),
        );
    }
    return start + chunk.length;
  }

  private withFile<T>(path: string, use: (fd: number) => T): T {
    const fd = openSync(path, "r+");
    try {
      return use(fd);
    } finally {
      closeSync(fd);
    }
  }
}
