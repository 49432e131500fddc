import { mkdirSync, rmSync } from "node:fs";
import { unlink } from "node:fs/promises";
import { constants } from "node:os";
import { join } from "node:path";
import { makeTemporaryFolder } from "../plan/temporary-folder.ts";

export const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** A signal ended the run. */
export class Interrupted extends Error {
  readonly exitCode: number;

  constructor(readonly signal: NodeJS.Signals) {
    super(`Stopped by ${signal}.`);
    this.exitCode = 128 + constants.signals[signal];
  }
}

/** A temporary folder, and all else that must be undone however a run ends. */
export class Workspace {
  private readonly cleanups: (() => unknown)[] = [];
  private made = 0;

  constructor(
    readonly root: string,
    /** Aborted by Ctrl-C. Whatever starts a process or loops long must heed it. */
    readonly signal: AbortSignal,
  ) {}

  /** A new path, with nothing at it. */
  path(name: string): string {
    return join(this.root, `${name}-${this.made++}`);
  }

  folder(name: string): string {
    const path = this.path(name);
    mkdirSync(path);
    return path;
  }

  /** Runs at the end, before whatever was deferred earlier. */
  defer(cleanup: () => unknown): void {
    this.cleanups.push(cleanup);
  }

  /** Removes a path outside the workspace at the end, if it is still there. */
  removeAtEnd(path: string): string {
    this.defer(() => rmSync(path, { recursive: true, force: true }));
    return path;
  }

  /** Removes files of the workspace while the work goes on. Freeing a large one takes a while. */
  discard(paths: readonly string[]): void {
    // Whatever is left goes with the workspace.
    const removing = Promise.allSettled(paths.map((path) => unlink(path)));
    this.defer(() => removing);
  }

  async close(): Promise<void> {
    const failures: unknown[] = [];
    for (const cleanup of this.cleanups.reverse())
      await (async () => cleanup())().catch((error) => failures.push(error));
    rmSync(this.root, { recursive: true, force: true, maxRetries: 3 });
    if (failures.length > 0) throw failures[0];
  }
}

/** Without `signal` the process is Millrace's own, and Ctrl-C and its like abort the work. */
export async function withWorkspace<T>(
  tmpDir: string | undefined,
  use: (workspace: Workspace) => Promise<T>,
  signal?: AbortSignal,
): Promise<T> {
  const controller = new AbortController();
  const stop = (name: NodeJS.Signals) => controller.abort(new Interrupted(name));
  for (const name of signal ? [] : SIGNALS) process.on(name, stop);
  const stopping = signal ?? controller.signal;
  let workspace: Workspace | undefined;
  try {
    stopping.throwIfAborted();
    workspace = new Workspace(makeTemporaryFolder(tmpDir), stopping);
    return await use(workspace);
  } catch (error) {
    // Ctrl-C reaches the tasks too, and their deaths may be noticed before the signal is.
    await new Promise(setImmediate);
    throw stopping.aborted ? stopping.reason : error;
  } finally {
    await workspace?.close();
    for (const name of SIGNALS) process.off(name, stop);
  }
}
