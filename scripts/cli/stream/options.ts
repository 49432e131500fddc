// hadoop-streaming's command line.

import { UsageError } from "../../../lib/values/errors.ts";
import { isUri } from "../../plan/inputs/inputs.ts";

const SHOWN = {
  input: "files, folders or globs, with commas between; may repeat",
  output: "a new folder, for part files and _SUCCESS",
  mapper: "a command, which gets no shell, as on Hadoop; default: the identity",
  combiner: "a command",
  reducer: "a command, aggregate or NONE; default: the identity",
  numReduceTasks: "default 1",
  partitioner: "KeyFieldBasedPartitioner or HashPartitioner, by its full class name",
  inputformat: "TextInputFormat, KeyValueTextInputFormat or NLineInputFormat",
  inputreader: "StreamXmlRecordReader,begin=TEXT,end=TEXT",
  outputformat: "TextOutputFormat or NullOutputFormat",
  lazyOutput: "write no empty part files",
  files: "what the commands need in their folder, with commas between; FILE#NAME renames",
  file: "one more such file",
  archives: "tar, zip or jar files to unpack there; FILE#NAME renames",
  cmdenv: "NAME=VALUE for the commands; may repeat",
  io: "text or keyonlytext",
  D: "KEY=VALUE, a Hadoop setting or one of your own; may repeat",
  conf: "an XML file of settings",
};
const OTHERS = [
  "fs",
  "jt",
  "libjars",
  "tokenCacheFile",
  "cacheFile",
  "cacheArchive",
  "mapdebug",
  "reducedebug",
  "verbose",
  "debug",
  "background",
] as const;
const IGNORED = {
  background: "the command waits for its job",
  debug: "there is no submission to show",
  jt: "the job runs on this machine",
  tokenCacheFile: "this machine's files need no tokens",
};
const OLD_NAMES = new Map([
  ["jobconf", "D"],
  ["additionalconfspec", "conf"],
  ["dfs", "fs"],
]);

type Name = keyof typeof SHOWN | (typeof OTHERS)[number];
export type StreamOptions = Record<Name, string[]>;
export type Warn = (warning: string) => void;

export const STREAM_USAGE = `Usage: millrace stream -input PATH -output DIR -mapper COMMAND [options]

Runs a hadoop-streaming job on this machine, with Hadoop's default semantics.

${Object.entries(SHOWN)
  .map(([name, about]) => `  -${name.padEnd(16)}${about}\n`)
  .join("")}`;

const SWITCH = /^(lazyOutput|verbose|debug|background)$/;
/** A shell's glob gives these several words. */
const LIST = /^(input|file|cacheFile|cacheArchive)$/;
const GENERIC = /^--?(D|conf|fs|jt|files|archives|libjars|tokenCacheFile)$/;
const SINGLE = [
  "output",
  "mapper",
  "combiner",
  "reducer",
  "numReduceTasks",
  "partitioner",
  "inputformat",
  "outputformat",
] as const;

export function parseStreamOptions(args: readonly string[], warn: Warn): StreamOptions {
  const options = Object.fromEntries(
    [...Object.keys(SHOWN), ...OTHERS].map((name) => [name, [] as string[]]),
  ) as StreamOptions;
  const words = [...args];
  let firstOwn: string | undefined;
  while (words.length > 0) {
    if (/^-D[^\s=]+=/.test(words[0])) words.splice(0, 1, "-D", words[0].slice(2));
    const [flag] = words.splice(0, 1);
    const written = flag.replace(/^--?/, "");
    const name = (OLD_NAMES.get(written) ?? written) as Name;
    if (!flag.startsWith("-") || !Object.hasOwn(options, name))
      throw new UsageError(
        `${flag} is no option of hadoop-streaming. Check the quotes, or see \`millrace stream --help\`.`,
      );
    if (!GENERIC.test(flag)) firstOwn ??= flag;
    else if (firstOwn) warn(`Hadoop fails unless ${flag} comes before ${firstOwn}.`);
    if (SWITCH.test(name)) words.unshift("true");
    if (words.length === 0) throw new UsageError(`${flag} needs a value. See \`millrace stream --help\`.`);
    // Hadoop takes an empty value, as from a variable that is not set, for none given. But it cannot parse one as these.
    if (words[0] === "" && /^(partitioner|numReduceTasks|inputformat|outputformat)$/.test(name))
      warn(`Hadoop fails if ${flag} is empty. Leave the option out, as it is here.`);
    do options[name].push(...words.splice(0, 1).filter((value) => value !== ""));
    while (LIST.test(name) && words.length > 0 && !words[0].startsWith("-"));
  }
  for (const name of ["input", "output"] as const)
    if (options[name].length === 0) throw new UsageError(`-${name} is required: ${SHOWN[name]}.`);
  for (const [name, why] of Object.entries(IGNORED))
    if (options[name as Name].length > 0) warn(`-${name} is ignored: ${why}.`);
  const repeated = SINGLE.find((name) => options[name].length > 1);
  if (repeated) throw new UsageError(`-${repeated} is given twice. Keep one.`);
  for (const name of ["files", "archives"] as const)
    if (options[name].length > 1)
      warn(`Hadoop heeds only the first -${name}. Give one, with commas between the names.`);
  return options;
}

export function localPath(flag: string, path: string): string {
  const local = path.replace(/^file:(\/\/)?/, "");
  if (isUri(local)) throw new UsageError(`${flag} ${path} is on a cluster, but stream runs on this machine's files.`);
  return local;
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
