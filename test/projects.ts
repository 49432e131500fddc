// Small jobs of the kind that users write, as the files of a project.

export const API = 'import * as m from "millrace";\n';

/** A job named `job` with one input, `--input`. */
export function jobFile(steps, columns = { key: "text", value: "text" }, more = "") {
  return `${API}const params = { note: m.param.text({ about: "any text", default: "-" }) };
export default m.job({
  about: "A test job", inputs: { input: { about: "text" } }, params, ${more}
  steps: ${steps}, output: { columns: ${JSON.stringify(columns)} },
});`;
}

/** A job of one step whose stages are the scripts given, by name: map, combine, reduce. */
export function oneStep(scripts, columns, step = "") {
  const stages = Object.keys(scripts).map(
    (stage) => `${stage}: "${stage}${scripts[stage].startsWith("#!") ? "" : ".ts"}"`,
  );
  const files = Object.entries(scripts).map(([stage, text]) =>
    text.startsWith("#!") ? [stage, text] : [`${stage}.ts`, `${API}m.script("A test script");\n${text}`],
  );
  return { "jobs/job.ts": jobFile(`[{ ${stages.join(", ")}, ${step} }]`, columns), ...Object.fromEntries(files) };
}

export const awk = (program) => `#!/bin/sh\nexec awk -F '\\t' -v OFS='\\t' '${program}'\n`;

export const numberedLines = (count, line) => Array.from({ length: count }, (_, i) => `${line(i)}\n`).join("");

/** A pipeline named `job`, with the inputs `--a` and `--b`. `body` begins on line 5, and has the rows of both as `a` and `b`. */
export function pipelineFile(body, columns) {
  return `import { agg, BadRow, column, count, desc, inputFile, job, table } from "millrace";
export default job({ about: "A test pipeline", inputs: { a: { about: "k, n" }, b: { about: "k, name", optional: true } },
  output: { columns: ${JSON.stringify(Object.fromEntries(columns.split(" ").map((name) => [name, "text"])))} }, pipeline(inputs) {
  const [a, b] = [inputs.a.rows({ k: column.text, n: column.number }), inputs.b.rows({ k: column.text, name: column.text })];
  ${body}
} });`;
}
