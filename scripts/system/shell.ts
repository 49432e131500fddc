/** One word for bash that stands for exactly this text. */
export function shellWord(text: string): string {
  if (/^[\w@%+=:,./-]+$/.test(text)) return text;
  if (!/[\0-\x1f\x7f]/.test(text)) return `'${text.replaceAll("'", "'\\''")}'`;
  const escaped = text.replace(/[\\'\0-\x1f\x7f]/g, (unit) =>
    unit === "\n" ? "\\n" : unit === "\t" ? "\\t" : `\\x${unit.charCodeAt(0).toString(16).padStart(2, "0")}`,
  );
  return `$'${escaped}'`;
}

export function shellWords(words: readonly string[]): string {
  return words.map(shellWord).join(" ");
}

/** Text for a `#` line, which a line break would end. */
export function comment(text: string): string {
  return `# ${text.replace(/[\0-\x1f\x7f]/g, " ")}`;
}

/** Joins a pipeline's commands, a line each. */
export function piped(commands: readonly string[], indent = "  "): string {
  return commands.join(` \\\n${indent}| `);
}

/** An external command may stop reading early, as `head` does. Draining the rest keeps its writer alive. */
export function draining(command: string): string {
  return `{ ${command} && cat >/dev/null; }`;
}
