import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { flagOf, type Given, param, parseParams } from "../../../lib/job/params.ts";
import { errorMessage } from "../../../lib/values/errors.ts";
import { printableLines } from "../../../lib/values/printable.ts";
import { hadoopParams, layoutParams } from "../../runners/settings.ts";
import { runOnAllCores } from "../../system/pool.ts";
import { writeStdout } from "../../system/stdout.ts";
import { addParams, newCommand } from "../arguments/flags.ts";
import { findGoldenCases, runGoldenCase } from "./index.ts";
import { type CaseOutcome, junitXml } from "./junit.ts";

const testParams = {
  update: param.switch({ about: "write each output as the expected one" }),
  runner: param.choice({
    about: "`pipe` runs the script that `explain` prints",
    of: ["local", "pipe", "hadoop"],
    default: "local",
  }),
  junit: param.optional(param.text({ about: "also write the results as JUnit XML", placeholder: "FILE" })),
};

export async function testCommand(args: string[]): Promise<void> {
  const given: Given = {};
  const passedOn: Given = {};
  const command = newCommand("millrace test")
    .description("Runs golden cases: folders with a file `args`, any inputs, and the exact output in `expected.csv`.")
    .argument("[DIR]", "where the cases are", "test/golden");
  addParams(command, "Options:", testParams, given);
  addParams(command, "Passed on to each run:", { ...layoutParams, ...hadoopParams }, passedOn).parse(args, {
    from: "user",
  });
  const { update, runner, junit } = parseParams(testParams, given);
  const flags = Object.entries(passedOn).flatMap(([name, texts = []]) =>
    texts.flatMap((text) => (text ? [flagOf(name), text] : [flagOf(name)])),
  );

  const cases = findGoldenCases(command.processedArgs[0]);
  const outcomes: CaseOutcome[] = [];
  const runs = cases.map((golden, index) => async () => {
    const began = performance.now();
    const { word, failure } = await runGoldenCase(golden, { runner, update, flags }).then(
      (result) => ({ word: result === "passed" ? "ok" : result, failure: undefined }),
      (error) => ({ word: "FAILED", failure: errorMessage(error) }),
    );
    outcomes[index] = { name: golden.name, seconds: (performance.now() - began) / 1000, failure };
    await writeStdout(
      printableLines(
        `${word.padEnd(7)} ${golden.name}\n${failure === undefined ? "" : `${failure.replace(/^/gm, "  ")}\n`}`,
      ),
    );
  });
  await runOnAllCores(runs, new AbortController().signal);

  const failed = outcomes.filter(({ failure }) => failure !== undefined).length;
  if (failed > 0) process.exitCode = 1;
  if (junit !== undefined) {
    mkdirSync(dirname(junit), { recursive: true });
    writeFileSync(junit, junitXml(outcomes));
  }
  await writeStdout(`${outcomes.length - failed} passed, ${failed} failed\n`);
}
