import { REJECTS_HEADER } from "../../../lib/task/report/rejects.ts";
import {
  fileUses,
  hadoopName,
  type InputFile,
  type Plan,
  type PlannedSource,
  type Program,
  programsOf,
  sideFilesOf,
  stepTitle,
  type Word,
} from "../../plan/plan.ts";
import { realTarget } from "../../result/staged-file.ts";
import { comment, draining, piped, shellWord } from "../../system/shell.ts";
import type { RunFlags } from "../settings.ts";
import { finishing, pathWord } from "./frame.ts";

/** The lines of a script of cat, mappers, sort and reducers that prints what `run` prints. */
export function localScript(plan: Plan, flags: RunFlags): string[] {
  const uses = fileUses(plan);
  const sides = plan.steps.flatMap((step) => sideFilesOf(programsOf(step)));
  const kept = new Set(
    uses.filter((file, i) => file.kind === "stream" && (sides.includes(file) || uses.indexOf(file) < i)),
  );
  const keptAs = (file: InputFile) => `"$work/stream-${[...kept].indexOf(file)}"`;
  const stored = (file: InputFile) => (file.path === "-" ? "-" : shellWord(file.name.replace(/^-/, "./-")));
  const fileWord = (file: InputFile) => (kept.has(file) ? keptAs(file) : stored(file));
  const stepWord = (step: number) => `"$work/step-${step + 1}"`;

  const taskWord = (word: Word) =>
    typeof word === "string"
      ? shellWord(word)
      : "file" in word
        ? pathWord(word.file)
        : "side" in word
          ? fileWord(word.side)
          : stepWord(word.step);
  const command = ({ node, kind, words }: Program) => {
    const text = [...(node ? ["node"] : []), ...words.map(taskWord)].join(" ");
    return kind === "external" ? draining(text) : text;
  };

  const mapping = ({ from, map, quiet }: PlannedSource): string[] => {
    const commands = map.map(command);
    if ("step" in from) return [`cat ${stepWord(from.step)}`, ...commands];
    if (flags.rejects !== undefined && !quiet) commands[0] += ' --rejects "$work/rejects"';
    const [first, ...rest] = commands;
    // Files go by name, since each has its own format, and its path may give it columns.
    if (!map.some(({ kind, namesFile }) => kind === "external" || namesFile))
      return [[first, ...from.files.map(fileWord)].join(" \\\n      "), ...rest];
    // As under a runner, such a mapper gets one file at a time, and that file's name in its environment.
    const each = from.files.map((file) => `map ${fileWord(file)} ${shellWord(hadoopName(file))}`);
    const body = piped([`${first} "$1"`, ...rest], "    ");
    return [
      `(\n  map() {\n    export mapreduce_map_input_file=$2 map_input_file=$2\n    ${body}\n  }\n  ${each.join(" &&\n  ")}\n)`,
    ];
  };

  // Files keep the names that they were given, which scripts can ask for.
  const lines = [`cd ${shellWord(process.cwd())}`, ...[...kept].map((file) => `cat ${stored(file)} > ${keptAs(file)}`)];
  if (flags.rejects !== undefined) lines.push(`echo ${REJECTS_HEADER.trim()} > "$work/rejects"`);
  for (const [index, step] of plan.steps.entries()) {
    const maps = step.sources.map(mapping);
    // With `&&`, a mapper that fails is not hidden by a later one that succeeds.
    const mapped =
      maps.length === 1 ? maps[0] : [`{\n  ${maps.map((commands) => piped(commands, "    ")).join(" &&\n  ")}\n}`];
    const reduced = step.reduce.length > 0 ? ["LC_ALL=C sort", ...step.reduce.map(command)] : [];
    lines.push(
      "",
      comment(stepTitle(plan, index).replace("s", "S")),
      `${piped([...mapped, ...reduced])} \\\n  > ${stepWord(index)}`,
    );
  }
  return [...lines, ...finishing(plan, flags, stepWord(plan.steps.length - 1)), ...keepingRejects(flags.rejects)];
}

/** An earlier file stays until the job has succeeded and the new one is whole. */
function keepingRejects(path: string | undefined): string[] {
  if (path === undefined) return [];
  if (path.startsWith("/dev/") && !path.startsWith("/dev/shm/")) return [`cat "$work/rejects" > ${shellWord(path)}`];
  const [target, staged] = [realTarget(path), `${realTarget(path)}.new-`].map(shellWord);
  return [`cp "$work/rejects" ${staged}$$ || { rm -f ${staged}$$; exit 1; }`, `mv ${staged}$$ ${target}`];
}
