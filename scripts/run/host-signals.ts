// Within someone else's program, a signal is that program's business. Where it would have ended the process, the runs
// first end their tasks and remove their files, and the signal is then raised again. No handler outlives the runs.

import { Interrupted, SIGNALS } from "../system/workspace.ts";

const runs = new Set<AbortController>();
let fatal: NodeJS.Signals | undefined;

function onSignal(signal: NodeJS.Signals): void {
  if (process.listenerCount(signal) > 1) return;
  fatal = signal;
  for (const run of runs) run.abort(new Interrupted(signal));
}

export async function withHostSignals<T>(
  signals: readonly AbortSignal[],
  use: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const run = new AbortController();
  if (runs.add(run).size === 1) for (const signal of SIGNALS) process.prependListener(signal, onSignal);
  try {
    return await use(AbortSignal.any([run.signal, ...signals]));
  } finally {
    runs.delete(run);
    if (runs.size === 0) for (const signal of SIGNALS) process.off(signal, onSignal);
    if (runs.size === 0 && fatal !== undefined) process.kill(process.pid, fatal);
    // The caller is not to go on, or to end the process before the other runs have cleaned up.
    if (fatal !== undefined) await new Promise(() => setTimeout(() => {}, 60_000));
  }
}
