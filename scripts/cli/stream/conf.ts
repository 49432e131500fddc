// A job's settings, as Hadoop gathers and reads them.

import { existsSync, readFileSync } from "node:fs";
import { userInfo } from "node:os";
import { parseXml, XmlElement } from "@rgrove/parse-xml";
import { errorMessage, UsageError } from "../../../lib/values/errors.ts";
import { printable } from "../../../lib/values/printable.ts";
import { NOT_XML } from "../../runners/reports/hadoop-limits.ts";
import { newestName } from "../../tasks/hadoop/setting-names.ts";
import { assignment, localPath, type StreamOptions, type Warn } from "./options.ts";

/** Of all Hadoop's settings, those that change a result in a way that `stream` does not follow. */
const REFUSED =
  /^(mapreduce\.(input\.(pathFilter\.class|fileinputformat\.inputdir)|job\.(working\.dir|(map|combine|reduce|partitioner|inputformat|outputformat)\.class))|stream\.(io\.identifier\.resolver\.class|(map|combine|reduce)\.streamprocessor)|aggregator\.descriptor\..*|mapreduce\.aggregate\.descriptor.*)$/;

export const REPORTER_PREFIX = "stream.stderr.reporter.prefix";

/**
 * Every other `stream.*` setting that hadoop-streaming looks up, with the warning to give if `stream` does not honour
 * it.
 */
const STREAMING: [RegExp, string?][] = [
  [/^(map|reduce)\.(in|out)put(\.field\.separator)?$|^num\.(map|reduce)\.output\.key\.fields$|^map\.input\.ignoreKey$/],
  [/^(non\.zero\.exit\.is\.failure|jobconf\.truncate\.limit|stderr\.reporter\.prefix)$/],
  [/^recordreader\.(class|begin|end|slowmatch)$/],
  [/^recordreader\.(maxrec|lookahead)$/, "Here an XML record may have any length"],
  [/^joindelay\.milli$/, "Here a task always waits for all that its command prints"],
  [/^minRecWrittenToEnableSkip_$/, "Here a command that fails always fails its task"],
  [/^(tmpdir|shipped\.hadoopstreaming|recordreader\.statuschars)$/, "It changes no result"],
  [/^addenvironment$/, "Hadoop overwrites it too. Use -cmdenv"],
  [/^(map|reduce)\.(input\.writer|output\.reader)\.class$/, "Hadoop overwrites it too. Use -io"],
];

export class Conf {
  private readonly given = new Map<string, string>();

  constructor(
    options: StreamOptions,
    private readonly warn: Warn,
  ) {
    for (const [name, value] of [
      ...options.conf.flatMap(settingsIn),
      ...options.D.map((text) => assignment("-D", text)),
    ])
      this.set(name.trim(), value);
    for (const text of options.cmdenv) this.warnOfControl("-cmdenv", text);
    for (const count of options.numReduceTasks) this.set("mapreduce.job.reduces", count);
    for (const store of options.fs) this.set("fs.defaultFS", store);
    if (options.jt.includes("local")) this.set("mapreduce.framework.name", "local");
    for (const io of options.io)
      for (const side of ["map.input", "map.output", "reduce.input", "reduce.output"]) this.set(`stream.${side}`, io);
    this.read("fs.defaultFS", "file:", (store) => {
      if (!/^(file:|local$)/.test(store))
        throw new Error("stream runs on this machine's files. Drop that setting, or -fs");
    });
  }

  /** Hadoop drops a setting whose value is empty, and so goes by the default. */
  set(name: string, value: string): void {
    this.given.delete(newestName(name));
    if (value === "") return;
    if (REFUSED.test(newestName(name)))
      throw new UsageError(`stream does not honour -D ${name}. Drop it, or run the job on Hadoop.`);
    const known = STREAMING.find(([pattern]) => pattern.test(name.replace("stream.", "")));
    if (name.startsWith("stream.") && known === undefined)
      this.warn(`Hadoop has no setting ${name}, so it does nothing. Check its spelling.`);
    else if (name.startsWith("stream.") && known?.[1]) this.warn(`stream does not honour ${name}. ${known[1]}.`);
    this.warnOfControl("-D", `${name}=${value}`);
    this.given.set(newestName(name), value);
  }

  private warnOfControl(flag: string, text: string): void {
    if (NOT_XML.test(text))
      this.warn(
        `Hadoop cannot start with ${flag} ${printable(text, 80)}, since its job.xml cannot hold a control character. Have a command turn that into a tab.`,
      );
  }

  /** `${name}` in a value stands for another setting, and `${env.NAME}` for a variable. */
  get(name: string, depth = 0): string | undefined {
    return this.given.get(name)?.replace(/\$\{([^}$ ]+)\}/g, (whole, inner: string) => {
      if (inner.startsWith("env.")) return process.env[inner.slice(4)] ?? whole;
      return (
        (depth < 20 ? this.get(newestName(inner), depth + 1) : undefined) ??
        (inner === "user.name" ? userName() : whole)
      );
    });
  }

  all(): Record<string, string> {
    return Object.fromEntries([...this.given.keys()].map((name) => [name, this.get(name) ?? ""]));
  }

  read<T>(name: string, fallback: string, parse: (text: string) => T): T {
    const text = this.get(name) ?? fallback;
    try {
      return parse(text);
    } catch (error) {
      throw new UsageError(`${name}=${text}: ${errorMessage(error)}.`);
    }
  }

  /** Hadoop takes any other word for the default. */
  flag(name: string, fallback: boolean): boolean {
    const text = this.get(name)?.trim().toLowerCase();
    return fallback ? text !== "false" : text === "true";
  }

  whole(name: string, fallback: number, least = 0): number {
    return this.read(name, String(fallback), (text) => {
      if (/^\s*(\+?\d+|0x[\da-f]+)\s*$/i.test(text) && Number(text) >= least) return Number(text);
      throw new Error(`expected a whole number of at least ${least}`);
    });
  }

  /** With one byte a character. */
  bytes(name: string, fallback = "\t"): string {
    return Buffer.from(this.get(name) ?? fallback).toString("latin1");
  }
}

export function userName(): string {
  return process.env.HADOOP_USER_NAME ?? process.env.USER ?? String(userInfo().username);
}

function settingsIn(given: string): [string, string][] {
  const path = localPath("-conf", given);
  if (!existsSync(path)) throw new UsageError(`-conf ${given}: no such file. Check the path.`);
  const childrenOf = (element: XmlElement) => element.children.filter((child) => child instanceof XmlElement);
  const textOf = (property: XmlElement, tag: string) => childrenOf(property).find(({ name }) => name === tag)?.text;
  try {
    const { root } = parseXml(readFileSync(path, "utf8"));
    const properties = root?.name === "configuration" ? childrenOf(root) : undefined;
    if (
      properties === undefined ||
      properties.some(({ name, attributes }) => /(^|:)include$/.test(name) || "name" in attributes)
    )
      throw new Error("expected one <configuration>, with a <name> and a <value> in each <property>, and no includes");
    return properties.flatMap((property) => {
      const [name, value] = [textOf(property, "name"), textOf(property, "value")];
      return name && value ? [[name.trim(), value]] : [];
    });
  } catch (error) {
    throw new UsageError(`-conf ${given}: ${errorMessage(error).split("\n")[0]}.`);
  }
}

/** The last word of a class's name, which must be one of Hadoop's that `stream` imitates. */
export function hadoopClass<const N extends string>(label: string, name: string, known: readonly N[]): N {
  const found = known.find(
    (each) =>
      name.trim() === each || (name.trim().startsWith("org.apache.hadoop.") && name.trim().endsWith(`.${each}`)),
  );
  if (found !== undefined) return found;
  throw new UsageError(
    `stream does not honour ${label} ${name}, which needs Java. It knows Hadoop's ${known.join(", ")}.`,
  );
}
