import { type Accumulator, compareText, field } from "../../lib/index.ts";

/** The least of numbers and texts. Numbers come before all text. */
export class Least implements Accumulator {
  value: number | string | undefined = undefined;
  protected readonly direction: number = 1;

  add(value: number | string): void {
    if (this.value === undefined || this.direction * compare(value, this.value) < 0) this.value = value;
  }

  save(): string {
    return typeof this.value === "string" ? `'${field.text.write(this.value)}` : String(this.value ?? "");
  }

  merge(saved: string): void {
    if (saved !== "") this.add(saved.startsWith("'") ? field.text.read(saved.slice(1)) : field.number.read(saved));
  }
}

export class Greatest extends Least {
  protected override readonly direction = -1;
}

function compare(a: number | string, b: number | string): number {
  if (typeof a === "number") return typeof b === "number" ? a - b : -1;
  return typeof b === "number" ? 1 : compareText(a, b);
}
