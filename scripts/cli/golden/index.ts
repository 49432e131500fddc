// Golden cases, for `millrace test` and, as `millrace/test`, for any test runner.
//
// A case is a folder. Its file `args` holds the words after `millrace run`, with paths from that folder, and its
// file `expected.*` holds the exact output.

import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join, relative, resolve } from "node:path";
import { execa } from "execa";
import { errorMessage, JobError } from "../../../lib/values/errors.ts";
import { CLI_PATH } from "../../plan/package-root.ts";
import { diff } from "./diff.ts";
import { splitWords } from "./words.ts";

export { runStage } from "./stage.ts";

export interface GoldenCase {
  name: string;
  folder: string;
}

export interface GoldenOptions {
  /** `pipe` runs the script that `explain` prints. Default: `local`. */
  runner?: "local" | "pipe" | "hadoop";
  /** More flags for `millrace run`, such as `["--reducers", "3"]`. */
  flags?: readonly string[];
  /** Write the output as the expected one. */
  update?: boolean;
}

/** The cases in a folder and below. Throws if there are none, so that a wrong path cannot pass as a green run. */
export function findGoldenCases(root = "test/golden"): GoldenCase[] {
  const foldersIn = (folder: string): string[] => {
    const entries = readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
    if (entries.some((entry) => entry.isFile() && (entry.name === "args" || EXPECTED.test(entry.name))))
      return [folder];
    const inner = entries.filter((entry) => entry.isDirectory() && !/^(\.|node_modules$)/.test(entry.name));
    return inner.flatMap(({ name }) => foldersIn(join(folder, name)));
  };
  const folders = existsSync(root) ? foldersIn(resolve(root)) : [];
  if (folders.length === 0)
    throw new JobError(
      `No golden cases in ${root}. A case is a folder with a file named args; \`millrace new\` makes one.`,
    );
  return folders.map((folder) => ({ name: relative(root, folder) || basename(folder), folder }));
}

const EXPECTED = /^expected(\.\w+)?$/;

/** Runs a case. Rejects with a diff if the output is not the expected one, byte for byte. */
export async function runGoldenCase(
  { folder }: GoldenCase,
  options: GoldenOptions = {},
): Promise<"passed" | "updated"> {
  const args = [...argsOf(folder), ...(options.flags ?? [])];
  const actual = await outputOf(folder, args, options.runner ?? "local");
  const format = args.includes("--format") ? args[args.lastIndexOf("--format") + 1] : "csv";
  const extension = { table: "txt", excel: "csv" }[format] ?? format;
  const path = join(folder, readdirSync(folder).find((name) => EXPECTED.test(name)) ?? `expected.${extension}`);
  const expected = existsSync(path) ? readFileSync(path) : undefined;
  if (expected?.equals(actual)) return "passed";
  if (options.update) {
    writeFileSync(path, actual);
    return "updated";
  }
  if (expected === undefined) throw new JobError("There is no expected output. Write it with --update, then check it.");
  throw new JobError(diff(expected.toString(), actual.toString()));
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
