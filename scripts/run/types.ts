/** A flag's value: `true` for a switch, and a list for one that may repeat. */
export type Flag = string | number | boolean | readonly (string | number)[] | undefined;

/** Amounts by name. One that a plain program counts is named `GROUP: NAME`. */
export type Amounts = Record<string, number>;

export interface StepSummary {
  name: string;
  /** These three are undefined where Hadoop did not give its counters. */
  counters: Amounts | undefined;
  linesIn: number | undefined;
  linesOut: number | undefined;
  seconds: number;
  /** It was not run, since `keep` had its output. */
  skipped: boolean;
}

/** A row by column name. An empty cell is null. */
export type Row = Record<string, string | number | null>;

export interface Result<R = Row> {
  /** Can be read once, and not at all if `output` or `outputDir` took them. */
  rows: AsyncIterable<R>;
  /** Of all steps together. A counter that was never added to is absent. */
  readonly counters: Amounts;
  steps: StepSummary[];
}
