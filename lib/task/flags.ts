// A script's command line. It is parsed by hand because every task pays for each module that it loads.

import { flagOf, type Given, type Params } from "../job/params.ts";
import { UsageError } from "../values/errors.ts";

/** Takes `--name value` and `--name=value`. A value may begin with a minus. */
export function splitArguments(args: readonly string[], params: Params): { given: Given; files: string[] } {
  const names = new Map(Object.keys(params).map((name) => [flagOf(name), name]));
  const given: Given = {};
  const files: string[] = [];
  for (let i = 0; i < args.length; i++) {
    if (args[i] === "--") return { given, files: [...files, ...args.slice(i + 1)] };
    if (!args[i].startsWith("--")) {
      files.push(args[i]);
      continue;
    }
    const [flag, ...rest] = args[i].split("=");
    const name = names.get(flag);
    if (name === undefined) throw new UsageError(`Unknown flag ${flag}. See --help.`);
    const takesValue = params[name].placeholder !== undefined;
    if (!takesValue && rest.length > 0) throw new UsageError(`${flag} takes no value.`);
    const value = !takesValue ? "" : rest.length > 0 ? rest.join("=") : args[++i];
    if (value === undefined) throw new UsageError(`${flag} needs a value: ${params[name].about}.`);
    given[name] ??= [];
    given[name].push(value);
  }
  return { given, files };
}

export function describeFlags(params: Params): string {
  const rows = Object.entries(params).map(([name, declared]) => [
    `${flagOf(name)} ${declared.placeholder ?? ""}`,
    declared.about + (declared.required ? " (required)" : declared.default ? ` (default: ${declared.default})` : ""),
  ]);
  const width = Math.max(...rows.map(([flag]) => flag.length));
  return rows.map(([flag, about]) => `  ${flag.padEnd(width)}  ${about}\n`).join("");
}
