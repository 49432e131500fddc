import { expect, test } from "vitest";
import { bash, CLI, folder, output } from "../../processes.ts";
import { numberedLines } from "../../projects.ts";

test.each(["--left few --right many", "--left many --right few"])(
  "one key's 400,000 rows pass in a small heap: %s",
  async (sides) => {
    const cwd = folder({
      few: "k,a\n1,x\n1,y\n",
      many: `k,b\n${numberedLines(400_000, (i) => `1,${i}${"-".repeat(100)}`)}`,
    });
    const env = { NODE_OPTIONS: "--max-old-space-size=56" };
    const lines = await output(bash(`node ${CLI} run tables/join ${sides} --on k | uniq | wc -l`, { cwd, env }));
    expect(Number(lines)).toBe(800_001);
  },
);
