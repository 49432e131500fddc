import { spawnSync } from "node:child_process";

/** Linux has had the first since glibc 2.35, and most distributions before that. Macs and older servers have the second. */
export const UTF8_LOCALES = ["C.UTF-8", "en_US.UTF-8"];

/**
 * The variables that give a JVM a locale of UTF-8. In any other it spells what is not ASCII as `?`, in paths and counters
 * alike. A locale that is named but not installed counts as C.
 */
export function utf8Locale(): Record<string, string> {
  const works = (env: Record<string, string>) => {
    const { stdout, stderr } = spawnSync("locale", ["charmap"], { env: { ...process.env, ...env }, encoding: "utf8" });
    return stdout?.trim() === "UTF-8" && stderr === "";
  };
  const choices = [{}, ...UTF8_LOCALES.map((name) => ({ LC_ALL: name }))];
  return choices.find(works) ?? choices[1];
}
