import { setTimeout as sleep } from "node:timers/promises";
import split2 from "split2";
import { TaskFailure } from "../../system/task-failure.ts";
import type { RunContext } from "../context.ts";
import { type Client, unreachable } from "./client.ts";
import { ClientLog } from "./client-log.ts";

/** The client itself would go on trying for 15 minutes. */
const MOST_RETRIES = 5;
const PATIENCE_MILLISECONDS = 60_000;
/** Logs appear a few seconds after an application ends. */
const LOG_TRIES = 8;

/** Runs one streaming job to its end. Throws a TaskFailure, with the script's own words where they can be had. */
export async function submit(
  client: Client,
  args: string[],
  title: string,
  { workspace, display }: RunContext,
): Promise<ClientLog> {
  const log = new ClientLog();
  const stop = new AbortController();
  const interrupt = () => stop.abort(workspace.signal.reason);
  workspace.signal.throwIfAborted();
  workspace.signal.addEventListener("abort", interrupt);
  const waiting = setTimeout(() => {
    if (log.progress === undefined)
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
    const { ok, complaints } = await client.call("hadoop", ["jar", ...args], { onLine, signal: stop.signal });
    if (ok) return log;
    const evidence = complaints.find((line) => /Connection refused|ConnectException|UnknownHost/.test(line));
    if (evidence && !log.submitted) throw unreachable(evidence);
    if (log.submitted) await fetchLogs(client, log, workspace.signal);
    const hint = log.submitted && log.applicationId ? [`See: yarn logs -applicationId ${log.applicationId}`] : [];
    throw (
      log.tasks.toFailure() ??
      new TaskFailure("hadoop-streaming", "failed", undefined, [...new Set(complaints), ...hint])
    );
  } finally {
    clearTimeout(waiting);
    workspace.signal.removeEventListener("abort", interrupt);
    // Ending the client does not end the job.
    if (stop.signal.aborted && log.applicationId) {
      display.warn(`Killing ${log.applicationId}.`);
      await client.call("yarn", ["application", "-kill", log.applicationId], { signal: null });
    }
  }
}

async function fetchLogs(client: Client, log: ClientLog, signal: AbortSignal): Promise<void> {
  let found = false;
  const stdout = async (stream: NodeJS.ReadableStream) => {
    for await (const line of stream.pipe(split2())) {
      log.tasks.take(line);
      found ||= line.startsWith("LogAggregationType: AGGREGATED");
    }
  };
  for (let tries = 0; log.applicationId && tries < LOG_TRIES && !found && !log.tasks.toFailure(); tries++) {
    await sleep(tries === 0 ? 0 : 1500, undefined, { signal });
    await client.call("yarn", ["logs", "-applicationId", log.applicationId, "-log_files", "stderr"], { stdout });
  }
}
