/** Lines are written to the descriptor itself, so whatever goes to `process.stdout` is a stray. This text also opens each bundle. */
export function divertStdout(): void {
  Object.defineProperty(process, "stdout", { configurable: true, get: () => process.stderr });
  // The console keeps the stream that it first used.
  console.log = console.info = console.debug = (...values: unknown[]) => console.error(...values);
}
