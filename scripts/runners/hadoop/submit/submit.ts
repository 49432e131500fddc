import { setTimeout as sleep } from "node:timers/promises";
import split2 from "split2";
import type { Display } from "../../../system/display.ts";
import { literalGlob } from "../../../tasks/hadoop/paths.ts";
import type { RunContext } from "../../context.ts";
import { type Client, unreachable } from "../client/client.ts";
import type { Cluster } from "../client/cluster.ts";
import { ClientLog } from "./client-log.ts";

/** The client itself would go on trying for 15 minutes. */
const MOST_RETRIES = 5;
const PATIENCE_MILLISECONDS = 60_000;
/** Logs appear a few seconds after an application ends. */
const LOG_TRIES = 5;
const SHOWN_REASONS = 8;

/** Runs one streaming job to its end. Throws a TaskFailure, with the script's own words where they can be had. */
export async function submit(
  cluster: Cluster,
  args: string[],
  lastWords: string,
  title: string,
  context: RunContext,
): Promise<ClientLog> {
  const { workspace, display } = context;
  const log = new ClientLog();
  const stop = new AbortController();
  workspace.signal.throwIfAborted();
  const waiting = setTimeout(() => {
    if (log.submitted && log.progress === undefined)
      display.warn(
        `${title} has not started. The queue may be full, or no node manager may be alive (see \`yarn node -list\`).`,
      );
  }, PATIENCE_MILLISECONDS);

  const onLine = (line: string) => {
    const { submitted, progress } = log;
    log.take(line);
    if (log.retries >= MOST_RETRIES) stop.abort(unreachable(log.lastRetry));
    if (log.submitted && !submitted)
      display.inform(`${title}: ${[log.jobId, log.applicationId].filter(Boolean).join(", ")}`);
    if (log.progress !== progress) display.status(`${title}: ${log.progress}`);
  };
  try {
    const jar = ["jar", cluster.installation().streamingJar, ...args];
    const { ok, complaints } = await cluster.client.call("hadoop", jar, {
      onLine,
      signal: AbortSignal.any([stop.signal, workspace.signal]),
    });
    if (ok) return log;
    const evidence = complaints.find((line) => /Connection refused|ConnectException|UnknownHost/.test(line));
    if (evidence && log.jobId === undefined) throw unreachable(evidence);
    if (log.tasks.isEmpty) await findLastWords(cluster.client, log, lastWords, workspace.signal);
    const reasons = [...(log.reasons.size > 0 ? log.reasons.values() : complaints)].slice(0, SHOWN_REASONS);
    const hint = log.submitted && log.applicationId ? [`See: yarn logs -applicationId ${log.applicationId}`] : [];
    throw log.tasks.toFailure([...reasons, ...hint]);
  } finally {
    clearTimeout(waiting);
    // Ending the client does not end the job.
    if (workspace.signal.aborted && !log.jobId?.startsWith("job_local")) await kill(cluster, log, display);
  }
}

async function kill({ client, runName }: Cluster, log: ClientLog, display: Display): Promise<void> {
  const yarn = (...args: string[]) =>
    client
      .call("yarn", ["application", ...args], { signal: AbortSignal.timeout(PATIENCE_MILLISECONDS / 2) })
      .catch(() => undefined);
  // A client that logs as it was told has named the job before it submits it. Any other's is found by its tag.
  if (log.applicationId === undefined && log.isHeard) return;
  const id = log.applicationId ?? (await yarn("-list", "-appTags", runName))?.stdout.match(/^application_\w+/m)?.[0];
  const answer = id === undefined ? undefined : await yarn("-kill", id);
  const neverBegan = !log.submitted && /doesn't exist/.test(`${answer?.stdout} ${answer?.complaints}`);
  if (answer?.ok) display.warn(`Killed ${id}.`);
  else if (id === undefined)
    display.warn(`No application was found to kill. If one with the tag ${runName} appears, kill it.`);
  else if (!neverBegan)
    display.warn(
      [
        `${id} may still be running. End it with Hadoop's \`yarn application -kill ${id}\`.`,
        ...(answer?.complaints ?? []),
      ].join("\n  "),
    );
}

/** What failed tasks left on the cluster, or else what their logs hold. */
async function findLastWords(client: Client, log: ClientLog, lastWords: string, signal: AbortSignal): Promise<void> {
  let isAggregated = false;
  const stdout = async (stream: NodeJS.ReadableStream) => {
    for await (const line of stream.pipe(split2())) {
      log.tasks.take(line);
      isAggregated ||= line.startsWith("LogAggregationType: AGGREGATED");
    }
  };
  if (log.jobId?.startsWith("job_local") || (log.isHeard && !log.submitted)) return;
  await client.tryFs(["-cat", `${literalGlob(lastWords)}*`], { stdout });
  const hasScriptFailed = [...log.reasons.values()].some((reason) => reason.includes("subprocess failed"));
  for (
    let tries = 0;
    log.applicationId && hasScriptFailed && tries < LOG_TRIES && !isAggregated && log.tasks.isEmpty;
    tries++
  ) {
    await sleep(tries === 0 ? 0 : 1500, undefined, { signal });
    await client.call("yarn", ["logs", "-applicationId", log.applicationId, "-log_files", "stderr"], { stdout });
  }
}
