/** Lines kept at each end. */
const KEPT = 20;
const MOST_CAUSES = 5;
/** A stack's frames are indented, and the line that says what went wrong is not. */
const CAUSE = /^(?!\s).*(error|exception|panic|fatal)/i;

/**
 * The part of a task's stderr that is shown. Node, Java, Ruby and Go print a failure's cause before its stack, and Python
 * after it, so both ends are kept. Of the lines between, so are the last that look like a cause, in case a log came first.
 */
export class StderrExcerpt {
  private readonly head: string[] = [];
  private readonly causes: [index: number, line: string][] = [];
  private readonly tail: string[] = [];
  private count = 0;

  add(line: string): void {
    this.count++;
    if (this.head.length < KEPT) this.head.push(line);
    else if (this.tail.push(line) > KEPT) this.cut(this.tail.shift() ?? "");
  }

  has(line: string): boolean {
    return this.head.includes(line) || this.tail.includes(line);
  }

  /** With a note in the place of each stretch that was cut. */
  get lines(): string[] {
    const lines = [...this.head];
    let next = lines.length;
    const tail = this.tail.map((line, i): [number, string] => [this.count - this.tail.length + i, line]);
    for (const [index, line] of [...this.causes, ...tail]) {
      if (index > next) lines.push(`(${index - next} ${index - next === 1 ? "line" : "lines"} cut)`);
      lines.push(line);
      next = index + 1;
    }
    return lines;
  }

  private cut(line: string): void {
    if (CAUSE.test(line) && this.causes.push([this.count - KEPT - 1, line]) > MOST_CAUSES) this.causes.shift();
  }
}
