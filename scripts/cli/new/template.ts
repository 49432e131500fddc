const SAMPLE = "The mill wheel turns, and the race runs on.\nThe wheel turns the stone.\n";

/** What an editor needs to check a job's types. It takes in Node's once @types/node is installed. */
export const TSCONFIG = `{
  "compilerOptions": {
    "target": "ES2023",
    "module": "Preserve",
    "strict": true,
    "types": ["*"],
    "skipLibCheck": true,
    "allowImportingTsExtensions": true,
    "noEmit": true
  }
}
`;

/** The files of a new job, by path: a word count, with a sample and a golden case. */
export function newJobFiles(name: string, style: "pipeline" | "steps" | "scripts"): Record<string, string> {
  return {
    ...(style === "scripts" ? scripts(name) : { [`jobs/${name}.ts`]: (style === "steps" ? steps : pipeline)(name) }),
    [`data/${name}.txt`]: SAMPLE,
    [`test/golden/${name}/sample/args`]: `${name} --input input.txt\n`,
    [`test/golden/${name}/sample/input.txt`]: SAMPLE,
    [`test/golden/${name}/sample/expected.csv`]:
      "word,count\nand,1\nmill,1\non,1\nrace,1\nruns,1\nstone,1\nthe,4\nturns,2\nwheel,2\n",
  };
}

function pipeline(name: string): string {
  return `import { agg, job } from "millrace";

export default job({
  about: "How often each word occurs",
  inputs: { input: { about: "any text" } },
  sample: { input: "data/${name}.txt" },
  pipeline: ({ input }) =>
    input
      .lines()
      .flatMap((line) => line.toLowerCase().match(/\\p{L}+/gu) ?? [])
      .map((word) => ({ word }))
      .groupBy("word")
      .aggregate({ count: agg.count() }),
  output: { columns: { word: "text", count: "number" } },
});
`;
}

function steps(name: string): string {
  return `import { Count, emitter, field, job, mapLines, print, reduce, totals } from "millrace";

/** What the mapper sends to the reducer: a count for each word. */
export const counts = totals([field.text], { seen: Count });

export default job({
  about: "How often each word occurs",
  inputs: { input: { about: "any text" } },
  sample: { input: "data/${name}.txt" },
  steps: [
    {
      async map() {
        const countOf = emitter(counts);
        await mapLines((line) => {
          for (const word of line.toLowerCase().match(/\\p{L}+/gu) ?? []) countOf(word).seen.add(1);
        });
      },
      reduce: () => reduce(counts, ([word], { seen }) => print(word, seen.value)),
    },
  ],
  output: { columns: { word: "text", count: "number" } },
});
`;
}

function scripts(name: string): Record<string, string> {
  const toRoot = "../".repeat(name.split("/").length);
  return {
    [`jobs/${name}.ts`]: `import { Count, field, job, totals } from "millrace";

/** What the mapper sends to the reducer: a count for each word. */
export const counts = totals([field.text], { seen: Count });

export default job({
  about: "How often each word occurs",
  inputs: { input: { about: "any text" } },
  sample: { input: "data/${name}.txt" },
  steps: [{ map: "mappers/${name}.ts", reduce: "reducers/${name}.ts" }],
  output: { columns: { word: "text", count: "number" } },
});
`,
    [`mappers/${name}.ts`]: `#!/usr/bin/env -S npx tsx
import { emitter, mapLines, script } from "millrace";
import { counts } from "${toRoot}jobs/${name}.js";

script("Reads text. Emits each word with its count.");
const countOf = emitter(counts);

await mapLines((line) => {
  for (const word of line.toLowerCase().match(/\\p{L}+/gu) ?? []) countOf(word).seen.add(1);
});
`,
    [`reducers/${name}.ts`]: `#!/usr/bin/env -S npx tsx
import { print, reduce, script } from "millrace";
import { counts } from "${toRoot}jobs/${name}.js";

script("Reads the counts, sorted by word. Prints each word with its total.");

await reduce(counts, ([word], { seen }) => print(word, seen.value));
`,
  };
}
