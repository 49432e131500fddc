import { printableLines } from "../../../lib/values/printable.ts";

export interface Outcome {
  name: string;
  seconds: number;
  failure?: string;
}

/** XML cannot hold most control characters even as references, so those are spelled out. */
function xml(text: string): string {
  return printableLines(text).replace(/[&<>"\ufffe\uffff]/g, (unit) => (unit > "z" ? "?" : `&#${unit.charCodeAt(0)};`));
}

export function junitXml(outcomes: readonly Outcome[]): string {
  const failures = outcomes.filter(({ failure }) => failure !== undefined).length;
  const cases = outcomes.map(({ name, seconds, failure }) => {
    const body =
      failure === undefined ? "" : `<failure message="${xml(failure.split("\n")[0])}">${xml(failure)}</failure>`;
    return `    <testcase classname="golden" name="${xml(name)}" time="${seconds.toFixed(3)}">${body}</testcase>\n`;
  });
  const counts = `tests="${outcomes.length}" failures="${failures}"`;
  return `<?xml version="1.0" encoding="UTF-8"?>\n<testsuites ${counts}>\n  <testsuite name="millrace" ${counts}>\n${cases.join("")}  </testsuite>\n</testsuites>\n`;
}
