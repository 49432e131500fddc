// The mapper, combiner and reducer of a streaming job as pipelines for the local runner.

import { UsageError } from "../../../lib/values/errors.ts";
import { isFile } from "../../plan/executables.ts";
import type { PlannedStep, Program } from "../../plan/plan.ts";
import { taskProgram } from "../../plan/steps/helper-programs.ts";
import type { Conversion, Selection, Shuffle } from "../../tasks/stream/conversion.ts";
import { parseSelection } from "../../tasks/stream/field-selection.ts";
import { parseKeySpecs } from "../../tasks/stream/key-spec.ts";
import type { Commands, Role } from "./commands.ts";
import { type Conf, hadoopClass } from "./conf.ts";
import type { Reader } from "./inputs.ts";
import type { StreamOptions, Warn } from "./options.ts";

type Side = "map" | "reduce";
/** A command, or what stands for one of Hadoop's classes. The identity is neither. */
type Stage = { command?: Program; through?: Conversion["through"] };

const CLASS_NAME = /^([a-z_]\w*\.){2,}[A-Z][\w$]*$/;
const CLASSES = {
  mapper: ["IdentityMapper", "FieldSelectionMapReduce"],
  combiner: ["IdentityReducer"],
  reducer: ["IdentityReducer", "FieldSelectionMapReduce", "ValueAggregatorReducer"],
} as const;

export class StepMaker {
  readonly reducers: number;

  constructor(
    private readonly options: StreamOptions,
    private readonly conf: Conf,
    private readonly reader: Reader,
    private readonly warn: Warn,
  ) {
    this.reducers = options.reducer[0] === "NONE" ? 0 : conf.whole("mapreduce.job.reduces", 1);
  }

  pipelines(commands: Commands): Pick<PlannedStep, "combine" | "reduce"> & { map: Program[] } {
    const files = { files: this.reader.format };
    const parts = { parts: { joiner: this.conf.bytes("mapreduce.output.textoutputformat.separator") } };
    const mapper = this.stageOf("mapper", commands);
    if (this.reducers === 0) return { map: this.pipeline("map", files, mapper, parts), combine: [], reduce: [] };

    const reducer = this.stageOf("reducer", commands);
    // `aggregate` brings its own combiner, which changes no result.
    const combiner = reducer.through === "aggregate" ? {} : this.stageOf("combiner", commands);
    const shuffle = { shuffle: { ...this.shuffle(), hasOffsets: this.checkKeyClass(mapper, reducer) } };
    return {
      map: this.pipeline("map", files, mapper, shuffle),
      combine: combiner.command ? this.pipeline("reduce", "shuffle", combiner, shuffle) : [],
      reduce: this.pipeline("reduce", "shuffle", reducer, parts),
    };
  }

  private stageOf(role: Role, commands: Commands): Stage {
    const text = this.options[role][0] ?? this.conf.get(`mapred.${role}.class`);
    if (text === undefined) return {};
    if (role === "reducer" && text.toLowerCase() === "aggregate") return { through: "aggregate" };
    if (!CLASS_NAME.test(text.trim()) || isFile(text)) return { command: commands.programOf(role, text) };
    const name = hadoopClass(`-${role}`, text, CLASSES[role]);
    if (name === "FieldSelectionMapReduce") return { through: this.selection(role === "mapper" ? "map" : "reduce") };
    return name === "ValueAggregatorReducer" ? { through: "aggregate" } : {};
  }

  private pipeline(side: Side, from: Conversion["from"], { command, through }: Stage, to: Conversion["to"]): Program[] {
    const convert = (conversion: Conversion) => ({
      ...taskProgram("stream-fields", "--conversion", JSON.stringify(conversion)),
      label: through === "aggregate" ? through : "stream",
    });
    if (command === undefined) return [convert({ from, through, to })];
    const { conf } = this;
    const isKeyOnly = (end: string) =>
      conf.read(`stream.${side}.${end}`, "text", (format) => {
        if (/^(typed|raw)bytes$/i.test(format))
          throw new Error(`stream does not honour -io ${format}. Run the job on Hadoop`);
        return format.toLowerCase() === "keyonlytext";
      });
    const ignoresKey =
      side === "map" && conf.flag("stream.map.input.ignoreKey", this.reader.name === "TextInputFormat");
    const joined = ignoresKey ? "value" : { joiner: conf.bytes(`stream.${side}.input.field.separator`) };
    const cut = {
      separator: conf.bytes(`stream.${side}.output.field.separator`),
      keyFields: conf.whole(`stream.num.${side}.output.key.fields`, 1) || 1,
    };
    return [
      convert({ from, to: { command: isKeyOnly("input") ? "key" : joined } }),
      command,
      convert({ from: { command: isKeyOnly("output") ? "key" : cut }, to }),
    ];
  }

  private selection(side: Side): Selection {
    const { conf } = this;
    const setting = "mapreduce.fieldsel.data.field.separator";
    conf.read(setting, "\t", RegExp);
    return {
      separator: conf.bytes(setting),
      ...conf.read(`mapreduce.fieldsel.${side}.output.key.value.fields.spec`, "0-:", parseSelection),
      side: side === "map" && this.reader.name === "TextInputFormat" ? "lines" : side,
    };
  }

  private shuffle(): Shuffle {
    const { conf, options } = this;
    const specs = (setting: string) =>
      conf.read(setting, "", (text) =>
        parseKeySpecs(text, (word) =>
          this.warn(`Hadoop knows only -k, -n, -r and -nr in ${setting}, and passes over ${word}.`),
        ),
      );
    const comparator = (setting: string) =>
      hadoopClass(`-D ${setting}`, conf.get(setting) ?? "Text$Comparator", [
        "KeyFieldBasedComparator",
        "Text$Comparator",
      ]);
    // A command sees no groups, so this one changes nothing.
    comparator("mapreduce.job.output.group.comparator.class");
    const partitioner = options.partitioner[0] ?? conf.get("mapred.partitioner.class") ?? "HashPartitioner";
    const leading = conf.whole("num.key.fields.for.partition", 0);
    return {
      keySeparator: conf.bytes("mapreduce.map.output.key.field.separator") || "\t",
      comparator:
        comparator("mapreduce.job.output.key.comparator.class") === "KeyFieldBasedComparator"
          ? specs("mapreduce.partition.keycomparator.options")
          : [],
      ...(hadoopClass("-partitioner", partitioner, ["KeyFieldBasedPartitioner", "HashPartitioner"]) !==
        "HashPartitioner" && {
        partitioner:
          leading > 0
            ? parseKeySpecs(`-k1,${leading}`, this.warn)
            : specs("mapreduce.partition.keypartitioner.options"),
      }),
    };
  }

  /** Hadoop must be told the class of a Java mapper's keys. Returns whether they are offsets. */
  private checkKeyClass(mapper: Stage, reducer: Stage): boolean {
    if (mapper.command) return false;
    const { conf, reader } = this;
    const hasOffsets = !mapper.through && !reader.format.separator && !reader.format.marks;
    const told =
      conf.get("mapreduce.map.output.key.class") ??
      (reducer.command ? "Text" : conf.get("mapreduce.job.output.key.class"));
    if (hasOffsets === (told?.endsWith("LongWritable") ?? true)) return hasOffsets;
    const mismatch = 'Hadoop fails this job with "Type mismatch in key from map"';
    if (hasOffsets)
      throw new UsageError(`${mismatch}, since the identity mapper's keys are the lines' offsets. Use -mapper cat.`);
    this.warn(`${mismatch}. Add -D mapreduce.map.output.key.class=org.apache.hadoop.io.Text.`);
    return false;
  }
}
