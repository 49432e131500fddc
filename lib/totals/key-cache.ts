import { entered } from "../tuning/fast-paths.ts";

type Level = Map<unknown, unknown>;

const UNSEEN = Symbol("unseen");

/**
 * Finds a key's accumulators without encoding the key: a Map for each part leads to the Map for the next. The reader gives
 * a text that repeats as the same string, whose hash V8 keeps, so while keys are few no look-up is quicker.
 */
export class KeyCache<V> {
  // Input is often grouped by key, so the path of the last look-up is kept, and only the parts that differ are sought.
  readonly lastKey: unknown[];
  readonly lastPath: unknown[];
  private root: Level = new Map();

  constructor(
    private readonly depth: number,
    private readonly create: (key: unknown[]) => V,
  ) {
    this.lastKey = new Array(Math.max(depth, 1) + 1).fill(UNSEEN);
    this.lastPath = [this.root, ...this.lastKey];
  }

  /** The code of a look-up of the parts `k0`, `k1`, …, with this in scope as `cache`, and its two lists by name. */
  lookup(): string {
    const levels = Array.from({ length: Math.max(this.depth, 1) }, (_, level) => level);
    const part = (level: number) => (level < this.depth ? `k${level}` : "0");
    const steps = levels.map(
      (level) => `if (${part(level)} !== lastKey[${level}]) cache.step(${level}, ${part(level)});`,
    );
    return `${steps.join(" ")} return lastPath[${levels.length}];`;
  }

  /** Kept short, so that V8 has room to inline it into a mapper, and that mapper into the reader's loop. */
  step(level: number, part: unknown): void {
    const child = (this.lastPath[level] as Level).get(part) ?? this.insert(level, part);
    this.lastKey[level] = part;
    this.lastKey[level + 1] = UNSEEN;
    this.lastPath[level + 1] = child;
  }

  clear(): void {
    this.root = new Map();
    this.lastKey.fill(UNSEEN);
    this.lastPath.fill(UNSEEN)[0] = this.root;
  }

  private insert(level: number, part: unknown): unknown {
    entered("keyCache");
    const child = level + 1 < this.depth ? new Map() : this.create([...this.lastKey.slice(0, level), part]);
    (this.lastPath[level] as Level).set(part, child);
    return child;
  }
}
