/** Something went wrong at a line, which is counted from the start of what was read. */
export class LineFault extends Error {
  constructor(
    override readonly cause: unknown,
    readonly line: number,
    readonly record = "",
  ) {
    super(`at line ${line}`);
  }
}

/** This split cannot be read alone: it ends inside quotes, or has a cell whose format only the whole file can show. */
export class NeedsWholeFile extends Error {}
