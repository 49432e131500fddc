import { SPLIT_VARIABLE } from "../../protocol/environment.ts";
import { Misuse } from "../../values/misuse.ts";

/** In a task that reads several files, Hadoop's variables for the split would name only the first, so asking for one is an error. */
export function hideSplitVariables(): void {
  for (const name of Object.keys(process.env)) if (SPLIT_VARIABLE.test(name)) delete process.env[name];
  process.env = new Proxy(process.env, {
    get(env, name: string) {
      if (!SPLIT_VARIABLE.test(String(name))) return env[name];
      throw new Misuse(`This task reads several files, so it has no one ${name}. Call inputFile() in the handler.`);
    },
    set: (env, name, value) => Reflect.set(env, name, value),
  });
}
