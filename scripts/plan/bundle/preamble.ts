// Code that a user's bundle runs around its own. Each function is copied into the bundle as text, so it uses no import.

import type { performance as nodePerformance } from "node:perf_hooks";
import { divertStdout } from "../../../lib/task/write/divert-stdout.ts";

type Timing = typeof performance & Pick<typeof nodePerformance, "eventLoopUtilization">;

/** A runner sends a script the names of its files, and not their lines. One that never calls `script` would read nothing. */
function expectScriptCall(): void {
  process.on("exit", (code) => {
    if (code !== 0 || Symbol.for("millrace.began") in globalThis) return;
    console.error('It imports script from "millrace", but never calls it. Call it first, or drop the import.');
    process.exitCode = 1;
  });
}

/** Node queues what a full pipe does not take, and `process.exit` throws that queue away. */
function blockOnOutput(): void {
  for (const stream of [process.stdout, process.stderr])
    (stream as { _handle?: { setBlocking?(blocks: boolean): void } })._handle?.setBlocking?.(true);
}

/**
 * Node lives on while a timer or a socket does, and the job would wait for ever without a word. This gives the function that
 * the bundle calls at its end. From then on, a stage that has read its input and prints nothing for a while says what it
 * is waiting for. If that is only `setInterval`, it will never end by itself, and fails.
 */
function watchForHang(): () => void {
  const PATIENCE_MILLISECONDS = 3000;
  const { setInterval: repeat } = globalThis;
  const intervals = new Set<NodeJS.Timeout & { _destroyed?: boolean }>();
  globalThis.setInterval = ((...given: Parameters<typeof repeat>) => {
    const timer = repeat(...given);
    for (const old of intervals) if (old._destroyed) intervals.delete(old);
    intervals.add(timer);
    return timer;
  }) as typeof repeat;
  // Merely asking for `process.stdin` would change how descriptor 0 reads, so this notes whether the program has.
  let stdin: typeof process.stdin | undefined;
  const openStdin = Object.getOwnPropertyDescriptor(process, "stdin")?.get;
  Object.defineProperty(process, "stdin", {
    configurable: true,
    get: () => {
      stdin ??= openStdin?.call(process);
      return stdin;
    },
  });
  return () => {
    let before = { written: -1, busy: 0 };
    let hasWarned = false;
    const look = () => {
      const listeners = (stdin?.listenerCount("data") ?? 0) + (stdin?.listenerCount("readable") ?? 0);
      const isReading = listeners > 0 && !stdin?.readableEnded;
      // Time in a blocking read counts as busy, and so does the work of other threads, such as zlib's.
      const busy = process.cpuUsage().user / 1000 + (performance as Timing).eventLoopUtilization().active;
      const now = { written: process.stdout.bytesWritten ?? 0, busy };
      const waits = process.getActiveResourcesInfo().filter((kind) => !/^(Pipe|TTY)Wrap$/.test(kind));
      const isStill = now.written === before.written && now.busy - before.busy < PATIENCE_MILLISECONDS / 4;
      const isIdle = isStill && !isReading && waits.length > 0;
      before = now;
      const endless = [...intervals].filter((timer) => !timer._destroyed && timer.hasRef()).length;
      if (isIdle && endless >= waits.length) {
        console.error(
          "It has finished, but a timer from setInterval keeps it running. Call clearInterval, or unref the timer.",
        );
        process.exit(1);
      }
      if (isIdle && !hasWarned)
        console.error(
          `millrace: warning: It prints nothing, but still waits for: ${[...new Set(waits)].join(", ")}. If it has finished, clear its timers and close what it opened.`,
        );
      hasWarned ||= isIdle;
    };
    repeat(look, PATIENCE_MILLISECONDS).unref();
  };
}

/** On one line, so that no line of the bundle moves. */
function textOf(code: () => unknown): string {
  return `(${code.toString().replace(/^\s*\/\/.*|\n/gm, "")})()`;
}

/** What a program runs before its own code, and after it. */
export function wrappingOf(isScript: boolean): { before: string; after: string } {
  const calls = isScript ? [divertStdout, expectScriptCall] : [blockOnOutput];
  return {
    before: `${calls.map(textOf).join("; ")}; const __watchForHang = ${textOf(watchForHang)};`,
    after: "\n__watchForHang();\n",
  };
}
