// Random pipelines against the model. `SEEDS=300 npm test -- pipeline/compile` tries more.

import { describe, expect, test } from "vitest";
import { bash, folder, millrace, output, rowsOf } from "../../processes.ts";
import { randomPipeline } from "../../random-pipelines.ts";

const cellsOf = (csv) => rowsOf(csv).flat();

describe.concurrent("the model's rows and counters", () => {
  test.each(Array.from({ length: Number(process.env.SEEDS ?? 32) }, (_, seed) => seed + Number(process.env.FROM ?? 0)))(
    "random pipeline %i",
    async (seed) => {
      const { files, call, rows, counters, job } = randomPipeline(seed);
      const cwd = folder(files);
      const env = { MILLRACE_FAST_PATHS: ["forced", "on", "off", "on"][seed % 4] };
      if (seed % 5 === 0) {
        const script = await output(millrace(`explain ${call}`, { cwd }));
        expect(cellsOf(await output(bash(script, { env }))), job).toEqual(rows);
        return;
      }
      const cut = seed % 5 === 1 ? "" : ` --split-size ${400 + 50 * (seed % 7)} --reducers ${2 + (seed % 2)}`;
      const { stdout, stderr, exitCode } = await millrace(`run ${call}${cut}`, { cwd, env });
      expect(exitCode, `${job}\n${stderr}`).toBe(0);
      expect(cellsOf(stdout), job).toEqual(rows);
      const counted = {};
      for (const [, name, amount] of stderr.matchAll(/^ {4}(m\d+): (\d+)$/gm))
        counted[name] = (counted[name] ?? 0) + Number(amount);
      expect(counted, job).toEqual(counters);
    },
  );
});
