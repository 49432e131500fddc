// `explain --runner hadoop`: the same submissions as the runner makes, as commands to paste.

import { basename } from "node:path";
import { successText } from "../../../lib/input/detect/saved-output.ts";
import { SETTINGS_VARIABLE } from "../../../lib/protocol/environment.ts";
import { UsageError } from "../../../lib/values/errors.ts";
import { isUri } from "../../plan/inputs/inputs.ts";
import { fileUses, type Plan, stepTitle } from "../../plan/plan.ts";
import { comment, shellWord, shellWords } from "../../system/shell.ts";
import { TaskFailure } from "../../system/task-failure.ts";
import type { Workspace } from "../../system/workspace.ts";
import { literalGlob } from "../../tasks/hadoop/paths.ts";
import type { RunContext } from "../context.ts";
import { finishing, pathWord } from "../pipe/frame.ts";
import { pipeScriptWriter } from "../pipe/script-writer.ts";
import { stepError } from "../reports/failures.ts";
import type { ScriptWriter } from "../runner.ts";
import type { RunFlags } from "../settings.ts";
import { definesXml } from "./client/client.ts";
import { Cluster } from "./client/cluster.ts";
import type { JobInput } from "./inputs/job-input.ts";
import { prepare } from "./run-hadoop.ts";
import { withNumberedLines } from "./submit/numbering.ts";
import { requestOf } from "./submit/request.ts";
import { type Shipped, submissionOf } from "./submit/submission.ts";

/** Stands for the folder of shipped files until the arguments are quoted. */
const FOLDER = "\0";

export function hadoopScriptWriter(flags: RunFlags, workspace: Workspace): ScriptWriter {
  const cluster = new Cluster(flags, workspace);
  return {
    ...pipeScriptWriter(flags, (plan, context) => hadoopScript(withNumberedLines(plan), context, cluster)),
    remote: cluster.files,
  };
}

async function hadoopScript(plan: Plan, context: RunContext, cluster: Cluster): Promise<string[]> {
  const { flags, scratch } = cluster;
  if (flags.rejects !== undefined) throw new UsageError("On Hadoop only `millrace run` can gather --rejects.");
  if (fileUses(plan).some(({ kind }) => kind === "stream"))
    throw new UsageError("The Hadoop script needs files, not a pipe.");
  const remote = flags.outputDir !== undefined && isUri(flags.outputDir) ? flags.outputDir : undefined;
  await prepare(plan, context, cluster);

  const { hadoop, lines: installation } = installationOf(cluster);
  const lines = [
    ...installation,
    ...fsFunction(flags.define),
    `trap 'fs -rm -r -f -skipTrash '${shellWord(shellWord(literalGlob(scratch)))}' >&2; rm -rf "$work"' EXIT`,
    'mkdir "$work/cwd" && cd "$work/cwd"',
    `fs -mkdir -p ${shellWord(scratch)}`,
  ];
  const outputs: { folder: string; bytes: number }[] = [];
  for (const index of plan.steps.keys()) {
    const output = remote && index === plan.steps.length - 1 ? remote : cluster.newPath("step");
    // An earlier step's output does not exist yet, and a mapper needs none to probe its files.
    const call = {
      plan,
      index,
      context,
      cluster,
      earlier: (step: number) => outputs[step],
      stepFile: () => "/dev/null",
    };
    const request = await requestOf(call, output, "quick").catch((error) => {
      throw error instanceof TaskFailure ? stepError(plan, index, error, context.reports.diagnostics) : error;
    });
    outputs.push({ folder: output, bytes: request.bytes });
    const { shipped, args } = submissionOf(request, cluster, hadoop);
    const folder = `$work/ship-${index + 1}`;
    const quoted = (word: string) => (word.includes(FOLDER) ? `"${word.replaceAll(FOLDER, folder)}"` : shellWord(word));
    const pairs = args(FOLDER).flatMap((word, i, words) => (i % 2 === 0 ? [`${word} ${quoted(words[i + 1])}`] : []));
    lines.push(
      "",
      comment(stepTitle(plan, index).replace("s", "S")),
      ...uploadLines(request.jobInput, scratch),
      `mkdir "${folder}"`,
    );
    lines.push(...[...shipped].map(([name, what]) => shipLine(`"${folder}/${name}"`, what, outputs)));
    lines.push(`${['"$hadoop" jar "$jar"', ...pairs].join(" \\\n  ")} >&2`);
  }

  if (remote) {
    const marker = shellWords(["printf", "%s", successText(plan.output.columns)]);
    return [...lines, "", `${marker} | fs -put -f - ${shellWord(`${remote}/_SUCCESS`)}`];
  }
  const result = shellWord(literalGlob(outputs[outputs.length - 1].folder));
  return [...lines, `fs -getmerge ${result} "$work/result"`, ...finishing(plan, flags, '"$work/result"')];
}

/** `hadoop fs` with the user's settings, which tasks in local mode find by a variable. */
function fsFunction(defines: readonly string[]): string[] {
  if (defines.length === 0) return ['fs() { "$hadoop" fs "$@"; }'];
  return [
    `export ${SETTINGS_VARIABLE}=$work/settings.xml`,
    `printf %s ${shellWord(definesXml(defines))} > "$${SETTINGS_VARIABLE}"`,
    `fs() { "$hadoop" fs -conf "$${SETTINGS_VARIABLE}" "$@"; }`,
  ];
}

/** The script may be meant for another machine, so it is printed even where there is no Hadoop. */
function installationOf(cluster: Cluster): { hadoop: string; lines: string[] } {
  try {
    const { hadoop, streamingJar } = cluster.installation();
    return { hadoop, lines: [`hadoop=${shellWord(hadoop)}`, `jar=${shellWord(streamingJar)}`] };
  } catch (error) {
    if (error instanceof UsageError) throw error;
    return {
      hadoop: "hadoop",
      lines: ["hadoop=hadoop", 'jar=$(ls "$HADOOP_HOME"/share/hadoop/tools/lib/hadoop-streaming-*.jar)'],
    };
  }
}

function uploadLines({ folder, uploads }: JobInput, scratch: string): string[] {
  if (uploads.length === 0) return [];
  const tree = `"$work"/${basename(folder)}`;
  const lines = uploads.map(({ files, path }) => {
    const words = files.map((file) => shellWord(file.path));
    if (words.length === 1) return `ln -s ${words[0]} ${tree}/${path}`;
    return words.length === 0
      ? `: > ${tree}/${path}`
      : `for file in ${words.join(" ")}; do cat "$file"; done > ${tree}/${path}`;
  });
  return [`mkdir -p ${tree}/combined`, ...lines, `fs -put ${tree} ${shellWord(literalGlob(scratch))}`];
}

function shipLine(target: string, what: Shipped, outputs: readonly { folder: string }[]): string {
  if ("text" in what) return `cat > ${target} <<'END_OF_FILE'\n${what.text}END_OF_FILE`;
  if ("step" in what) return `fs -getmerge ${shellWord(literalGlob(outputs[what.step].folder))} ${target}`;
  if ("file" in what) return `cp ${pathWord(what.file)} ${target}`;
  const { name, path } = what.side;
  return isUri(name) ? `fs -get ${shellWord(literalGlob(name))} ${target}` : `cp ${shellWord(path)} ${target}`;
}
