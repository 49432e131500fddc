import { isUtf8 } from "node:buffer";
import { isObject, textOf } from "../../../lib/input/json/objects.ts";
import { columnFormat, noteSentence } from "../../../lib/input/rows/file-format.ts";
import type { FormatFlags } from "../../../lib/input/rows/format-flags.ts";
import { hintsFrom, settle, voteOf } from "../../../lib/input/rows/inference.ts";
import { flagOf } from "../../../lib/job/params.ts";
import type { FileFormat } from "../../../lib/protocol/file-format.ts";
import { printable } from "../../../lib/values/printable.ts";
import type { Looked } from "./look.ts";

const KINDS = {
  csv: "delimited text",
  part: "a part file of a job's output",
  jsonl: "JSON",
  text: "text",
  parquet: "Parquet",
};
const DELIMITERS: Record<string, string> = { ",": "comma", "\t": "tab", ";": "semicolon", "|": "pipe", " ": "space" };
const QUOTINGS = {
  double: 'double: "" is a quote inside quotes',
  backslash: 'backslash: \\" is a quote inside quotes',
  none: "none",
};

/** The lines that say how a file will be read. */
export function describeFile(looked: Looked, flags: FormatFlags): string[] {
  const { format, codec, cells, fault } = looked;
  const guess = (flag: keyof FormatFlags) =>
    flags[flag] === undefined ? `a guess; ${flagOf(flag)} overrides it` : `by ${flagOf(flag)}`;
  const facts = [["kind", `${KINDS[format.syntax]}${codec ? `, compressed with ${codec}` : ""}`, ""]];
  if (!looked.parquet)
    facts.push([
      "encoding",
      encodingOf(looked, flags),
      looked.skipped > 0 ? "by its byte-order mark" : guess("encoding"),
    ]);
  if (format.syntax === "csv") {
    facts.push(
      ["delimiter", DELIMITERS[format.delimiter] ?? printable(format.delimiter), guess("delimiter")],
      ["quoting", QUOTINGS[format.quote], guess("quote")],
      [
        "header",
        format.header ? `line ${format.linesAbove}` : "none",
        format.header ? `${guess("headerLine")}, and --columns names those of a file with none` : guess("columns"),
      ],
    );
  }

  const all = [...cells.values()].flat();
  format.hints = hintsFrom(all);
  const columns = [
    ...[...cells]
      .filter(([name]) => name !== "")
      .map(([name, values]) => [name, storedIn(format, name) ?? typeOf(format, name, values, flags), examples(values)]),
    ...format.constants
      .filter(([name]) => !cells.has(name))
      .map(([name, text]) => [name, "one value for the whole file", text]),
  ];
  const notes = [...new Set(format.notes)].map(noteSentence);
  const remarks = [...notes, ...(fault ? [`A job would stop at ${fault}`] : [])];
  return [
    ...aligned(facts),
    "",
    ...aligned([["column", "likely type", "values"], ...columns]),
    ...(remarks.length > 0 ? ["", ...remarks] : []),
  ];
}

function encodingOf({ encoding, head, whole }: Looked, flags: FormatFlags): string {
  const lines = head.subarray(0, whole ? undefined : head.lastIndexOf(10) + 1);
  return isUtf8(lines) || flags.encoding !== undefined ? encoding : "windows-1252, in the cells that are not utf-8";
}

/** Text may hold numbers or dates, and is judged as in any other file. */
function storedIn({ names, types }: FileFormat, name: string): string | undefined {
  const stored = types?.[names.indexOf(name)];
  return stored && !/^(string|any|json)$/.test(stored) ? stored : undefined;
}

function typeOf(format: FileFormat, name: string, values: unknown[], flags: FormatFlags): string {
  const present = values.filter((value) => typeof value !== "string" || !flags.missing?.includes(value.trim()));
  if (present.some(isObject)) return "nested";
  if (present.some((value) => typeof value === "boolean")) return "true or false";
  const { winner: holds, doubtful } = voteOf("holds", present);
  if (holds === undefined) return doubtful === undefined ? "empty so far" : "missing so far";
  if (holds === "text") return "text";

  const question = holds === "numbers" ? "decimal" : "dateOrder";
  const vote = voteOf(question, present);
  const type = holds === "numbers" ? "number" : "date or time";
  if (vote.winner === undefined && vote.doubtful === undefined) return type;
  settle(format, name, vote, false);
  const answer = columnFormat(format, name)[question];
  const flag = flagOf(question);
  if (answer === undefined)
    return `${type}; ${vote.doubtful} can be read two ways, until a later row or ${flag} settles it`;
  const spelling = { ".": "decimal point", ",": "decimal comma", mdy: "month first", dmy: "day first" }[answer];
  return `${type}, ${spelling}${flags[question] === undefined && vote.winner === undefined ? ` (a guess; ${flag} overrides it)` : ""}`;
}

function examples(values: unknown[]): string {
  const texts = values.flatMap((value) =>
    value === undefined || value === null ? [] : [textOf(isObject(value) ? value.json : value).trim()],
  );
  return [...new Set(texts)]
    .filter((text) => text !== "")
    .slice(0, 3)
    .map((text) => printable(text, 24))
    .join("  ");
}

function aligned(rows: string[][]): string[] {
  const shown = rows.map((row) => row.map((cell) => printable(cell)));
  const widths = [0, 1].map((column) =>
    Math.min(
      48,
      shown.reduce((most, row) => Math.max(most, row[column].length), 0),
    ),
  );
  return shown.map(([first, second, third]) => `${first.padEnd(widths[0])}  ${second.padEnd(widths[1])}  ${third}`);
}
