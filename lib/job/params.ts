import { UsageError } from "../values/errors.ts";
import { isPlainObject, Misuse, wrongValue } from "../values/misuse.ts";
import { checkOptions } from "../values/unknown-keys.ts";

/** A flag of a job or script. One with no `default` is required, unless it is a switch, a list or optional. */
export interface Param<T> {
  readonly kind: "param";
  readonly about: string;
  /** Stands for the value in `--help`. A switch has none. */
  readonly placeholder?: string;
  readonly default?: string;
  readonly required: boolean;
  /** Takes the texts given for the flag, in order. Throws an error that says what was expected. */
  parse(texts: readonly string[]): T;
}

export type Params = Record<string, Param<unknown>>;
export type ValuesOf<P extends Params> = { [N in keyof P]: P[N] extends Param<infer T> ? T : never };

interface Basics {
  about: string;
  placeholder?: string;
  default?: string | number;
}

const BASICS = ["about", "placeholder", "default"];

/** `more` are the options of a kind of flag, beside the basics. */
function custom<T>(basics: Basics, parse: (text: string) => T, more: string[] = []): Param<T> {
  checkOptions("param", basics, [...BASICS, ...more]);
  if (typeof parse !== "function") throw wrongValue("param.custom takes a function that parses the flag's text", parse);
  const fallback = basics.default?.toString();
  return {
    kind: "param",
    about: basics.about,
    placeholder: basics.placeholder ?? "TEXT",
    default: fallback,
    required: fallback === undefined,
    parse: (texts) => parse(texts.at(-1) ?? fallback ?? ""),
  };
}

function numeric(basics: Basics & { min?: number }, whole: boolean): Param<number> {
  checkOptions("param", basics, [...BASICS, "min"]);
  const parse = (text: string) => {
    const value = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(text.trim()) ? Number(text) : Number.NaN;
    if ((whole ? Number.isSafeInteger(value) : Number.isFinite(value)) && value >= (basics.min ?? value)) return value;
    const bound = basics.min === undefined ? "" : ` of at least ${basics.min}`;
    throw new Error(`expected a ${whole ? "whole " : ""}number${bound}`);
  };
  return custom({ placeholder: "N", ...basics }, parse, ["min"]);
}

function choice<const C extends string>(basics: Basics & { of: readonly C[] }): Param<C> {
  checkOptions("param", basics, [...BASICS, "of"]);
  if (!Array.isArray(basics.of)) throw wrongValue("param.choice takes a list in `of`", basics.of);
  const parse = (text: string) => {
    const chosen = basics.of.find((one) => one === text);
    if (chosen === undefined) throw new Error(`expected one of ${basics.of.join(", ")}`);
    return chosen;
  };
  return custom({ placeholder: basics.of.join("|"), ...basics }, parse, ["of"]);
}

function switchParam(basics: { about: string }): Param<boolean> {
  checkOptions("param", basics, BASICS);
  if ("default" in basics && basics.default)
    throw new Misuse("A switch is off unless it is given, and has no other default. Name it for the opposite.");
  return { kind: "param", about: basics.about, required: false, parse: (texts) => texts.length > 0 };
}

function expectParam<T>(name: string, declared: Param<T>): Param<T> {
  if (typeof declared?.parse === "function") return declared;
  throw wrongValue(`${name} must be a param`, declared, 'Declare it as in param.integer({ about: "…", default: 10 }).');
}

export function checkParams(params: Params): void {
  if (!isPlainObject(params)) throw wrongValue("params are an object, by name", params);
  for (const [name, declared] of Object.entries(params)) expectParam(`params.${name}`, declared);
}

/** The kinds of flag. */
export const param = {
  /** A flag of any kind. `parse` gets its text, and throws an error that says what was expected. */
  custom: <T>(basics: Basics, parse: (text: string) => T): Param<T> => custom(basics, parse),
  /** Any text. */
  text: (basics: Basics): Param<string> => custom(basics, (text) => text),
  /** A whole number. */
  integer: (basics: Basics & { min?: number }): Param<number> => numeric(basics, true),
  /** Any finite number. */
  number: (basics: Basics & { min?: number }): Param<number> => numeric(basics, false),

  /** One of the texts in `of`. */
  choice,

  /** A flag with no value: true when given. */
  switch: switchParam,

  /** Undefined when not given. */
  optional: <T>(inner: Param<T>): Param<T | undefined> => ({
    ...expectParam("The argument of param.optional", inner),
    required: false,
    parse: (texts) => (texts.length === 0 ? undefined : inner.parse(texts)),
  }),

  /** May be given any number of times. */
  list: <T>(inner: Param<T>): Param<T[]> => ({
    ...expectParam("The argument of param.list", inner),
    required: false,
    parse: (texts) => texts.map((text) => inner.parse([text])),
  }),

  /** The paths of a side input, which must be given at least once. */
  files: (basics: { about: string }): Param<string[]> => ({
    kind: "param",
    about: basics?.about,
    placeholder: "FILE",
    required: true,
    parse: (texts) => [...texts],
  }),
};

/** `dateFormat` is `--date-format`. */
export function flagOf(name: string): string {
  return `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

/** The texts given for each flag, by its name in `params`. */
export type Given = Record<string, string[] | undefined>;

export function parseParams<P extends Params>(params: P, given: Given): ValuesOf<P> {
  const values = Object.entries(params).map(([name, declared]) => {
    const texts = given[name] ?? [];
    if (declared.required && texts.length === 0)
      throw new UsageError(`${flagOf(name)} is required: ${declared.about}.`);
    try {
      return [name, declared.parse(texts)];
    } catch (error) {
      throw new UsageError(`${flagOf(name)} ${texts.join(" ")}: ${error instanceof Error ? error.message : error}.`);
    }
  });
  return Object.fromEntries(values);
}

/** The words that give a flag a value. Node takes a word such as `--env-file` for its own wherever it stands. */
export function flagWith(flag: string, value: string): string[] {
  return value.startsWith("--") ? [`${flag}=${value}`] : [flag, value];
}
