// Code that a user's bundle runs before its own. Each function is copied into the bundle as text, so it uses no import.

import { divertStdout } from "../../lib/task/divert-stdout.ts";

/** A runner sends a script the names of its files, and not their lines. One that never calls `script` would read nothing. */
function expectScriptCall(): void {
  process.on("exit", (code) => {
    if (code !== 0 || Symbol.for("millrace.began") in globalThis) return;
    console.error('It imports script from "millrace", but never calls it. Call it first, or drop the import.');
    process.exitCode = 1;
  });
}

/** All on one line, so that no line of the bundle moves. */
export function preambleOf(isScript: boolean): string {
  const calls = isScript ? [divertStdout, expectScriptCall] : [];
  return calls.map((call) => `(${call.toString().replace(/^\s*\/\/.*|\n/gm, "")})();`).join(" ");
}
