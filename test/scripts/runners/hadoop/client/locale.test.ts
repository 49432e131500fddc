import { afterEach, expect, test, vi } from "vitest";
import { utf8Locale } from "../../../../../scripts/runners/hadoop/client/locale.ts";

afterEach(() => vi.unstubAllEnvs());

test.each(["xx_XX.UTF-8", "C"])("LC_ALL=%s is replaced by a locale that works, which is then left alone", (name) => {
  vi.stubEnv("LC_ALL", name);
  const { LC_ALL: chosen } = utf8Locale();
  expect(chosen).toMatch(/^(C|en_US)\.UTF-8$/);
  vi.stubEnv("LC_ALL", chosen);
  expect(utf8Locale()).toEqual({});
});
