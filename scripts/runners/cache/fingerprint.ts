import { createHash, randomUUID } from "node:crypto";
import { readFileSync, statSync } from "node:fs";
import { codeOf } from "../../plan/bundle/bundle.ts";
import { RUNTIME_LIBRARY } from "../../plan/bundle/library-plugin.ts";
import type { InputFile, PlannedStep, Program, Word } from "../../plan/plan.ts";

/**
 * Differs whenever a step's output could: by its code, flags or files, or by `earlier`, which names the very outputs
 * of the steps before it. `settings` are the run's own.
 */
export function fingerprintOf(step: PlannedStep, earlier: readonly string[], settings: unknown): string {
  const wordOf = (word: Word, program: Program): unknown => {
    // A command may name a script or a list without declaring it.
    if (typeof word === "string") return [word, program.kind === "external" && stampOf(word)];
    if ("step" in word) return earlier[word.step];
    if ("side" in word) return fileOf(word.side);
    if (word !== program.words.find((other) => typeof other === "object") || !program.node) return contentOf(word.file);
    return program.code?.() ?? (program.author === "user" ? codeOf(word.file) : contentOf(word.file));
  };
  const pipeline = (programs: readonly Program[]) =>
    programs.map((program) => program.words.map((word) => wordOf(word, program)));
  const sources = step.sources.map(({ from, map, quiet }) => [
    "step" in from ? earlier[from.step] : from.files.map(fileOf),
    pipeline(map),
    quiet,
  ]);
  const whole = { ...step, sources, combine: pipeline(step.combine), reduce: pipeline(step.reduce) };
  return digest(JSON.stringify([whole, settings, contentOf(RUNTIME_LIBRARY)]));
}

function digest(data: string | Buffer): string {
  return createHash("sha256").update(data).digest("hex");
}

/** Hashing a large file would cost as much as reading it in the step. */
function contentOf(path: string): unknown {
  return statSync(path).isFile() && statSync(path).size < 64 * 1024 * 1024 ? digest(readFileSync(path)) : stampOf(path);
}

/** The time of the last change is there too, since no program can set it back. */
function stampOf(path: string): string | undefined {
  try {
    const { ino, size, mtimeNs, ctimeNs } = statSync(path, { bigint: true });
    return statSync(path).isFile() ? `${ino} ${size} ${mtimeNs} ${ctimeNs}` : undefined;
  } catch {
    return undefined;
  }
}

/** A pipe never has the same stamp twice. */
function fileOf({ id, name, origin, saved, size, modified, path, kind }: InputFile): unknown {
  return [
    id,
    name,
    origin,
    saved,
    size,
    modified ?? (kind === "local" && origin !== undefined ? stampOf(path) : randomUUID()),
  ];
}
