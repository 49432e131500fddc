import { formatParams } from "../../../lib/input/rows/format-flags.ts";
import { type Given, parseParams } from "../../../lib/job/params.ts";
import { isExplained } from "../../../lib/values/errors.ts";
import { counted, printable } from "../../../lib/values/printable.ts";
import { findFiles } from "../../plan/inputs/inputs.ts";
import { writeStdout } from "../../system/stdout.ts";
import { addParams, newCommand } from "../arguments/flags.ts";
import { describeFile } from "./describe.ts";
import { look } from "./look.ts";

/** Of a folder or a glob, this many files are shown. */
const SHOWN_FILES = 3;

export async function inspectCommand(args: string[]): Promise<void> {
  const given: Given = {};
  const command = newCommand("millrace inspect")
    .description(
      "Shows how files will be read, from their first rows: what was guessed, and the flag that overrides it.",
    )
    .argument("<FILE...>", "a file, folder or glob; - for stdin");
  addParams(command, "Reading:", formatParams, given).parse(args, { from: "user" });
  const flags = parseParams(formatParams, given);

  let gap = "";
  for (const value of command.args) {
    const files = await findFiles("inspect", value, undefined);
    for (const file of files.slice(0, SHOWN_FILES)) {
      const lines = await look(file, flags).then(
        (looked) => describeFile(looked, flags),
        (error) => {
          if (!isExplained(error)) throw error;
          process.exitCode = 1;
          return [`cannot be read: ${error.message}`];
        },
      );
      await writeStdout(
        `${gap}${printable(file.name)}\n${lines.map((line) => `${`  ${printable(line)}`.trimEnd()}\n`).join("")}`,
      );
      gap = "\n";
    }
    if (files.length > SHOWN_FILES)
      await writeStdout(`\n${printable(value)} has ${counted(files.length - SHOWN_FILES, "more file")}.\n`);
  }
}
