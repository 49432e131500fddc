// Commander, driven by the same Param declarations that jobs and scripts use.

import { Command, Option } from "commander";
import { flagOf, type Given, type Params } from "../../../lib/job/params.ts";
import { writeStdoutNow } from "../../system/stdout.ts";

const SHORT_FLAGS: Record<string, string> = { output: "-o, ", quiet: "-q, ", define: "-D, " };

export function newCommand(name: string): Command {
  return new Command(name)
    .exitOverride()
    .configureOutput({ writeOut: writeStdoutNow })
    .showHelpAfterError("See --help.");
}

/** Adds a flag for each parameter. What is given for them lands in `given`. `many` lets a flag take several words. */
export function addParams(command: Command, heading: string, params: Params, given: Given, many = false): Command {
  for (const [name, declared] of Object.entries(params)) {
    const value = declared.placeholder === undefined ? "" : ` <${declared.placeholder}${many ? "..." : ""}>`;
    const note = declared.required ? " (required)" : declared.default ? ` (default: ${declared.default})` : "";
    const option = new Option(`${SHORT_FLAGS[name] ?? ""}${flagOf(name)}${value}`, declared.about + note);
    command.addOption(option.helpGroup(heading));
    command.on(`option:${option.name()}`, (text: string | undefined) => {
      given[name] ??= [];
      given[name].push(text ?? "");
    });
  }
  return command;
}
