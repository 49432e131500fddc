import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { CLI_PATH, PACKAGE_ROOT } from "../../plan/package-root.ts";
import { runPipeline } from "../../system/processes.ts";
import { type Case, literal } from "./case.ts";
import { BENCH_FOLDER } from "./datasets.ts";

const DUCKDB_PATIENCE_MILLISECONDS = 120_000;

export interface Measured {
  seconds: number;
  /** The peak of the largest single process. NaN without GNU time. */
  megabytes: number;
}

export async function measure(
  argv: string[],
  signal?: AbortSignal,
  cwd = BENCH_FOLDER,
): Promise<Measured & { stdout: string }> {
  const report = join(BENCH_FOLDER, "peak");
  const timer =
    process.platform === "linux" && existsSync("/usr/bin/time") ? ["/usr/bin/time", "-f%M", "-o", report] : [];
  const said: string[] = [];
  let stdout = "";
  const began = performance.now();
  const [{ ok, how }] = await runPipeline(
    [{ label: argv[0], argv: [...timer, ...argv], cwd, group: signal !== undefined }],
    {
      async stdout(stream) {
        stdout = await text(stream);
      },
      onLine: (line) => said.push(line),
      signal,
    },
  );
  const seconds = (performance.now() - began) / 1000;
  if (!ok) throw new Error([`${argv.join(" ")} ${how}`, ...said].join("\n"));
  return { seconds, stdout, megabytes: timer.length > 0 ? Number(readFileSync(report, "utf8")) / 1024 : Number.NaN };
}

/** Another `checkout` is run within itself and on its own copies of the users' jobs, or it would bundle this one's source. */
export function measureMillrace(args: string[], output: string, checkout = PACKAGE_ROOT): Promise<Measured> {
  const inCheckout = (word: string) => (/\.(ts|mjs)$/.test(word) ? word.replace(PACKAGE_ROOT, checkout) : word);
  rmSync(output, { force: true });
  return measure([process.execPath, ...[CLI_PATH, "run", ...args].map(inCheckout), "-o", output], undefined, checkout);
}

/** Undefined when DuckDB has not finished in two minutes. */
export async function measureDuckDb({ before = "", sql }: Case, output: string): Promise<Measured | undefined> {
  const patience = AbortSignal.timeout(DUCKDB_PATIENCE_MILLISECONDS);
  const script = join(PACKAGE_ROOT, "scripts", "dev", "bench", "duckdb-query.ts");
  rmSync(output, { force: true });
  try {
    const copy = `${before}; COPY (${sql}) TO ${literal(output)}`;
    const { stdout, megabytes } = await measure([process.execPath, "--import", "tsx", script, copy], patience);
    return { seconds: Number(stdout), megabytes };
  } catch (error) {
    if (patience.aborted) return undefined;
    throw error;
  }
}

export function median(runs: readonly Measured[]): Measured {
  const seconds = runs.map((run) => run.seconds).sort((a, b) => a - b)[runs.length >> 1];
  return { seconds, megabytes: Math.max(...runs.map((run) => run.megabytes)) };
}
