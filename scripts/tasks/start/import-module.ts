export const IMPORTER = Symbol.for("millrace.import");

/** `import()` for a module outside the bundle. Code that comes from the cache cannot import, so its starter does that for it. */
export function importModule<T>(specifier: string): Promise<T> {
  return Reflect.get(globalThis, IMPORTER)?.(specifier) ?? import(specifier);
}
