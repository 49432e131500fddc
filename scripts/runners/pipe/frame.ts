// What the local and the Hadoop script share: their opening, and how the last step's lines become the result.

import { resolve } from "node:path";
import { flagWith } from "../../../lib/job/params.ts";
import { CLI_PATH, PACKAGE_ROOT } from "../../plan/package-root.ts";
import type { Plan } from "../../plan/plan.ts";
import { chosenFormat } from "../../result/output-flags.ts";
import { comment, piped, shellWord, shellWords } from "../../system/shell.ts";
import type { RunFlags } from "../settings.ts";

const DIST = `${PACKAGE_ROOT}/dist`;

const PLAIN_TMPDIR = `[[ \${TMPDIR-} =~ ^[[:alnum:]_./-]*$ ]] || TMPDIR=/tmp  # Hadoop ships from plain paths only`;

/** Writes a path for bash, shortening those of Millrace's own files. */
export function pathWord(path: string): string {
  return path.startsWith(`${DIST}/`) ? `"$millrace"/${shellWord(path.slice(DIST.length + 1))}` : shellWord(path);
}

/** The body runs in a subshell, so pasting the script neither changes nor ends the user's own shell. */
export function frame(plan: Plan, { tmpDir, runner }: RunFlags, body: readonly string[]): string {
  const lines = [
    "#!/usr/bin/env bash",
    comment(`${plan.name}: ${plan.about}`),
    "(",
    "set -euo pipefail",
    `millrace=${shellWord(DIST)}`,
    ...(tmpDir === undefined ? [] : [`export TMPDIR=${shellWord(resolve(tmpDir))}`]),
    ...(runner === "hadoop" ? [PLAIN_TMPDIR] : []),
    `work=$(mktemp -d "\${TMPDIR:-/tmp}/millrace-XXXXXX")`,
    "[[ $work == /* ]] || work=$PWD/$work",
    `trap 'rm -rf "$work"' EXIT`,
    ...body,
    ")",
  ];
  return `${lines.join("\n")}\n`;
}

/** `lines` is the word for a file that holds the last step's output. */
export function finishing({ output }: Plan, flags: RunFlags, lines: string): string[] {
  if (output.raw) {
    const cut = output.sortFields > 0 ? ` | cut -f${output.sortFields + 1}-` : "";
    const target = flags.output === undefined || flags.output === "-" ? "" : ` > ${shellWord(resolve(flags.output))}`;
    return [
      "",
      `${output.sorted ? "LC_ALL=C sort" : "cat"} ${lines}${cut}${/\.gz$/i.test(flags.output ?? "") ? " | gzip" : ""}${target}`,
    ];
  }
  const format = chosenFormat(flags);
  const words = [
    ...output.columns.flatMap(([name, type, stored]) => [
      ...flagWith(`--${type}`, name),
      ...(stored ? ["--stored", stored] : []),
    ]),
    ...(output.sortFields > 0 && flags.outputDir === undefined ? ["--sort-fields", String(output.sortFields)] : []),
    ...output.whenEmpty.flatMap((line) => flagWith("--when-empty", line)),
    ...(format === undefined ? [] : ["--format", format]),
    ...(flags.output === undefined ? [] : ["-o", flags.output === "-" ? "-" : resolve(flags.output)]),
    ...(flags.outputDir === undefined
      ? []
      : ["--output-dir", resolve(flags.outputDir), ...(flags.force ? ["--force"] : [])]),
  ];
  const sorts = output.sorted;
  return [
    "",
    comment(`The result: ${sorts ? "put in order, and " : ""}given its header and format.`),
    ...(sorts ? [`LC_ALL=C sort -o ${lines} ${lines}`] : []),
    piped([`cat ${lines}`, `node ${pathWord(CLI_PATH)} format ${shellWords(words)}`]),
  ];
}
