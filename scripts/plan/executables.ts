// Why a script would not start. The system's own word for each of these is "no such file".

import { accessSync, closeSync, constants, existsSync, openSync, readSync, statSync } from "node:fs";
import { delimiter, resolve } from "node:path";

export function firstLineOf(path: string): string {
  const [head, fd] = [Buffer.alloc(512), openSync(path, "r")];
  try {
    return /^[^\n]*\n?/.exec(head.toString("utf8", 0, readSync(fd, head)))?.[0] ?? "";
  } finally {
    closeSync(fd);
  }
}

export function isFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile();
}

export function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

export function onPath(name: string, cwd: string, path = process.env.PATH ?? ""): string | undefined {
  return (name.includes("/") ? [cwd] : path.split(delimiter)).map((folder) => resolve(cwd, folder, name)).find(isFile);
}

/** A fault that the script has on any machine. */
export function faultOfScript(path: string): string | undefined {
  const line = firstLineOf(path);
  if (line.startsWith("\uFEFF#!")) return "begins with a byte-order mark, which hides its #! line. Save it without one";
  return /^#!.*\r\n/.test(line) ? "has Windows line ends (CRLF). Save it with LF, or run dos2unix on it" : undefined;
}

/** The interpreter that the script's #! line names, if this machine lacks it. */
export function missingInterpreter(script: string, cwd: string, path: string | undefined): string | undefined {
  const [, first, second] = /^#!\s*(\S+)(?:[ \t]+([^-\s][^\s=]*)(?!\S))?/.exec(firstLineOf(script)) ?? [];
  if (first === undefined || !isFile(resolve(cwd, first))) return first;
  return first.endsWith("/env") && second !== undefined && onPath(second, cwd, path) === undefined ? second : undefined;
}
