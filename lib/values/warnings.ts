// Warnings about a job's code. A task reports each as a counter, since only counters come back from Hadoop. A counter's
// name has 63 characters, so it holds a short code and a detail, and the runner turns those into a sentence.

const SENTENCES = {
  "time-fraction": () =>
    "column.time dropped parts of a second, so times within one second are equal. column.preciseTime keeps them.",
  "fraction-plus": (where: string) =>
    `${where}: + or == turned a Fraction into text, so 19 + 1 gives "191". Use plus() or compare(), or toString() for its text.`,
  "no-await": (where: string) =>
    `${where}: this call lacks an await, so any code after it ran before it had read a row.`,
  "unknown-key": (key: string) => `The option ${key} is unknown, and was ignored. Check its name in the API's page.`,
};

export interface Warning {
  code: keyof typeof SENTENCES;
  /** An Error stands for the line of the job's code at which it was made. */
  detail: string | Error;
}

/** Shared by all copies of the library, since the runner loads a job's file with another than its own. */
const shared = globalThis as { [key: symbol]: Map<string, Warning> | undefined };
const PENDING = Symbol.for("millrace.warnings");

export function warnOnce(code: Warning["code"], detail: Warning["detail"] = ""): void {
  shared[PENDING] ??= new Map();
  shared[PENDING].set(typeof detail === "string" ? `${code} ${detail}` : code, { code, detail });
}

export function takeWarnings(): Warning[] {
  const warnings = [...(shared[PENDING]?.values() ?? [])];
  shared[PENDING] = undefined;
  return warnings;
}

/** `name` is a code and its detail, with a space between. Any other text is a sentence already. */
export function warningSentence(name: string): string {
  const [code, detail = ""] = name.split(/ (.*)/);
  return Object.hasOwn(SENTENCES, code) ? SENTENCES[code as Warning["code"]](detail) : name;
}
