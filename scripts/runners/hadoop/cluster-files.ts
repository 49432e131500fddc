import { posix } from "node:path";
import type { Readable } from "node:stream";
import type { Source } from "../../../lib/input/bytes/source.ts";
import { iterableSource } from "../../../lib/input/bytes/source.ts";
import { columnsInSuccess, PART_FILE } from "../../../lib/input/form/saved-output.ts";
import { JobError, UsageError } from "../../../lib/values/errors.ts";
import { dataFiles, isHidden, isWantedMatch } from "../../plan/folders.ts";
import type { FoundFile, RemoteFiles } from "../../plan/inputs.ts";
import type { InputFile } from "../../plan/plan.ts";
import { type Client, literalGlob } from "./client.ts";

export interface Entry {
  uri: string;
  name: string;
  isFolder: boolean;
  size: number;
}

/** A URI without its scheme and authority. */
export function pathOfUri(uri: string): string {
  return posix.normalize(uri.replace(/^[^:/]+:(\/\/[^/]*)?/, "")).replace(/(.)\/$/, "$1");
}

export class ClusterFiles implements RemoteFiles {
  constructor(private readonly client: Client) {}

  /** What a glob matches, with folders opened; undefined if that is nothing. */
  async entries(glob: string, ...options: string[]): Promise<Entry[] | undefined> {
    const { ok, stdout, complaints } = await this.client.tryFs(["-ls", ...options, glob]);
    if (!ok && complaints.some((line) => /No such file/.test(line))) return undefined;
    if (!ok) throw new JobError([`Cannot list ${glob}:`, ...complaints].join("\n  "));
    return [...stdout.matchAll(/^([d-]).*? (\d+) \d{4}-\d\d-\d\d \d\d:\d\d (.*)$/gm)].map(([, type, size, uri]) => ({
      uri,
      name: posix.basename(uri),
      isFolder: type === "d",
      size: Number(size),
    }));
  }

  async list(uri: string): Promise<FoundFile[]> {
    const literal = await this.entries(literalGlob(uri), "-R");
    const entries = literal ?? (/[*?[{]/.test(uri) ? await this.entries(uri, "-R") : undefined);
    if (entries === undefined) throw new UsageError("no such file or folder on the cluster. Check the path.");
    const isOneFile = entries.length === 1 && pathOfUri(entries[0].uri) === pathOfUri(uri);
    if (isOneFile && isHidden(entries[0].name))
      throw new UsageError("Hadoop reads no file whose name begins with _ or a dot. Rename it.");
    const stored = entries.filter(({ isFolder }) => !isFolder);
    const sizes = new Map(stored.map((entry) => [entry.uri, entry.size]));
    const isFolder = literal !== undefined && !isOneFile;
    const below = (entry: Entry) => (isFolder ? posix.relative(pathOfUri(uri), pathOfUri(entry.uri)) : entry.uri);
    const wanted = new Set(
      isFolder
        ? dataFiles(uri, stored.map(below))
        : stored
            .filter(({ name }) => !isHidden(name))
            .map(below)
            .filter((path) => isWantedMatch(path, uri)),
    );
    if (wanted.size === 0) throw new UsageError("no file matches. Check the pattern.");

    const files: FoundFile[] = [];
    const savedIn = new Map<string, string[] | undefined>();
    for (const entry of stored.filter((found) => wanted.has(below(found))).sort((a, b) => (a.uri < b.uri ? -1 : 1))) {
      const { uri: path, name, size } = entry;
      const success = `${path.slice(0, -name.length)}_SUCCESS`;
      if (PART_FILE.test(name) && !savedIn.has(success) && (!isFolder || sizes.get(success))) {
        savedIn.set(success, columnsInSuccess((await this.client.tryFs(["-cat", literalGlob(success)])).stdout));
      }
      const saved = PART_FILE.test(name) ? savedIn.get(success) : undefined;
      files.push({ name: path, path, origin: path, kind: "remote", size, saved, below: isOneFile ? "" : below(entry) });
    }
    return files;
  }

  async read<T>(file: InputFile, use: (source: Source) => Promise<T>): Promise<T> {
    const results: Promise<T>[] = [];
    let isShort = false;
    async function* counting(stream: AsyncIterable<Buffer>) {
      let size = 0;
      for await (const chunk of stream) {
        size += chunk.length;
        yield chunk;
      }
      isShort = size < file.size;
    }
    // Closing the pipe ends `-cat`, with an error of no interest.
    const stdout = async (stream: Readable) => {
      results.push(use(iterableSource(counting(stream))));
      await Promise.allSettled(results);
      stream.destroy();
    };
    const { complaints } = await this.client.tryFs(["-cat", literalGlob(file.path)], { stdout });
    if (isShort) throw new JobError([`Cannot read ${file.name}:`, ...complaints].join("\n  "));
    return results[0];
  }
}
