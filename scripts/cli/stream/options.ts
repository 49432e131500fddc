// hadoop-streaming's command line.

import { UsageError } from "../../../lib/values/errors.ts";

const OPTIONS = {
  input: "files, folders or globs, with commas between; may repeat",
  output: "a new folder, for part files and _SUCCESS",
  mapper: "a command; it gets no shell, as on Hadoop",
  combiner: "a command",
  reducer: "a command, or NONE; default: the identity",
  numReduceTasks: "default 1",
  partitioner: "KeyFieldBasedPartitioner or HashPartitioner, by its full class name",
  files: "what the commands need in their folder, with commas between; FILE#NAME renames",
  file: "one more such file",
  cmdenv: "NAME=VALUE for the commands; may repeat",
  D: "KEY=VALUE: key fields, separators, comparator and partitioner options; may repeat",
};

export type StreamOptions = Record<keyof typeof OPTIONS, string[]>;

export const STREAM_USAGE = `Usage: millrace stream -input PATH -output DIR -mapper COMMAND [options]

Runs a hadoop-streaming job on this machine, with Hadoop's default semantics.

${Object.entries(OPTIONS)
  .map(([name, about]) => `  -${name.padEnd(16)}${about}\n`)
  .join("")}`;

const SINGLE = ["output", "mapper", "combiner", "reducer", "numReduceTasks", "partitioner"] as const;

export function parseStreamOptions(args: readonly string[]): StreamOptions {
  const options = Object.fromEntries(Object.keys(OPTIONS).map((name) => [name, [] as string[]])) as StreamOptions;
  const words = args.flatMap((word) => (/^-D[\w.-]+=/.test(word) ? ["-D", word.slice(2)] : [word]));
  while (words.length > 0) {
    const [flag] = words.splice(0, 1);
    const name = flag.replace(/^--?/, "").replace(/^jobconf$/, "D") as keyof StreamOptions;
    if (flag === "-verbose") continue;
    if (/^-(in|out)putformat$/.test(flag) && /(^|\.)Text(In|Out)putFormat$/.test(words[0] ?? "")) {
      words.shift();
      continue;
    }
    if (!flag.startsWith("-") || !Object.hasOwn(OPTIONS, name)) {
      throw new UsageError(`stream does not honour ${flag}. \`millrace stream --help\` lists what it does.`);
    }
    if (words.length === 0) throw new UsageError(`${flag} needs a value: ${OPTIONS[name]}.`);
    // A shell's glob gives -input several words.
    do options[name].push(...words.splice(0, 1));
    while (/^(input|file)$/.test(name) && words.length > 0 && !words[0].startsWith("-"));
  }
  for (const name of ["input", "output", "mapper"] as const) {
    if (options[name].length === 0) throw new UsageError(`-${name} is required: ${OPTIONS[name]}.`);
  }
  const repeated = SINGLE.find((name) => options[name].length > 1);
  if (repeated) throw new UsageError(`-${repeated} is given twice. Keep one.`);
  return options;
}

/** Hadoop cuts at spaces outside quotes, and also at each quote: `--x="a b"` is two words, and `''` none. */
export function commandWords(command: string): string[] {
  const words = [...command.matchAll(/'([^']*)'?|"([^"]*)"?|([^ '"]+)/g)];
  return words.map(([, single, double, bare]) => single ?? double ?? bare).filter((word) => word !== "");
}

/** Cuts a list at the commas that are neither escaped nor inside a glob's braces. */
export function pathsIn(list: string): string[] {
  return list.match(/(?:\\.|\{[^}]*\}|[^,])+/g) ?? [];
}

export function assignment(flag: string, text: string): [name: string, value: string] {
  const equals = text.indexOf("=");
  if (equals < 1) throw new UsageError(`${flag} ${text}: expected NAME=VALUE.`);
  return [text.slice(0, equals), text.slice(equals + 1)];
}
