import { closeSync, mkdtempSync, openSync, readFileSync, readSync } from "node:fs";
import { join } from "node:path";
import type { ByteSource } from "../../../../lib/input/bytes/source.ts";
import type { Span } from "../../../../lib/protocol/routes.ts";
import { fetchRanges } from "../../../tasks/hadoop/ranges.ts";
import type { Client } from "./client.ts";

/** A file's usual head, with room for a byte-order mark and for what the decoders read ahead. */
const HEAD_BYTES = 132 * 1024;
const MORE_BYTES = 16 * 1024 * 1024;
const TAIL_BYTES = 64 * 1024;

interface Remote {
  path: string;
  size: number;
}

/**
 * Sparse local copies of a cluster's files, for detecting their formats. Each has its file's size, but holds only its
 * head, and for Parquet its footer.
 */
export class SparseCopies {
  /** By URI. `filled` bytes from the start are there. */
  private readonly held = new Map<string, { path: string; filled: number }>();
  private readonly expected: Remote[] = [];
  private folder: string | undefined;

  constructor(private readonly client: Client) {}

  pathOf({ path }: Remote): string {
    return this.copy(path).path;
  }

  /** These are looked at together with the next that are. */
  expect(files: readonly Remote[]): void {
    this.expected.push(...files);
  }

  /** A few calls serve any number of files. `spans` are fetched too. */
  async look(all: readonly Remote[], spans: readonly [Remote, Span][] = []): Promise<void> {
    const files = await this.fetchHeads(
      all.length === 0 ? [] : [...all, ...this.expected.splice(0)],
      HEAD_BYTES,
      spans,
    );
    const parquets = files.filter((file) => file.size > HEAD_BYTES && this.bytesAt(file, 0).toString() === "PAR1");
    await this.fetch(parquets.map((file) => [file, [file.size - TAIL_BYTES, file.size]]));
    const footers = parquets.map((file): [Remote, Span] => {
      const start = Math.max(file.size - 8 - this.bytesAt(file, file.size - 8).readUInt32LE(), 0);
      return [file, [start, file.size - TAIL_BYTES]];
    });
    await this.fetch(footers.filter(([, [from, to]]) => from < to));
  }

  async fetchWhole(files: readonly Remote[]): Promise<void> {
    await this.fetchHeads(files, Number.POSITIVE_INFINITY);
  }

  async textsOf(files: readonly Remote[]): Promise<string[]> {
    await this.fetchWhole(files);
    return files.map((file) => readFileSync(this.pathOf(file), "utf8"));
  }

  async read<T>(file: Remote, use: (source: ByteSource, fd: number) => Promise<T>): Promise<T> {
    await this.look([file]);
    const copy = this.copy(file.path);
    const fd = openSync(copy.path, "r");
    let position = 0;
    const read = async (into: Buffer, at: number, most: number) => {
      if (position === copy.filled) await this.fetchHeads([file], position + MORE_BYTES);
      const count = readSync(fd, into, at, Math.min(most, copy.filled - position), position);
      position += count;
      return count;
    };
    return use({ read }, fd).finally(() => closeSync(fd));
  }

  fetch(wanted: readonly [Remote, Span][]): Promise<void> {
    const ranges = wanted.map(([{ path, size }, span]) => ({ uri: path, size, span }));
    const files = wanted.map(([file, span]) => ({ path: this.pathOf(file), size: file.size, spans: [span] }));
    return fetchRanges(ranges, files, this.client.shell, this.client.folder);
  }

  /** Returns the files that lacked some of those bytes. */
  private async fetchHeads(
    all: readonly Remote[],
    bytes: number,
    more: readonly [Remote, Span][] = [],
  ): Promise<Remote[]> {
    const distinct = [...new Map(all.map((file) => [file.path, file])).values()];
    const files = distinct.filter(({ path, size }) => (this.held.get(path)?.filled ?? -1) < Math.min(bytes, size));
    const heads = files.map((file): [Remote, Span] => [
      file,
      [this.copy(file.path).filled, Math.min(bytes, file.size)],
    ]);
    await this.fetch([...heads, ...more]);
    for (const { path, size } of files) this.copy(path).filled = Math.min(bytes, size);
    return files;
  }

  private copy(uri: string) {
    this.folder ??= mkdtempSync(join(this.client.folder, "sparse-"));
    const copy = this.held.get(uri) ?? { path: join(this.folder, String(this.held.size)), filled: 0 };
    this.held.set(uri, copy);
    return copy;
  }

  private bytesAt(file: Remote, position: number): Buffer {
    const [bytes, fd] = [Buffer.alloc(4), openSync(this.pathOf(file), "r")];
    readSync(fd, bytes, 0, 4, position);
    closeSync(fd);
    return bytes;
  }
}
