import { defineConfig } from "vitest/config";

// Most tests start real processes, so the limits are generous. No test measures time.
const project = (name: string, include: string[], minutes: number, more = {}) => ({
  test: {
    name,
    include,
    testTimeout: minutes * 60_000,
    hookTimeout: minutes * 60_000,
    maxConcurrency: 2,
    maxWorkers: "100%",
    ...more,
  },
});

// Reading extra certificates can double the start-up of each of the many processes, none of which needs them.
const QUICK_START = { NODE_EXTRA_CA_CERTS: "" };

export default defineConfig({
  test: {
    projects: [
      project("unit", ["test/**/*.test.ts"], 3, {
        env: QUICK_START,
        exclude: ["**/*.hadoop.test.ts", "test/{package,store}/**"],
      }),
      project("hadoop", ["test/**/*.hadoop.test.ts"], 6, {
        env: QUICK_START,
        globalSetup: "test/scripts/runners/hadoop/install.ts",
      }),
      project("store", ["test/store/*.test.ts"], 10),
      project("package", ["test/package/*.test.ts"], 6),
    ],
  },
});
