import XmlBuilder from "fast-xml-builder";
import { printableLines } from "../../../lib/values/printable.ts";

export interface CaseOutcome {
  name: string;
  seconds: number;
  failure?: string;
}

export function junitXml(outcomes: readonly CaseOutcome[]): string {
  // XML cannot hold most control characters even as references, so printableLines writes them as escapes.
  const testcase = outcomes.map(({ name, seconds, failure }) => ({
    "@_classname": "golden",
    "@_name": printableLines(name),
    "@_time": seconds.toFixed(3),
    failure:
      failure === undefined
        ? []
        : { "@_message": printableLines(failure.split("\n")[0]), "#text": printableLines(failure) },
  }));
  const counts = {
    "@_tests": outcomes.length,
    "@_failures": outcomes.filter(({ failure }) => failure !== undefined).length,
  };
  return new XmlBuilder({ format: true, ignoreAttributes: false, suppressBooleanAttributes: false }).build({
    "?xml": { "@_version": "1.0", "@_encoding": "UTF-8" },
    testsuites: { ...counts, testsuite: { "@_name": "millrace", ...counts, testcase } },
  });
}
