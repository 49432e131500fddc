// The bash scripts that Hadoop runs as mapper, combiner and reducer. Hadoop gives its commands no shell and cuts
// their arguments at every space, so all quoting lives in here.

import { EVENT_PREFIX, type FailureEvent } from "../../../lib/task/events.ts";
import { ORDERS_VARIABLE, type Orders } from "../../../lib/task/orders.ts";
import { type Program, sideFilesOf, type Word } from "../../plan/plan.ts";
import { draining, piped, shellWord, shellWords } from "../../system/shell.ts";

/** Marks a script's own stderr, so that it can be found in a task's log. A tab follows the script's label. */
export const LOG_PREFIX = "millrace-log:";

/** The name under which a file is shipped. */
export type Ship = (word: Exclude<Word, string>) => string;

export function pipelineText(programs: readonly Program[], { splits, ...shared }: Orders, ship: Ship): string {
  const commands = programs.map((program, index) => {
    const words = program.words.map((word) => (typeof word === "string" ? word : `./${ship(word)}`));
    const command = `logged ${shellWord(program.label)} ${program.node ? '"$node" ' : ""}${shellWords(words)}`;
    if (program.kind === "foreign") return draining(command);
    const sides = sideFilesOf([program]).map((side) => [
      `./${ship({ side })}`,
      { saved: side.saved, origin: side.origin },
    ]);
    const orders: Orders = {
      ...shared,
      ...(index === 0 && { splits }),
      ...(sides.length > 0 && { sides: Object.fromEntries(sides) }),
    };
    return `${ORDERS_VARIABLE}=${shellWord(JSON.stringify(orders))} \\\n        ${command}`;
  });
  return commands.length === 0 ? "cat" : piped(commands, "        ");
}

function preamble(node: string): string {
  const noNode: FailureEvent = {
    type: "failure",
    message: `The workers have no Node at "${node}". Name theirs with --node PATH, or send this one with --ship-node.`,
  };
  return `set -o pipefail
node=${shellWord(node)}
command -v "$node" >/dev/null || { echo ${shellWord(EVENT_PREFIX + JSON.stringify(noNode))} >&2; exit 127; }
tag() {
  while IFS= read -r line || [[ $line ]]; do
    case $line in reporter:*) printf '%s\\n' "$line" ;; *) printf '${LOG_PREFIX}%s\\t%s\\n' "$1" "$line" ;; esac
  done
}
logged() { { "\${@:2}" 2>&1 >&3 3>&- | tag "$1" >&2; } 3>&1; }
`;
}

export function reduceScript(node: string, pipeline: string): string {
  return `${preamble(node)}${pipeline}\n`;
}

/**
 * Hadoop has one mapper command for a whole step, so this picks the pipeline by the split's file. `routes` maps
 * a bash pattern to the pipelines that read such a file. Given `audit`, the script prints the mappers' reports
 * in place of their output.
 */
export function mapScript(node: string, routes: ReadonlyMap<string, readonly string[]>): string {
  const cases = [...routes].map(([pattern, pipelines]) => {
    const shared = ["cat > split.$$", ...pipelines.map((pipeline) => `cat split.$$ | ${pipeline}`), "rm split.$$"];
    return `    ${pattern})\n      ${pipelines.length === 1 ? pipelines[0] : shared.join(" &&\n      ")} ;;\n`;
  });
  return `${preamble(node)}map() {
  file=\${mapreduce_map_input_file#*:}
  [[ $file == //* ]] && file=/\${file#//*/}
  case $file in
${cases.join("")}    *) logged map.sh bash -c 'echo "No mapper is set for $0" >&2; exit 1' "$file" ;;
  esac
}
if [[ $1 == audit ]]; then
  logged() { "\${@:2}"; }
  map 2>&1 >/dev/null | grep -a '^${EVENT_PREFIX}'
  cat >/dev/null
else
  map
fi
`;
}
