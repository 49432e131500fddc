#!/usr/bin/env -S npx tsx
import { memberships, setNames } from "../../jobs/relational/_sets.ts";
import { canonical, numbersFirst } from "../../jobs/relational/_values.ts";
import { BadRow, count, emitter, leaveOut, mapLines, script } from "../../lib/index.ts";

const { left, right } = script(
  "Reads lines of a relation's name and a value. Emits each value with how often it is in the left and the right set.",
  setNames,
);

/** A spreadsheet may have put quotes around both, and a comma, semicolon or pipe between. */
const LINE = /^"?([^\s",;|]*)"?(?:\s*[,;|]|\s|$)\s*(.*)$/s;

function unquoted(value: string): string {
  const inner = value.slice(1, -1);
  const isQuoted =
    value.length > 1 && value[0] === '"' && value.endsWith('"') && !inner.replaceAll('""', "").includes('"');
  return isQuoted ? inner.replaceAll('""', '"').trim() : value;
}

const countsOf = emitter(memberships);

await mapLines((line) => {
  if (/^[\s,;|]*$/.test(line)) return;
  const [, name = "", rest = ""] = LINE.exec(line.trim()) ?? [];
  const value = unquoted(rest);
  if (name !== left && name !== right) {
    if (value === "" || name === "") throw new BadRow("not a relation's name and a value");
    return count("lines of other relations");
  }
  if (value === "" || value === "NULL" || value === "\\N") return leaveOut("value");
  const seen = countsOf(numbersFirst(value), canonical(value));
  if (name === left) seen.left.add();
  if (name === right) seen.right.add();
});
