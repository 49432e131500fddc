// The bash scripts that Hadoop runs as mapper, combiner and reducer. Hadoop gives its commands no shell and cuts
// their arguments at every space, so all quoting lives in here.

import { posix } from "node:path";
import {
  CONFIG_VARIABLE,
  NO_WEBASSEMBLY_VARIABLE,
  PLACE_VARIABLE,
  SETTINGS_VARIABLE,
} from "../../../../lib/protocol/environment.ts";
import { EVENT_PREFIX, type FailureEvent, LOG_PREFIX } from "../../../../lib/protocol/events.ts";
import type { TaskConfig } from "../../../../lib/protocol/task-config.ts";
import type { Program, Word } from "../../../plan/plan.ts";
import { draining, piped, shellWord, shellWords } from "../../../system/shell.ts";
import { configFor } from "../../task-config.ts";
import type { EnforcedSetting } from "./enforced-settings.ts";

/** Gives a word of a command as it must be written inside a task. If it names a file, that file is shipped. */
export type TaskWord = (word: Word) => string;

export interface Setup {
  node: string;
  /** This machine's `hadoop`, for local mode. */
  hadoop: string;
  enforced: readonly EnforcedSetting[];
  /** A task that fails leaves both ends of its stderr at this path and its attempt's id, since its log may be out of reach. */
  lastWords: string;
}

/**
 * Beside the real `map`, a step's mappers may be run as an `audit`, to fetch their reports of bad rows, or as a
 * `probe`, to learn where their files may be cut.
 */
export type JobPurpose = "map" | "audit" | "probe";

/** Small enough to run beside the task's own JVM. */
const SMALL_JVM =
  "-Xmx256m -XX:+UseSerialGC -XX:TieredStopAtLevel=1 -XX:CompressedClassSpaceSize=64m -XX:ReservedCodeCacheSize=32m -XX:-UsePerfData";

/**
 * YARN kills a task that is silent for ten minutes, and a busy one may be: it sorts, fetches, surveys a file, or is slow on
 * a batch that it has read. So this reports progress whenever one of the task's processes has run. A task that waits for
 * ever is still killed, except where /proc cannot tell.
 */
const HEARTBEAT = `activity() {
  cat /proc/$1/stat; grep ctxt /proc/$1/status
  for child in $(cat /proc/$1/task/*/children); do [[ $child == "$self" ]] || activity "$child"; done
}
beat() {
  local self seen now every=$((mapreduce_task_timeout > 0 && mapreduce_task_timeout < 80000 ? mapreduce_task_timeout / 4000 + 1 : 20))
  [[ -e /proc/$$/task/$$/children ]] && read -r self now < /proc/self/stat
  trap 'kill $! 2> /dev/null; exit' TERM
  while { sleep $every & wait $! && kill -0 $$; } 2> /dev/null; do
    if [[ $self ]]; then now=$(activity $$ 2> /dev/null); else now=$SECONDS; fi
    [[ $now == "$seen" ]] || echo reporter:status:working >&2
    seen=$now
  done
}
beat < /dev/null > /dev/null & heart=$!; disown`;

/** With `isRouted`, the first program's config comes from its route. */
export function pipelineText(
  programs: readonly Program[],
  config: TaskConfig,
  taskWord: TaskWord,
  isRouted = false,
): string {
  const commands = programs.map((program, index) => {
    const command = `logged ${shellWord(program.label)} ${program.node ? `"\${node[@]}" ` : ""}${shellWords(program.words.map(taskWord))}`;
    if (program.kind === "external") return draining(command);
    const own =
      isRouted && index === 0 ? '"@$orders"' : shellWord(JSON.stringify(configFor(programs, index, config, taskWord)));
    return `${CONFIG_VARIABLE}=${own} \\\n    ${command}`;
  });
  return commands.length === 0 ? "cat" : piped(commands, "    ");
}

function failure(message: string): string {
  const event: FailureEvent = { type: "failure", message };
  return shellWord(EVENT_PREFIX + JSON.stringify(event));
}

function preamble({ node, hadoop, enforced, lastWords }: Setup, role: "map" | "reduce"): string {
  const checks = enforced.map(
    ({ names: [name], value = "" }) =>
      `expected ${name} "$${name.replace(/\W/g, "_")}" ${value === "" ? "''" : shellWord(value)}`,
  );
  const final =
    "This cluster gives tasks another value of NAME than the result needs. It may be marked final: ask the administrator to lift that.";
  return `set -o pipefail
work=$(mktemp -d "$PWD/task-XXXXXX") || exit
fs=(${shellWord(hadoop)} fs \${${SETTINGS_VARIABLE}:+-conf "$${SETTINGS_VARIABLE}"})
if [[ $CONTAINER_ID ]]; then
  fs=(env HADOOP_USER_NAME="$mapreduce_job_user_name" "\${JAVA_HOME:+$JAVA_HOME/bin/}java" ${SMALL_JVM} org.apache.hadoop.fs.FsShell -conf job.xml -D io.file.buffer.size=1048576)
fi
${HEARTBEAT}
trap 'status=$?; kill $heart 2> /dev/null; [[ $status != 0 && $CONTAINER_ID ]] && last_words; rm -rf "$work"; exit $status' EXIT
both_ends() { awk -v all="$(wc -l < "$1")" 'NR <= 200 || NR > all - 200; NR == 201 && all > 400 { sub(/\\t.*/, ""); print $0 "\\t(" all - 400 " lines cut)" }' "$1"; }
last_words() { "\${fs[@]}" -D fs.permissions.umask-mode=077 -mkdir -p ${shellWord(posix.dirname(lastWords))} > /dev/null 2>&1; both_ends "$work/said" | "\${fs[@]}" -put - ${shellWord(lastWords)}"$mapreduce_task_attempt_id" > /dev/null 2>&1; }
report='^reporter:(status:|counter:[^,]*,[^,]*,[-+]?[0-9]+,*[[:space:]]*$)'
tag() {
  while IFS= read -r line || [[ $line ]]; do
    if [[ $line =~ $report ]]; then printf '%s\\n' "$line"
    else printf '${LOG_PREFIX}%s\\t%s\\n' "$1" "$line"; printf '${LOG_PREFIX}%s\\t%s\\n' "$1" "$line" >&4; fi
  done 4>> "$work/said"
}
logged() { { "\${@:2}" 2>&1 >&3 3>&- | tag "$1" >&2; } 3>&1; }
fail() { tag "a task" <<< "$1" >&2; exit 1; }

final=${failure(final)}
expected() { [[ $2 == "$3" ]] || fail "\${final/NAME/$1}"; }
${checks.join("\n")}

node=(${shellWord(node)})
command -v "$node" > /dev/null || fail ${failure(`The workers have no Node at "${node}". Name theirs with --node PATH, or send this one with --ship-node.`)}
megabytes=$((mapreduce_${role}_memory_mb > 0 ? mapreduce_${role}_memory_mb : 1024))
# YARN counts address space too. A WebAssembly memory takes 10 GB of it with the trap handler, and else its maximum.
small=(--disable-wasm-trap-handler --wasm-max-mem-pages=$((megabytes < 8192 ? megabytes * 8 : 65536)))
if "$node" "\${small[@]}" --version > /dev/null 2>&1; then node+=("\${small[@]}"); else export ${NO_WEBASSEMBLY_VARIABLE}=1; fi
export MALLOC_ARENA_MAX=2
[[ $CONTAINER_ID ]] && node+=(--max-old-space-size=$((megabytes / 2)))
`;
}

/** A combiner runs in either kind of container, and mostly in a mapper's. */
export function reduceScript(setup: Setup, role: "map" | "reduce", pipeline: string): string {
  return `${preamble(setup, role)}\n${pipeline}\n`;
}

/** `router` is the path of cluster-task. An audit prints the mappers' reports in place of their output. */
export function mapScript(setup: Setup, router: string, pipelines: readonly string[], mode: JobPurpose): string {
  const answering = (pipeline: string) => `printf '%s\\t' "$${PLACE_VARIABLE}" && ${pipeline} && echo`;
  const sources = pipelines.map(
    (pipeline, source) => `source_${source}() {\n  ${mode === "probe" ? answering(pipeline) : pipeline}\n}\n`,
  );
  const audit = `logged() { "\${@:2}"; }\nmap 2>&1 > /dev/null | grep -a -e '^${EVENT_PREFIX}' -e '^reporter:counter:'\ncat > /dev/null`;
  return `${preamble(setup, "map")}
${sources.join("")}map() {
  ${CONFIG_VARIABLE}={} logged map.sh "\${node[@]}" ${router} --work "$work" -- "\${fs[@]}" > "$work/mapper-runs" && . "$work/mapper-runs"
}
${mode === "audit" ? audit : "map"}
`;
}
