/** One job and the query that asks DuckDB the same. */
export interface Case {
  /** The words after `millrace run`. */
  args: string[];
  sql: string;
  /** Statements that run first, and are timed too. */
  before?: string;
  /** The rows may come in any order, and must be equal to the last digit. */
  anyOrder?: boolean;
  /** What both write. Default: CSV. */
  format?: "csv" | "parquet";
}

export function literal(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

/** Turns a full size into the one that is run. */
export type Size = (rows: number) => number;
