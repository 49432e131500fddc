import { appendFileSync, openSync, writeFileSync } from "node:fs";
import { writeAll } from "../input/bytes/blocking-io.ts";
import { partOfLine } from "../lines/partition.ts";
import { errorCode } from "../values/errors.ts";
import type { Orders } from "./orders.ts";

/** Short lines are encoded together, and long ones alone: one emoji slows down the whole string that it is in. */
const TEXT_CHARACTERS = 512;
const BUFFER_BYTES = 128 * 1024;

/** Any number of reducers must work under a low `ulimit -n`. */
const MOST_OPEN_FILES = 16;

/** Nothing reads the script's output any more. */
export class OutputClosed extends Error {}

interface Part {
  /** A descriptor, or a path that is opened for each write. */
  file: number | string;
  text: string;
  bytes: Buffer;
  filled: number;
}

/** A script's lines, gathered into large writes to stdout or, for the local runner, to one file for each reducer. */
export class LineOutput {
  /** Latin-1 passes any bytes through unchanged. */
  encoding: "utf8" | "latin1" = "utf8";
  readonly parts: number;
  private readonly each: Part[];
  private readonly keyFields: number;

  constructor(parts: Orders["parts"]) {
    const files = parts ? Array.from({ length: parts.count }, (_, part) => create(parts.prefix + part, part)) : [1];
    this.parts = files.length;
    this.each = files.map((file) => ({ file, text: "", bytes: Buffer.allocUnsafeSlow(BUFFER_BYTES), filled: 0 }));
    this.keyFields = parts?.keyFields ?? 1;
  }

  write(line: string): void {
    const { parts } = this;
    this.writePart(parts === 1 ? 0 : partOfLine(line, this.keyFields, parts, this.encoding), line);
  }

  writePart(index: number, line: string): void {
    const part = this.each[index];
    part.text += `${line}\n`;
    if (part.text.length >= TEXT_CHARACTERS) this.encode(part);
  }

  flush(): void {
    for (const part of this.each) {
      this.encode(part);
      drain(part);
    }
  }

  private encode(part: Part): void {
    const { text } = part;
    part.text = "";
    if (part.filled + 3 * text.length > BUFFER_BYTES) drain(part);
    if (3 * text.length > BUFFER_BYTES) send(part.file, Buffer.from(text, this.encoding));
    else part.filled += part.bytes.write(text, part.filled, this.encoding);
  }
}

function drain(part: Part): void {
  send(part.file, part.bytes.subarray(0, part.filled));
  part.filled = 0;
}

function create(path: string, part: number): number | string {
  if (part < MOST_OPEN_FILES) return openSync(path, "w");
  writeFileSync(path, "");
  return path;
}

function send(file: number | string, bytes: Buffer): void {
  try {
    if (typeof file === "string") appendFileSync(file, bytes);
    else writeAll(file, bytes);
  } catch (error) {
    throw errorCode(error) === "EPIPE" || errorCode(error) === "ECONNRESET" ? new OutputClosed() : error;
  }
}
