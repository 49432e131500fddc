// The files that a job's stages name: found, checked, and for TypeScript and JavaScript bundled once each.

import { existsSync, realpathSync } from "node:fs";
import { basename, join, normalize, relative, resolve } from "node:path";
import type { NamedStage } from "../../../lib/job/stages.ts";
import { JobError } from "../../../lib/values/errors.ts";
import type { Bundled, Purpose } from "../bundle/bundle.ts";
import { type Bundling, bundle } from "../bundle/bundle.ts";
import { faultOfScript, firstLineOf, isExecutable } from "../executables.ts";
import { type FoundJob, SCRIPT_EXTENSION } from "../jobs/catalog.ts";
import { PACKAGE_ROOT } from "../package-root.ts";

export function bundleName(script: string): string {
  return script.replaceAll("../", "_/").replace(/(\.ts)?$/, ".mjs");
}

export function jobFault({ name }: FoundJob, what: string): JobError {
  return new JobError(`The job ${name} ${what}.`);
}

export class StageFiles {
  private readonly bundles = new Map<string, Promise<Bundled>>();

  constructor(
    private readonly found: FoundJob,
    private readonly bundling: Bundling,
  ) {}

  /** Starts on all the bundles side by side. A failure is met again when its stage is made. */
  bundleAll(stages: readonly NamedStage[]): Promise<unknown> {
    const { builtIn, source, root } = this.found;
    const bundling = stages.map(({ stage }) => {
      if (typeof stage === "function") return source && this.bundled(relative(root, source.path), "stages");
      const script = typeof stage === "string" ? stage : "script" in stage ? stage.script : "";
      return !builtIn && this.isBundled(script) && this.bundled(script, "script");
    });
    return Promise.allSettled(bundling);
  }

  async bundled(script: string, purpose: Purpose): Promise<Bundled> {
    const { found, bundling } = this;
    if (found.bundles !== undefined) {
      const built = found.bundles[normalize(script)];
      if (built === undefined)
        throw jobFault(this.found, `was built without ${script}. Write that path in the job's file, and build again`);
      return { ...built, file: join(PACKAGE_ROOT, built.file) };
    }
    const made =
      this.bundles.get(script) ??
      bundle(
        realpathSync(this.existing(script)),
        purpose,
        join(bundling.folder, bundleName(script)),
        found.root,
        bundling.staysHere,
      );
    this.bundles.set(script, made);
    return made;
  }

  /** An executable CommonJS file with a #! line runs as it is, since a bundle is strict ESM, and released jobs have such stages. */
  isBundled(script: string): boolean {
    const path = resolve(this.found.root, script);
    const runsAsItIs = /\.(c[jt]s|[jt]sx)$/.test(script) && isExecutable(path) && firstLineOf(path).startsWith("#!");
    return SCRIPT_EXTENSION.test(script) && !runsAsItIs;
  }

  existing(path: string): string {
    const absolute = resolve(this.found.root, path);
    if (!existsSync(absolute)) throw jobFault(this.found, `names ${path}, but there is no ${absolute}`);
    return absolute;
  }

  executable(path: string): string {
    const absolute = this.existing(path);
    const fault = faultOfScript(absolute);
    if (fault !== undefined) throw jobFault(this.found, `names ${basename(path)}, which ${fault}`);
    if (isExecutable(absolute)) return absolute;
    throw jobFault(
      this.found,
      `names ${basename(path)}, which is not executable. Run chmod +x on it, or use { command: […] }`,
    );
  }
}
