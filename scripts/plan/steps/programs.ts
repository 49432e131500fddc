// From one of a job's stages to a program: its command line, with the stage's flags and side files as words.

import { relative } from "node:path";
import type { Argument, Call } from "../../../lib/job/definition.ts";
import { COMPILED } from "../../../lib/job/definition.ts";
import type { Params } from "../../../lib/job/params.ts";
import { flagOf, flagWith, type Given, type Param } from "../../../lib/job/params.ts";
import type { NamedStage } from "../../../lib/job/stages.ts";
import { stageWords } from "../../../lib/protocol/flags.ts";
import { describe } from "../../../lib/values/misuse.ts";
import type { Bundled } from "../bundle/bundle.ts";
import type { FoundJob } from "../jobs/catalog.ts";
import { builtScript } from "../package-root.ts";
import type { InputFile, Program, Word } from "../plan.ts";
import { externalProgram } from "./helper-programs.ts";
import { codeBearingOn } from "./stage-code.ts";
import { jobFault, type StageFiles } from "./stage-files.ts";

/** With it, an error names the line of the user's source, and not of its bundle. */
export const USER_NODE_FLAG = "--enable-source-maps";

function userProgram(label: string, { file, isScript, namesFile }: Bundled, args: Word[]): Program {
  const words = [USER_NODE_FLAG, { file }, ...args];
  return {
    label,
    kind: isScript ? "script" : "external",
    author: "user",
    findsFormat: isScript,
    node: true,
    namesFile,
    words,
  };
}

export interface StageContext {
  found: FoundJob;
  given: Given;
  inputs: Record<string, InputFile[] | undefined>;
  facts: Call<Params>["inputs"];
  files: StageFiles;
  stepIndex(name: string): number;
}

export class ProgramMaker {
  /** The parameters that some script was given. */
  readonly passed = new Set<string>();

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
      return externalProgram(label.join(" ").slice(0, 60), words);
    }
    const { script, flags = {} } = typeof stage === "string" ? { script: stage, flags: {} } : stage;
    const args = (isScript: boolean) =>
      Object.entries(flags).flatMap(([flag, value]) => this.flagWords(flagOf(flag), value, isScript));
    if (this.context.found.builtIn) {
      const words = [{ file: builtScript(script) }, ...args(true)];
      return { label: script, kind: "script", author: "built-in", findsFormat: true, node: true, words };
    }
    if (!this.context.files.isBundled(script))
      return externalProgram(script, [{ file: this.context.files.executable(script) }, ...args(false)]);
    const bundled = await this.context.files.bundled(script, "script");
    return userProgram(script, bundled, args(bundled.isScript));
  }

  /** A function gets every parameter of its job, and its step's side files. */
  private async inline({ name, stage, step }: NamedStage): Promise<Program> {
    const { found, given, facts } = this.context;
    const { job, source, root } = found;
    if (source === undefined)
      throw jobFault(
        this.context.found,
        "has functions as stages, so it must be the default export of a file of its own, which each task can load",
      );
    const sides = Object.entries(step.files ?? {}).flatMap(([side, file]) =>
      this.wordsOf(file).map((path) => [side, path] as const),
    );
    const flags = Object.entries(job.params ?? {}).flatMap(([param, declared]) => {
      this.passed.add(param);
      return given[param] === undefined ? [] : this.flagWords(flagOf(param), declared, true);
    });
    const isSized = Object.values(facts).some((input) => input?.size !== undefined);
    const inputs = typeof job.steps === "function" && (isSized || job[COMPILED] === undefined) ? facts : undefined;
    const path = relative(root, source.path);
    const program = userProgram(
      `${path} ${name.replace(/^1:/, "")}`,
      await this.context.files.bundled(path, "stages"),
      [...stageWords({ stage: name, sides, inputs }), ...flags],
    );
    return { ...program, code: () => codeBearingOn(stage, this.stages, source.code) };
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
      throw jobFault(
        this.context.found,
        `gives a stage ${describe(argument)} as a word or a flag. Give text, a number, a param or a side file`,
      );
    if (typeof argument !== "object") return [String(argument)];
    if ("file" in argument) return [{ file: this.context.files.existing(argument.file) }];
    if ("step" in argument) return [{ step: stepIndex(argument.step) }];
    if ("input" in argument) {
      if (!Object.hasOwn(found.job.inputs, argument.input))
        throw jobFault(this.context.found, `has no input named ${argument.input}`);
      return (inputs[argument.input] ?? []).map((side) => ({ side }));
    }
    const name = Object.entries(found.job.params ?? {}).find(([, declared]) => declared === argument)?.[0];
    if (name === undefined)
      throw jobFault(this.context.found, `passes a parameter ("${argument.about}") that is not in its params`);
    this.passed.add(name);
    return given[name] ?? (argument.default === undefined ? [] : [argument.default]);
  }
}

function isList(value: Argument | readonly string[]): value is readonly string[] {
  return Array.isArray(value);
}

function isParam(value: Argument): value is Param<unknown> {
  return typeof value === "object" && "kind" in value;
}
