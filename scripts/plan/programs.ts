// From a job's stages to pipelines of programs.

import { accessSync, constants, existsSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import type { Argument, Stage } from "../../lib/job/definition.ts";
import { flagOf, flagWith, type Given, type Param } from "../../lib/job/params.ts";
import { JobError } from "../../lib/values/errors.ts";
import { type Bundling, bundle } from "./bundle.ts";
import { type FoundJob, SCRIPT_EXTENSION } from "./catalog.ts";
import { builtScript } from "./package-root.ts";
import type { InputFile, Program, Word } from "./plan.ts";

/** One of the runner's own scripts in `scripts/plan/tasks`. */
export function taskProgram(name: string, ...args: string[]): Program {
  const words = [{ file: builtScript(`tasks/${name}.ts`) }, ...args];
  return { label: name, kind: "script", author: "helper", findsForm: false, node: true, words };
}

export function foreignProgram(label: string, words: Word[]): Program {
  return { label, kind: "foreign", author: "user", findsForm: false, node: false, words };
}

export interface StageContext {
  found: FoundJob;
  given: Given;
  inputs: Record<string, InputFile[] | undefined>;
  bundling: Bundling;
  stepIndex(name: string): number;
}

export class ProgramMaker {
  /** The parameters that some script was given. */
  readonly passed = new Set<string>();
  private readonly bundles = new Map<string, Promise<{ file: string; usesLibrary: boolean }>>();

  constructor(private readonly context: StageContext) {}

  async make(stage: Stage): Promise<Program> {
    if (typeof stage === "object" && "command" in stage) {
      const label = stage.command.map((word) => (typeof word !== "object" ? word : "file" in word ? word.file : "…"));
      const words = stage.command.flatMap((word) => this.wordsOf(word));
      return foreignProgram(label.join(" ").slice(0, 60), words);
    }
    const { script, flags } = typeof stage === "string" ? { script: stage, flags: {} } : stage;
    const args = (isScript: boolean) =>
      Object.entries(flags).flatMap(([name, value]) => this.flagWords(flagOf(name), value, isScript));
    if (this.context.found.builtIn) {
      const words = [{ file: builtScript(script) }, ...args(true)];
      return { label: script, kind: "script", author: "built-in", findsForm: true, node: true, words };
    }
    if (!SCRIPT_EXTENSION.test(script))
      return foreignProgram(script, [{ file: this.executable(script) }, ...args(false)]);
    const { file, usesLibrary } = await this.bundled(script);
    return {
      label: script,
      kind: usesLibrary ? "script" : "foreign",
      author: "user",
      findsForm: usesLibrary,
      node: true,
      words: ["--enable-source-maps", { file }, ...args(usesLibrary)],
    };
  }

  private flagWords(flag: string, value: Argument | readonly string[] | undefined, isScript: boolean): Word[] {
    if (value === undefined || value === false) return [];
    if (value === true) return [flag];
    const words = isList(value) ? value : this.wordsOf(value);
    const isSwitch = !isList(value) && isParam(value) && value.placeholder === undefined;
    return words.flatMap((word) =>
      isSwitch ? [flag] : typeof word === "string" && isScript ? flagWith(flag, word) : [flag, word],
    );
  }

  /** A parameter's default is passed too, since a script that jobs share may have another. */
  private wordsOf(argument: Argument): Word[] {
    const { found, given, inputs, stepIndex } = this.context;
    if (typeof argument !== "object") return [String(argument)];
    if ("file" in argument) return [{ file: this.existing(argument.file) }];
    if ("step" in argument) return [{ step: stepIndex(argument.step) }];
    if ("input" in argument) {
      if (!Object.hasOwn(found.job.inputs, argument.input)) throw this.fault(`has no input named ${argument.input}`);
      return (inputs[argument.input] ?? []).map((side) => ({ side }));
    }
    const name = Object.entries(found.job.params ?? {}).find(([, declared]) => declared === argument)?.[0];
    if (name === undefined) throw this.fault(`passes a parameter ("${argument.about}") that is not in its params`);
    this.passed.add(name);
    return given[name] ?? (argument.default === undefined ? [] : [argument.default]);
  }

  /** Starts on the scripts of these stages side by side. A failure is met again when the stage is made. */
  prepare(stages: readonly (Stage | undefined)[]): Promise<unknown> {
    const scripts = stages.map((stage) =>
      typeof stage === "object" ? ("script" in stage ? stage.script : "") : (stage ?? ""),
    );
    const own = this.context.found.builtIn ? [] : scripts.filter((script) => SCRIPT_EXTENSION.test(script));
    return Promise.allSettled(own.map((script) => this.bundled(script)));
  }

  private async bundled(script: string) {
    const file = join(this.context.bundling.folder, script.replace(/\.\.\//g, "").replace(SCRIPT_EXTENSION, ".mjs"));
    const made =
      this.bundles.get(script) ??
      bundle(this.existing(script), file, this.context.found.root, this.context.bundling.staysHere).then(
        (usesLibrary) => ({ file, usesLibrary }),
      );
    this.bundles.set(script, made);
    return made;
  }

  private existing(path: string): string {
    const absolute = resolve(this.context.found.root, path);
    if (!existsSync(absolute)) throw this.fault(`names ${path}, but there is no ${absolute}`);
    return absolute;
  }

  private executable(path: string): string {
    const absolute = this.existing(path);
    try {
      accessSync(absolute, constants.X_OK);
      return absolute;
    } catch {
      throw this.fault(`names ${basename(path)}, which is not executable. Run chmod +x on it, or use { command: […] }`);
    }
  }

  private fault(what: string): JobError {
    return new JobError(`The job ${this.context.found.name} ${what}.`);
  }
}

function isList(value: Argument | readonly string[]): value is readonly string[] {
  return Array.isArray(value);
}

function isParam(value: Argument): value is Param<unknown> {
  return typeof value === "object" && "kind" in value;
}
