/**
 * Millrace writes its lines to descriptor 1 itself. Whatever goes to `process.stdout`, such as `console.log`, would
 * land among them, so it is sent to stderr. Each user's bundle begins with a copy of this function.
 */
export function divertStdout(): void {
  Object.defineProperty(process, "stdout", { configurable: true, get: () => process.stderr });
  // The console keeps the stream that it first used.
  console.log = console.info = console.debug = (...values: unknown[]) => console.error(...values);
}
