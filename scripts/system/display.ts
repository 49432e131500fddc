import { printableLines } from "../../lib/values/printable.ts";

const BAR_WIDTH = 24;
const REDRAW_MILLISECONDS = 100;

/** Everything that a run says on stderr: a progress line on a terminal, and messages above it. */
export class Display {
  private readonly live: boolean;
  private label = "";
  private total = 0;
  private done = 0;
  private began = 0;
  private drawnAt = Date.now();
  private drawn = false;

  constructor(
    private readonly quiet: boolean,
    private readonly write: (text: string) => unknown = (text) => process.stderr.write(text),
  ) {
    this.live = !quiet && process.stderr.isTTY === true;
  }

  /** Begins a phase that reads `bytes`; 0 when that is not known. */
  phase(label: string, bytes = 0): void {
    Object.assign(this, { label, total: bytes, done: 0, began: Date.now() });
    this.advance(0);
  }

  advance(bytes: number): void {
    this.done += bytes;
    if (!this.live || Date.now() - this.drawnAt < REDRAW_MILLISECONDS) return;
    this.drawnAt = Date.now();
    this.draw(progressLine(this.label, this.done, this.total, (Date.now() - this.began) / 1000));
  }

  /** Progress that someone else measures. Off a terminal each change is a line of its own. */
  status(text: string): void {
    if (this.live) this.draw(text);
    else if (text !== this.label) this.inform(text);
    this.label = text;
  }

  /** Left out with --quiet. */
  inform(message: string): void {
    if (!this.quiet) this.warn(message);
  }

  warn(message: string): void {
    this.clear();
    this.write(`${printableLines(message)}\n`);
  }

  clear(): void {
    if (this.drawn) this.write("\r\x1b[K");
    this.drawn = false;
  }

  private draw(line: string): void {
    this.write(`\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
    this.drawn = true;
  }
}

export function progressLine(label: string, done: number, total: number, seconds: number): string {
  if (done === 0 || seconds === 0) return `${label} …`;
  const rate = `${(done / 1e6 / seconds).toFixed(0)} MB/s`;
  if (total === 0) return `${label}  ${(done / 1e6).toFixed(0)} MB  ${rate}`;
  const share = Math.min(done / total, 1);
  const bar = "█".repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, "░");
  const left = Math.ceil(seconds / share - seconds);
  const clock = `${Math.floor(left / 60)}:${String(left % 60).padStart(2, "0")}`;
  return `${label} ${bar} ${Math.floor(share * 100)}%  ${rate}  ${clock} left`;
}
