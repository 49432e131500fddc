// The plain table of totals: an object of accumulators for each key.
//
// A job may keep an accumulator that it looked up, and add to it many rows later. By then the table may have been printed
// and emptied, and that add would be lost. So an accumulator that has been printed is turned into a forwarder: whatever
// is done to it is done to the one that its key has now.

import type { Totals } from "../lines/codec/channels.ts";
import { encodeKey, encodeTotals } from "../lines/codec/encode.ts";

export interface LineWriter {
  write(line: string): void;
}

export class ObjectTotals<V> {
  private keys: string[] = [];
  private totals: V[] = [];
  private readonly byKey = new Map<string, V>();
  /** The characters of all keys. */
  keyLength = 0;

  constructor(
    private readonly channel: Totals<unknown[], V>,
    private readonly create: () => V,
    private readonly onInsert: () => void,
  ) {}

  get size(): number {
    return this.keys.length;
  }

  find(parts: unknown[]): V {
    return this.findEncoded(this.encode(parts));
  }

  /** For a caller that has its own index. A key may then have two entries, which the reducer merges. */
  insert(parts: unknown[]): V {
    return this.insertEncoded(this.encode(parts));
  }

  /** Prints a line for each entry, and leaves the table empty. */
  drain(output: LineWriter, isEnd: boolean): void {
    const { keys, totals } = this;
    const { shape } = this.channel;
    [this.keys, this.totals, this.keyLength] = [[], [], 0];
    this.byKey.clear();
    for (const [i, key] of keys.entries()) {
      const saved = encodeTotals(shape, totals[i]);
      output.write((shape.key.length > 0 ? [key, ...saved] : saved).join("\t"));
      if (isEnd) continue;
      for (const name of shape.names as (keyof V)[]) forward(totals[i][name], () => this.findEncoded(key)[name]);
    }
  }

  private encode(parts: unknown[]): string {
    return encodeKey(this.channel.shape, parts).join("\t");
  }

  private findEncoded(key: string): V {
    const totals = this.byKey.get(key) ?? this.insertEncoded(key);
    this.byKey.set(key, totals);
    return totals;
  }

  private insertEncoded(key: string): V {
    const totals = this.create();
    this.keys.push(key);
    this.totals.push(totals);
    this.keyLength += key.length;
    this.onInsert();
    return totals;
  }
}

const CURRENT = Symbol("current");

type Forwarder = { [CURRENT](): Record<PropertyKey, unknown> };

const FORWARDING: ProxyHandler<object> = {
  get(_, name, forwarder: Forwarder) {
    const current = forwarder[CURRENT]();
    const member = current[name];
    return typeof member === "function" ? member.bind(current) : member;
  },
  set: (_, name, value, forwarder: Forwarder) => Reflect.set(forwarder[CURRENT](), name, value),
};

/** By an accumulator's prototype, the Proxy that takes its place. */
const proxies = new Map<object, object>();

/** With its own fields gone, every use of the accumulator reaches its prototype, and that becomes a Proxy. */
function forward(accumulator: unknown, current: () => unknown): void {
  const old = accumulator as Record<PropertyKey, unknown>;
  const prototype = Object.getPrototypeOf(old);
  if (!proxies.has(prototype)) proxies.set(prototype, new Proxy(Object.create(prototype), FORWARDING));
  for (const name of Reflect.ownKeys(old).reverse()) Reflect.deleteProperty(old, name);
  Reflect.set(old, CURRENT, current);
  Reflect.setPrototypeOf(old, proxies.get(prototype) ?? null);
}
