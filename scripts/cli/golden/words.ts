const WORD = /#[^\n]*|(?:[^\s'"\\]|\\.|'[^']*'|"(?:[^"\\]|\\.)*")+|\S/gs;

/** Cuts text into words as a shell does, with quotes, backslashes and `#` comments, but expands nothing. */
export function splitWords(text: string): string[] {
  const words = text.replace(/\\\r?\n/g, " ").match(WORD) ?? [];
  if (words.some((word) => /^['"\\]$/.test(word))) throw new Error("a quote is never closed");
  return words
    .filter((word) => !word.startsWith("#"))
    .map((word) =>
      word.replace(
        /\\(.)|'([^']*)'|"((?:[^"\\]|\\.)*)"/gs,
        (_, escaped?: string, single?: string, double?: string) =>
          escaped ?? single ?? double?.replace(/\\(["\\$`])/g, "$1") ?? "",
      ),
    );
}
