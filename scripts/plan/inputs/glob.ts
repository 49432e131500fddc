// A glob matches what `bash -O globstar` matches, on this machine and on a cluster. It leaves out a job's markers, and
// enters a hidden folder only by name. The libraries that walk a tree pass over a folder that they cannot read.

import { expand } from "brace-expansion";
import { isHidden } from "./folders.ts";

export interface Tree {
  /** The names in a folder. The working folder is "". */
  namesIn(folder: string): string[];
  /** `link` is a link to a folder. Undefined if nothing is there. */
  kindOf(path: string): "file" | "folder" | "link" | undefined;
}

interface Wildcard {
  pattern: RegExp;
  /** What each name that matches begins with. */
  prefix: string;
}

const MARKER = /^_(SUCCESS|(common_)?metadata|committed_.*|started_.*)$/;

/** A character that had a backslash before it, as it stands while braces are expanded. */
const ESCAPED = /\0(\d+);/g;
const unescaped = (text: string) => text.replace(ESCAPED, (_, code) => String.fromCodePoint(Number(code)));

const CLASSES: Record<string, string> = {
  alpha: "\\p{L}",
  alnum: "\\p{L}\\d",
  digit: "\\d",
  xdigit: "\\da-fA-F",
  lower: "\\p{Ll}",
  upper: "\\p{Lu}",
  space: "\\s",
  blank: " \\t",
  punct: "!-\\/:-@\\[-`\\{-~",
};

/** One for each choice of the braces. Each lists its parts between slashes: a name, `**` as null, or a wildcard. */
export function globParts(glob: string): (string | Wildcard | null)[][] {
  const guarded = glob.replace(/\\([^/])|\$/gsu, (all, unit = all) => `\0${unit.codePointAt(0)};`);
  return expand(guarded).map((choice) => choice.split("/").map((part) => (part === "**" ? null : patternOf(part))));
}

/** The files and folders that match, in order. */
export function matchGlob(glob: string, tree: Tree): string[] {
  const matches = new Set<string>();
  // `path` is undefined before the first part, and "" at the root.
  const walk = (path: string | undefined, parts: ReturnType<typeof globParts>[number], isFirst: boolean): void => {
    if (parts.length === 0) {
      if (path && tree.kindOf(path) && !MARKER.test(path.slice(path.lastIndexOf("/") + 1))) matches.add(path);
      return;
    }
    const [part, ...rest] = parts;
    const below = (name: string) => (path === undefined ? name : `${path}/${name}`);
    const folder = path === undefined ? "" : path || "/";
    if (path !== undefined && !/folder|link/.test(tree.kindOf(folder) ?? "")) return;
    if (typeof part === "string") {
      walk(part === "" && path ? path : below(part), rest, false);
      return;
    }
    if (part === null) walk(path, rest, false);
    for (const name of tree.namesIn(folder).filter((name) => (part?.pattern ?? /^[^.]/).test(name))) {
      const kind = tree.kindOf(below(name));
      if (kind !== "file" && isHidden(name)) continue;
      if (part === null && kind === "folder") walk(below(name), parts, isFirst);
      // As in bash, ** ends at a link, and at the very start of a glob it does not enter one.
      else if (part !== null || rest.every((next) => next === "") || (kind === "link" && !isFirst))
        walk(below(name), rest, false);
    }
  };
  for (const parts of globParts(glob))
    walk(
      undefined,
      parts.filter((part, i) => part !== null || parts[i - 1] !== null),
      true,
    );
  return [...matches].sort();
}

const literal = (unit: string) => `\\u{${unit.codePointAt(0)?.toString(16)}}`;

/** A name stays text. A wildcard does not match a dot at the start. */
function patternOf(part: string): string | Wildcard {
  const tokens = part.match(/\0\d+;|\[[!^]?\]?(?:\[:\w+:\]|[^\]])*\](?<!\[[!^]?\])|./gsu) ?? [];
  const isSet = (token: string) => token.length > 2 && token[0] === "[";
  const first = tokens.findIndex((token) => token === "*" || token === "?" || isSet(token));
  if (first < 0) return unescaped(part);
  const source = tokens.map((token) =>
    token === "*" ? ".*" : token === "?" ? "." : isSet(token) ? setOf(token) : literal(unescaped(token)),
  );
  const pattern = new RegExp(
    `^${unescaped(part).startsWith(".") ? "" : "(?!\\.)"}${source.join("").replace(/(\.\*)+/g, ".*")}$`,
    "su",
  );
  return { pattern, prefix: unescaped(tokens.slice(0, first).join("")) };
}

function setOf(token: string): string {
  const isNegated = /^\[[!^]/.test(token);
  const items = token.slice(isNegated ? 2 : 1, -1).matchAll(/\[:(\w+):\]|(\0\d+;|.)(?:-(\0\d+;|.))?/gsu);
  const members = [...items].map(([, name, from, to = from]) => {
    if (name !== undefined) return Object.hasOwn(CLASSES, name) ? CLASSES[name] : "";
    const [first, last] = [unescaped(from), unescaped(to)];
    return (first.codePointAt(0) ?? 0) > (last.codePointAt(0) ?? 0) ? "" : `${literal(first)}-${literal(last)}`;
  });
  return `[${isNegated ? "^" : ""}${members.join("")}]`;
}
