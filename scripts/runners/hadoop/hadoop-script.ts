// `explain --runner hadoop`: the same submissions as the runner makes, as commands to paste.

import { successText } from "../../../lib/input/form/saved-output.ts";
import { UsageError } from "../../../lib/values/errors.ts";
import { isUri } from "../../plan/inputs.ts";
import { fileUses, type Plan, stepTitle } from "../../plan/plan.ts";
import { comment, shellWord, shellWords } from "../../system/shell.ts";
import { TaskFailure } from "../../system/task-failure.ts";
import type { Workspace } from "../../system/workspace.ts";
import type { RunContext } from "../context.ts";
import { stepError } from "../failures.ts";
import { finishing, pathWord } from "../pipe/frame.ts";
import { pipeRunner } from "../pipe/pipe-runner.ts";
import type { Runner } from "../runner.ts";
import type { RunFlags } from "../settings.ts";
import { literalGlob } from "./client.ts";
import { Cluster } from "./cluster.ts";
import { withNumberedLines } from "./numbering.ts";
import { fetchSideInputs } from "./run-hadoop.ts";
import { StepRun } from "./run-step.ts";
import { type Shipped, stepFolder, submissionOf, uploadsOf } from "./submission.ts";

/** Stands for the list of shipped files until the arguments are quoted. */
const FILES = "\0files";

export function hadoopScriptRunner(flags: RunFlags, workspace: Workspace): Runner {
  const cluster = new Cluster(flags, workspace);
  return {
    ...pipeRunner(flags, (plan, context) => hadoopScript(withNumberedLines(plan), context, cluster)),
    remote: cluster.files,
  };
}

async function hadoopScript(plan: Plan, context: RunContext, cluster: Cluster): Promise<string[]> {
  const { flags, scratch } = cluster;
  if (flags.rejects !== undefined) throw new UsageError("On Hadoop only `millrace run` can gather --rejects.");
  if (fileUses(plan).some(({ kind }) => kind === "stream"))
    throw new UsageError("The Hadoop script needs files, not a pipe.");
  const remote = flags.outputDir !== undefined && isUri(flags.outputDir) ? flags.outputDir : undefined;
  await fetchSideInputs(plan, cluster);

  const lines = [
    ...installationLines(cluster),
    `trap '"$hadoop" fs -rm -r -f -skipTrash '${shellWord(shellWord(literalGlob(scratch)))}' >&2; rm -rf "$work"' EXIT`,
    'mkdir "$work/cwd" && cd "$work/cwd"',
    `"$hadoop" fs -mkdir -p ${shellWord(scratch)}`,
    ...uploadLines(plan, scratch),
  ];
  for (const index of plan.steps.keys()) {
    // An earlier step's output does not exist yet, and a mapper needs none to look its files over.
    const cutting = await new StepRun(plan, index, context, cluster, () => "/dev/null").cutting().catch((error) => {
      throw error instanceof TaskFailure ? stepError(plan, index, error, context.reports.ledger) : error;
    });
    const { shipped, args } = submissionOf(plan, index, scratch, cutting, flags);
    const folder = `$work/ship-${index + 1}`;
    const files = `"${[...shipped.keys()].map((name) => `${folder}/${name}`).join(",")}"`;
    const words = args(FILES, remote && index === plan.steps.length - 1 ? remote : stepFolder(scratch, index));
    const pairs = words.flatMap((word, i) =>
      i % 2 === 0 ? [`${word} ${words[i + 1] === FILES ? files : shellWord(words[i + 1])}`] : [],
    );
    lines.push("", comment(stepTitle(plan, index).replace("s", "S")), `mkdir "${folder}"`);
    lines.push(...[...shipped].map(([name, what]) => shipLine(`"${folder}/${name}"`, what, scratch)));
    lines.push(`${['"$hadoop" jar "$jar"', ...pairs].join(" \\\n  ")} >&2`);
  }

  if (remote) {
    const marker = shellWords(["printf", "%s", successText(plan.output.columns)]);
    return [...lines, "", `${marker} | "$hadoop" fs -put -f - ${shellWord(`${remote}/_SUCCESS`)}`];
  }
  const result = shellWord(literalGlob(stepFolder(scratch, plan.steps.length - 1)));
  return [...lines, `"$hadoop" fs -getmerge ${result} "$work/result"`, ...finishing(plan, flags, '"$work/result"')];
}

/** The script may be meant for another machine, so it is printed even where there is no Hadoop. */
function installationLines(cluster: Cluster): string[] {
  try {
    const { hadoop, streamingJar } = cluster.installation();
    return [`hadoop=${shellWord(hadoop)}`, `jar=${shellWord(streamingJar)}`];
  } catch (error) {
    if (error instanceof UsageError) throw error;
    return ["hadoop=hadoop", 'jar=$(ls "$HADOOP_HOME"/share/hadoop/tools/lib/hadoop-streaming-*.jar)'];
  }
}

function uploadLines(plan: Plan, scratch: string): string[] {
  const uploads = uploadsOf(plan);
  if (uploads.length === 0) return [];
  const folders = new Set(uploads.map(({ path }) => `"$work"/${shellWord(path.replace(/\/[^/]*$/, ""))}`));
  return [
    `mkdir -p ${[...folders].join(" ")}`,
    ...uploads.map(({ file, path }) => `ln -s ${shellWord(file.path)} "$work"/${shellWord(path)}`),
    `"$hadoop" fs -put "$work/in" ${shellWord(literalGlob(scratch))}`,
  ];
}

function shipLine(target: string, what: Shipped, scratch: string): string {
  if ("script" in what) return `cat > ${target} <<'END_OF_SCRIPT'\n${what.script}END_OF_SCRIPT`;
  if ("step" in what)
    return `"$hadoop" fs -getmerge ${shellWord(literalGlob(stepFolder(scratch, what.step)))} ${target}`;
  if ("file" in what) return `cp ${pathWord(what.file)} ${target}`;
  const { name, path } = what.side;
  return isUri(name)
    ? `"$hadoop" fs -get ${shellWord(literalGlob(name))} ${target}`
    : `cp ${shellWord(path)} ${target}`;
}
