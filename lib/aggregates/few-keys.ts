type Level = Map<unknown, unknown>;

const UNSEEN = Symbol("unseen");

/**
 * Values by keys of several parts, as a Map for each part. The reader gives a text that repeats as the same string,
 * whose hash V8 keeps, so while keys are few no look-up is quicker.
 */
export class FewKeys<V> {
  /** Entries, with a long key counted as several. */
  size = 0;
  // Input is often grouped by key, so the path of the last look-up is kept, and only the parts that differ are sought.
  readonly lastKey: unknown[];
  readonly lastPath: unknown[];
  private root: Level = new Map();

  constructor(
    private readonly depth: number,
    private readonly create: () => V,
    private readonly onInsert: () => void,
  ) {
    this.lastKey = new Array(Math.max(depth, 1) + 1).fill(UNSEEN);
    this.lastPath = [this.root, ...this.lastKey];
  }

  /** The code of a look-up of the parts `k0`, `k1`, …, with this table in scope as `few`, and its two lists by name. */
  lookup(): string {
    const levels = Array.from({ length: Math.max(this.depth, 1) }, (_, level) => level);
    const part = (level: number) => (level < this.depth ? `k${level}` : "0");
    const steps = levels.map(
      (level) => `if (${part(level)} !== lastKey[${level}]) few.step(${level}, ${part(level)});`,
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

  /** Hands over every entry and leaves the table empty. `key` is reused between calls. */
  drain(take: (key: unknown[], value: V) => void): void {
    const key: unknown[] = [];
    const visit = (node: Level, level: number) => {
      node.forEach((child, part) => {
        key[level] = part;
        if (level + 1 < this.depth) visit(child as Level, level + 1);
        else take(key, child as V);
      });
    };
    visit(this.root, 0);
    this.root = new Map();
    this.size = 0;
    this.lastKey.fill(UNSEEN);
    this.lastPath.fill(UNSEEN)[0] = this.root;
  }

  private insert(level: number, part: unknown): unknown {
    const child = level + 1 < this.depth ? new Map() : this.create();
    (this.lastPath[level] as Level).set(part, child);
    this.size += typeof part === "string" ? 1 + (part.length >> 6) : 1;
    this.onInsert();
    return child;
  }
}
