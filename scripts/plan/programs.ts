// From a job's stages to pipelines of programs.

import { existsSync, realpathSync } from "node:fs";
import { basename, join, normalize, relative, resolve } from "node:path";
import type { Argument, Call, Stage } from "../../lib/job/definition.ts";
import type { Params } from "../../lib/job/params.ts";
import { flagOf, flagWith, type Given, type Param } from "../../lib/job/params.ts";
import type { NamedStage } from "../../lib/job/stages.ts";
import { JobError } from "../../lib/values/errors.ts";
import { describe } from "../../lib/values/misuse.ts";
import type { Bundled, Purpose } from "./bundle.ts";
import { type Bundling, bundle } from "./bundle.ts";
import { type FoundJob, SCRIPT_EXTENSION } from "./catalog.ts";
import { faultOfScript, firstLineOf, isExecutable } from "./executables.ts";
import { builtScript, PACKAGE_ROOT } from "./package-root.ts";
import type { InputFile, Program, Word } from "./plan.ts";

/** One of the runner's own scripts in `scripts/plan/tasks`. */
export function taskProgram(name: string, ...args: string[]): Program {
  const words = [{ file: builtScript(`tasks/${name}.ts`) }, ...args];
  return { label: name, kind: "script", author: "helper", findsForm: false, node: true, words };
}

export function foreignProgram(label: string, words: Word[]): Program {
  return { label, kind: "foreign", author: "user", findsForm: false, node: false, words };
}

export function userProgram(label: string, { file, isScript, namesFile }: Bundled, args: Word[]): Program {
  const words = ["--enable-source-maps", { file }, ...args];
  return {
    label,
    kind: isScript ? "script" : "foreign",
    author: "user",
    findsForm: isScript,
    node: true,
    namesFile,
    words,
  };
}

/** The relay after a foreign program answers for its lines, under its name. */
export function relayAfter({ label }: Program): Program {
  return { ...taskProgram("relay"), label };
}

export function isRelay(program: Program | undefined): program is Program {
  const [first] = program?.words ?? [];
  return typeof first === "object" && "file" in first && first.file === builtScript("tasks/relay.ts");
}

export function bundleName(script: string): string {
  return script.replaceAll("../", "_/").replace(/(\.ts)?$/, ".mjs");
}

export interface StageContext {
  found: FoundJob;
  given: Given;
  inputs: Record<string, InputFile[] | undefined>;
  facts: Call<Params>["inputs"];
  bundling: Bundling;
  stepIndex(name: string): number;
}

export class ProgramMaker {
  /** The parameters that some script was given. */
  readonly passed = new Set<string>();
  private readonly bundles = new Map<string, Promise<Bundled>>();

  constructor(
    private readonly context: StageContext,
    private readonly stages: readonly NamedStage[],
  ) {}

  async make(name: string): Promise<Program | undefined> {
    const named = this.stages.find((other) => other.name === name);
    if (named === undefined) return undefined;
    const { stage } = named;
    if (typeof stage === "function") return this.inline(named);
    if (typeof stage === "object" && "command" in stage) {
      const label = stage.command.map((word) => (typeof word !== "object" ? word : "file" in word ? word.file : "…"));
      const words = stage.command.flatMap((word) => this.wordsOf(word));
      return foreignProgram(label.join(" ").slice(0, 60), words);
    }
    const { script, flags = {} } = typeof stage === "string" ? { script: stage, flags: {} } : stage;
    const args = (isScript: boolean) =>
      Object.entries(flags).flatMap(([flag, value]) => this.flagWords(flagOf(flag), value, isScript));
    if (this.context.found.builtIn) {
      const words = [{ file: builtScript(script) }, ...args(true)];
      return { label: script, kind: "script", author: "built-in", findsForm: true, node: true, words };
    }
    if (!this.isBundled(script)) return foreignProgram(script, [{ file: this.executable(script) }, ...args(false)]);
    const bundled = await this.bundled(script, "script");
    return userProgram(script, bundled, args(bundled.isScript));
  }

  /** A function gets every parameter of its job, and its step's side files. */
  private async inline({ name, stage, step }: NamedStage): Promise<Program> {
    const { found, given, facts } = this.context;
    const { job, source, root } = found;
    if (source === undefined)
      throw this.fault(
        "has functions as stages, so it must be the default export of a file of its own, which each task can load",
      );
    const sides = Object.entries(step.files ?? {}).flatMap(([side, file]) =>
      this.wordsOf(file).flatMap((path) => ["--side", side, path]),
    );
    const flags = Object.entries(job.params ?? {}).flatMap(([param, declared]) => {
      this.passed.add(param);
      return given[param] === undefined ? [] : this.flagWords(flagOf(param), declared, true);
    });
    const inputs = typeof job.steps === "function" ? ["--inputs", JSON.stringify(facts)] : [];
    const path = relative(root, source.path);
    const program = userProgram(`${path} ${name.replace(/^1:/, "")}`, await this.bundled(path, "stages"), [
      name,
      ...sides,
      ...inputs,
      ...flags,
    ]);
    return { ...program, code: () => this.codeBearingOn(stage, source.code) };
  }

  /** The job's code, less the functions that are written in place as other stages, which nothing else can call. */
  private codeBearingOn(own: Stage, code: string): string {
    const others = this.stages.flatMap(({ stage }) =>
      typeof stage === "function" && `${stage}` !== `${own}` ? [`${stage}`] : [],
    );
    const inPlace = others.flatMap((text) =>
      /^(async )?(map|combine|reduce)\(/.test(text)
        ? [` ${text}`]
        : [`map: ${text}`, `combine: ${text}`, `reduce: ${text}`],
    );
    return inPlace.reduce(
      (left, text) => (left.includes(`function${text}`) || left.split(text).length > 2 ? left : left.replace(text, "")),
      code,
    );
  }

  private flagWords(flag: string, value: Argument | readonly string[] | undefined, isScript: boolean): Word[] {
    if (value === undefined || value === null || value === false) return [];
    if (value === true) return [flag];
    const words = isList(value) ? value.flatMap((word) => this.wordsOf(word)) : this.wordsOf(value);
    const isSwitch = !isList(value) && isParam(value) && value.placeholder === undefined;
    return words.flatMap((word) =>
      isSwitch ? [flag] : typeof word === "string" && isScript ? flagWith(flag, word) : [flag, word],
    );
  }

  /** A parameter's default is passed too, since a script that jobs share may have another. */
  private wordsOf(argument: Argument): Word[] {
    const { found, given, inputs, stepIndex } = this.context;
    if (argument === null || argument === undefined || typeof argument === "function")
      throw this.fault(
        `gives a stage ${describe(argument)} as a word or a flag. Give text, a number, a param or a side file`,
      );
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

  /** Starts on all the bundles side by side. A failure is met again when its stage is made. */
  prepare(): Promise<unknown> {
    const { builtIn, source, root } = this.context.found;
    const bundling = this.stages.map(({ stage }) => {
      if (typeof stage === "function") return source && this.bundled(relative(root, source.path), "stages");
      const script = typeof stage === "string" ? stage : "script" in stage ? stage.script : "";
      return !builtIn && this.isBundled(script) && this.bundled(script, "script");
    });
    return Promise.allSettled(bundling);
  }

  private async bundled(script: string, purpose: Purpose): Promise<Bundled> {
    const { found, bundling } = this.context;
    if (found.bundles !== undefined) {
      const built = found.bundles[normalize(script)];
      if (built === undefined)
        throw this.fault(`was built without ${script}. Spell that path in the job's file, and build again`);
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
  private isBundled(script: string): boolean {
    const path = resolve(this.context.found.root, script);
    const runsAsItIs = /\.(c[jt]s|[jt]sx)$/.test(script) && isExecutable(path) && firstLineOf(path).startsWith("#!");
    return SCRIPT_EXTENSION.test(script) && !runsAsItIs;
  }

  private existing(path: string): string {
    const absolute = resolve(this.context.found.root, path);
    if (!existsSync(absolute)) throw this.fault(`names ${path}, but there is no ${absolute}`);
    return absolute;
  }

  private executable(path: string): string {
    const absolute = this.existing(path);
    const fault = faultOfScript(absolute);
    if (fault !== undefined) throw this.fault(`names ${basename(path)}, which ${fault}`);
    if (isExecutable(absolute)) return absolute;
    throw this.fault(`names ${basename(path)}, which is not executable. Run chmod +x on it, or use { command: […] }`);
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
