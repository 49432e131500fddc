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
  const stopAll = () => stopFrom(0);
  let next = 0;
  let failed: { error: unknown } | undefined;

  const work = async () => {
    while (next < tasks.length && failed === undefined && !signal.aborted) {
      const index = next++;
      const controller = new AbortController();
      running.set(index, controller);
      await tasks[index](controller.signal).catch((error) => {
        if (controller.signal.aborted) return;
        failed = { error };
        stopFrom(letsEarlierFinish(error) ? index : 0);
      });
      running.delete(index);
    }
  };
  signal.addEventListener("abort", stopAll);
  await Promise.all(Array.from({ length: CORES }, work));
  signal.removeEventListener("abort", stopAll);
  signal.throwIfAborted();
  if (failed) throw failed.error;
}
