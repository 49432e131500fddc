// Golden cases, for `millrace test` and, as `millrace/test`, for any test runner.
//
// A case is a folder. Its file `args` holds the words after `millrace run`, with paths from that folder, and its
// file `expected.*` holds the exact output.

import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { errorMessage, JobError } from "../../../lib/values/errors.ts";
import { isFile } from "../../plan/executables.ts";
import { CLI_PATH } from "../../plan/package-root.ts";
import { STDOUT_ONLY_VARIABLE } from "../../run/flags.ts";
import { diff } from "./diff.ts";
import { EXPECTED, type GoldenCase } from "./find.ts";
import { splitWords } from "./words.ts";

export { findGoldenCases, type GoldenCase } from "./find.ts";
export { runStage } from "./stage.ts";

export interface GoldenOptions {
  /** `pipe` runs the script that `explain` prints. Default: `local`. */
  runner?: "local" | "pipe" | "hadoop";
  /** More flags for `millrace run`, such as `["--reducers", "3"]`. */
  flags?: readonly string[];
  /** Write the output as the expected one. */
  update?: boolean;
}

/** Runs a case. Rejects with a diff if the output is not the expected one, byte for byte. */
export async function runGoldenCase(
  { folder }: GoldenCase,
  options: GoldenOptions = {},
): Promise<"passed" | "updated"> {
  const args = [...argsOf(folder), ...(options.flags ?? [])];
  if (args.includes("--help") || args.includes("-h"))
    throw new JobError("With --help no job is run, so the case could never fail. Drop it from args.");
  const path = expectedPath(folder, args);
  const actual = await outputOf(folder, args, options.runner ?? "local");
  const expected = existsSync(path) ? readFileSync(path) : undefined;
  if (expected?.equals(actual)) return "passed";
  if (options.update) {
    writeFileSync(path, actual);
    return "updated";
  }
  if (expected === undefined) throw new JobError("There is no expected output. Write it with --update, then check it.");
  throw new JobError(diff(expected, actual));
}

function expectedPath(folder: string, args: readonly string[]): string {
  const found = readdirSync(folder).filter((name) => EXPECTED.test(name) && isFile(join(folder, name)));
  if (found.length > 1)
    throw new JobError(
      `Both ${found.sort().join(" and ")} could be the expected output. Keep one, and remove or rename the rest.`,
    );
  const words = args.flatMap((word) => (word.startsWith("--format=") ? word.split("=") : [word]));
  const format = words.includes("--format") ? words[words.lastIndexOf("--format") + 1] : "csv";
  return join(folder, found[0] ?? `expected.${{ table: "txt", excel: "csv" }[format] ?? format}`);
}

function argsOf(folder: string): string[] {
  try {
    return splitWords(readFileSync(join(folder, "args"), "utf8"));
  } catch (error) {
    throw new JobError(
      `Cannot read ${join(folder, "args")}, which holds the words after \`millrace run\`: ${errorMessage(error)}`,
    );
  }
}

async function outputOf(cwd: string, args: string[], runner: NonNullable<GoldenOptions["runner"]>): Promise<Buffer> {
  const run = async (file: string, words: string[]) => {
    const options = {
      cwd,
      env: { [STDOUT_ONLY_VARIABLE]: "1" },
      encoding: "buffer",
      stdin: "ignore",
      stripFinalNewline: false,
      reject: false,
      maxBuffer: 2 ** 31,
    } as const;
    const { failed, stdout, stderr, shortMessage } = await execa(file, words, options);
    if (failed)
      throw new JobError(
        Buffer.from(stderr ?? "")
          .toString()
          .trim() ||
          (shortMessage ?? ""),
      );
    return Buffer.from(stdout);
  };
  if (runner !== "pipe") return run(process.execPath, [CLI_PATH, "run", ...args, "--runner", runner]);
  return run("bash", ["-c", (await run(process.execPath, [CLI_PATH, "explain", ...args])).toString()]);
}
