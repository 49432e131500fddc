import { availableParallelism } from "node:os";

export const CORES = availableParallelism();

/**
 * Runs tasks in order, one on each core. When one fails the later ones are stopped. The earlier ones are
 * left to finish if `letsEarlierFinish` says so, and then the error thrown is that of the earliest to fail.
 */
export async function runOnAllCores(
  tasks: readonly ((signal: AbortSignal) => Promise<void>)[],
  signal: AbortSignal,
  letsEarlierFinish: (error: unknown) => boolean = () => false,
): Promise<void> {
  const running = new Map<number, AbortController>();
  const stopFrom = (first: number) => {
    for (const [index, controller] of running) if (index >= first) controller.abort();
  };
  let next = 0;
  let failed: { error: unknown } | undefined;

  const work = async () => {
    while (next < tasks.length && failed === undefined && !signal.aborted) {
      const index = next++;
      const controller = new AbortController();
      running.set(index, controller);
      const stopped = AbortSignal.any([signal, controller.signal]);
      await tasks[index](stopped).catch((error) => {
        if (stopped.aborted) return;
        failed = { error };
        stopFrom(letsEarlierFinish(error) ? index : 0);
      });
      running.delete(index);
    }
  };
  await Promise.all(Array.from({ length: CORES }, work));
  signal.throwIfAborted();
  if (failed) throw failed.error;
}
