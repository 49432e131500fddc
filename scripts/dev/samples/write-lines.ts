import { closeSync, mkdirSync, openSync, renameSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";

/** The file appears only when it is whole. */
export function writeLines(path: string, lines: Iterable<string>): void {
  mkdirSync(dirname(path), { recursive: true });
  const fd = openSync(`${path}.new`, "w");
  let pending = "";
  for (const line of lines) {
    pending += `${line}\n`;
    if (pending.length < 1 << 16) continue;
    writeFileSync(fd, pending);
    pending = "";
  }
  writeFileSync(fd, pending);
  closeSync(fd);
  renameSync(`${path}.new`, path);
}

export function isoDay(day: number): string {
  return new Date(day * 86_400_000).toISOString().slice(0, 10);
}
