import { posix } from "node:path";
import { columnsInSuccess, PART_FILE } from "../../../../lib/input/detect/saved-output.ts";
import type { SavedColumn } from "../../../../lib/protocol/splits.ts";
import { JobError, UsageError } from "../../../../lib/values/errors.ts";
import { dataFiles, isData, isGlob } from "../../../plan/inputs/folders.ts";
import { globParts, matchGlob } from "../../../plan/inputs/glob.ts";
import { type FoundFile, isUri, type RemoteFiles } from "../../../plan/inputs/inputs.ts";
import { refuseTables } from "../../../plan/inputs/table-formats.ts";
import type { InputFile } from "../../../plan/plan.ts";
import { literalGlob, partsOfUri } from "../../../tasks/hadoop/paths.ts";
import { inBatches } from "../../../tasks/hadoop/ranges.ts";
import type { Client } from "./client.ts";
import { type Entry, parseListing } from "./listing.ts";
import { SparseCopies } from "./sparse-copies.ts";

export function pathOfUri(uri: string): string {
  return partsOfUri(uri).path;
}

const MISSING = /': No such file or directory$/;

/** The heads of this many of an input's files are fetched with the first that is asked for. */
const HEADS_AHEAD = 16;

const withoutEndSlash = (uri: string) => uri.replace(/(?<=[^:/])\/+$/, "");

export class ClusterFiles implements RemoteFiles {
  readonly copies: SparseCopies;

  /** What lies at and below each URI that was listed ahead; undefined if that is nothing. */
  private readonly listed = new Map<string, Entry[] | undefined>();

  /** Each call of `hadoop fs` starts a JVM, which with an object store's connector takes seconds. So they are few. */
  constructor(
    private readonly client: Client,
    /** It is listed with the inputs. */
    private readonly outputDir: string | undefined,
  ) {
    this.copies = new SparseCopies(client);
  }

  look: RemoteFiles["look"] = (files) => this.copies.look(files);
  read: RemoteFiles["read"] = (file, use) => this.copies.read(file, use);

  /** What globs match, with folders opened; undefined if that is nothing. */
  async entries(globs: readonly string[], ...options: string[]): Promise<Entry[] | undefined> {
    const { ok, stdout, complaints } = await this.client.tryFs(["-ls", ...options, ...globs]);
    const faults = complaints.filter((line) => line.startsWith("ls: "));
    if (!ok && (faults.length === 0 || faults.some((line) => !MISSING.test(line))))
      throw new JobError([`Cannot list ${globs[0]}:`, ...complaints].join("\n  "));
    const entries = parseListing(stdout, globs[0]);
    return ok || entries.length > 0 ? entries : undefined;
  }

  async listAhead(inputs: readonly string[]): Promise<void> {
    const uris = [...new Set([...inputs, this.outputDir ?? ""].filter(isUri).map(withoutEndSlash))];
    if (uris.length < 2 || inBatches(uris, ({ length }) => length).length > 1) return;
    const faults: string[] = [];
    const onLine = (line: string) => line.startsWith("ls: ") && faults.push(line);
    const { ok, stdout } = await this.client.tryFs(["-ls", "-R", ...uris.map(literalGlob)], { onLine });
    // Any other fault is met again, and explained, when its URI is listed alone.
    if (!ok && (faults.length === 0 || !faults.every((line) => MISSING.test(line)))) return;
    const entries = parseListing(stdout, uris[0]);
    for (const uri of uris) {
      const own = entries.filter((entry) => `${entry.uri}/`.startsWith(`${uri}/`));
      if (own.length > 0) this.listed.set(uri, own);
      else if (faults.some((line) => line.startsWith(`ls: \`${literalGlob(uri)}'`))) this.listed.set(uri, undefined);
    }
  }

  /** What lay at a URI and all below it when the run began. */
  async treeAt(uri: string): Promise<Entry[] | undefined> {
    const key = withoutEndSlash(uri);
    return this.listed.has(key) ? this.listed.get(key) : this.entries([literalGlob(uri)], "-R");
  }

  async list(uri: string): Promise<FoundFile[]> {
    const literal = await this.treeAt(uri);
    const listed = literal ?? (isGlob(uri) ? await this.entries(widerGlobs(uri), "-R") : undefined);
    if (listed === undefined) throw new UsageError("no such file or folder on the cluster. Check the path.");
    const stored = [...new Map(listed.filter(({ isFolder }) => !isFolder).map((entry) => [entry.uri, entry])).values()];
    const path = pathOfUri(uri);
    const isOneFile = stored.length === 1 && pathOfUri(stored[0].uri) === path;
    const isFolder = literal !== undefined && !isOneFile;
    const below = (entry: Entry) =>
      isOneFile ? "" : isFolder ? posix.relative(path, pathOfUri(entry.uri)) : entry.uri;
    const inFolder = new Set(isFolder ? dataFiles(uri, stored.map(below)) : []);
    const isWanted = literal ? (entry: Entry) => isOneFile || inFolder.has(below(entry)) : matcherOf(path, stored);
    const wanted = stored.filter(isWanted).sort((a, b) => (a.uri < b.uri ? -1 : 1));
    if (wanted.length === 0) throw new UsageError("no file matches. Check the pattern.");
    if (!isOneFile)
      refuseTables(
        wanted.map((entry) => entry.uri),
        listed.map((entry) => entry.uri),
      );

    this.copies.expect(wanted.slice(0, HEADS_AHEAD).map((entry) => ({ path: entry.uri, size: entry.size })));
    const savedIn = await this.savedColumns(wanted, isFolder ? stored : undefined);
    return wanted.map((entry) => {
      const saved = PART_FILE.test(entry.name) ? savedIn.get(posix.dirname(pathOfUri(entry.uri))) : undefined;
      return {
        name: entry.uri,
        path: entry.uri,
        origin: entry.uri,
        kind: "remote",
        size: entry.size,
        saved,
        below: below(entry),
      };
    });
  }

  /** Adds the exact times of their last change, which `-ls` gives only to the minute. */
  async stamp(files: readonly InputFile[]): Promise<void> {
    for (const batch of inBatches(files, ({ path }) => path.length)) {
      const times = (await this.client.fs(["-stat", "%Y", ...batch.map(({ path }) => literalGlob(path))])).match(
        /^\d+$/gm,
      );
      for (const [index, file] of times?.length === batch.length ? batch.entries() : []) file.modified = times?.[index];
    }
  }

  /** By the path of each folder of part files, the columns that its _SUCCESS names. `known` are all files of those folders. */
  private async savedColumns(
    files: readonly Entry[],
    known: Entry[] | undefined,
  ): Promise<Map<string, SavedColumn[] | undefined>> {
    const markers = new Set(
      files.filter(({ name }) => PART_FILE.test(name)).map(({ uri, name }) => `${uri.slice(0, -name.length)}_SUCCESS`),
    );
    const entries = [...(known ?? [])];
    for (const batch of known ? [] : inBatches([...markers].map(literalGlob), ({ length }) => length))
      entries.push(...((await this.entries(batch)) ?? []));
    const written = entries.filter(({ uri, size }) => markers.has(uri) && size > 0);
    const texts = await this.copies.textsOf(written.map(({ uri, size }) => ({ path: uri, size })));
    return new Map(written.map(({ uri }, index) => [posix.dirname(pathOfUri(uri)), columnsInSuccess(texts[index])]));
  }
}

/** Globs that Hadoop reads as bash does, and that match all that this one does and more. To Hadoop `**` is just `*`. */
function widerGlobs(uri: string): string[] {
  const store = uri.slice(0, uri.length - pathOfUri(uri).length);
  const wider = globParts(pathOfUri(uri)).map((parts) => {
    const above = parts.includes(null) ? [...parts.slice(0, parts.indexOf(null)), ""] : parts;
    return (
      store +
      above
        .map((part) => (typeof part === "string" ? literalGlob(part) : `${literalGlob(part?.prefix ?? "")}*`))
        .join("/")
    );
  });
  return [...new Set(wider)];
}

/** As on this machine, a glob takes the files that it matches, and the visible ones in the folders that it matches. */
function matcherOf(glob: string, files: readonly Entry[]): (entry: Entry) => boolean {
  const folders = new Map<string, Set<string>>();
  const paths = new Set(files.map(({ uri }) => pathOfUri(uri)));
  for (const file of paths)
    for (let path = file; path !== "/"; path = posix.dirname(path))
      folders.set(posix.dirname(path), (folders.get(posix.dirname(path)) ?? new Set()).add(posix.basename(path)));
  const matches = matchGlob(posix.normalize(glob), {
    namesIn: (folder) => [...(folders.get(folder) ?? [])],
    kindOf: (path) => (paths.has(path) ? "file" : folders.has(path) ? "folder" : undefined),
  });
  const matched = new Set(matches);
  const takes = (path: string): boolean =>
    matched.has(path) || (path !== "/" && isData(posix.basename(path)) && takes(posix.dirname(path)));
  return ({ uri }) => takes(pathOfUri(uri));
}
