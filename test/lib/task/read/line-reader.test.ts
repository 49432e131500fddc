import { expect, test } from "vitest";
import { field } from "../../../../lib/index.ts";
import { simdArena } from "../../../../lib/input/delimited/scan/arena.ts";
import { LineReader } from "../../../../lib/task/read/line-reader.ts";
import { Random } from "../../../../scripts/dev/samples/random.ts";

const arena = simdArena();

/** The text arrives in pieces of random size, as from a pipe. */
function readerOf(text, width, isOpen, random) {
  const bytes = Buffer.from(text);
  let position = 0;
  const read = (into, at, most) => {
    const count = bytes.copy(into, at, position, Math.min(position + 1 + random.below(most), bytes.length));
    position += count;
    return count;
  };
  return new LineReader(arena, read, width, isOpen);
}

test.each([false, true])(
  "fields are those that were written, however the bytes arrive (last is open: %s)",
  (isOpen) => {
    const random = new Random(8);
    const text = () =>
      random.pick(["", "a", "é\t", "\\n", "🙂\r", "z"]).repeat(random.below(999) === 0 ? 150_000 : random.below(9));
    const number = () => random.pick([random.below(99), -random.next(), 1e21, random.below(1e6) / 1e3]);
    const rows = Array.from({ length: 8000 }, () => [text(), number(), number(), isOpen ? "a\t\tb" : "c"]);
    const lines = rows.map(([a, b, c, d]) =>
      [field.text.write(a), field.number.write(b), field.sortable.write(c), d].join("\t"),
    );
    const reader = readerOf(lines.join("\n"), 4, isOpen, random);
    const found = [];
    while (reader.next()) found.push([reader.text(0), reader.number(1), reader.sortable(2), reader.binary(3)]);
    expect(lines.some(({ length }) => length > 256 * 1024)).toBe(true);
    expect(JSON.stringify(found) === JSON.stringify(rows)).toBe(true);
  },
);

test.each(["a\n", "a\tb\tc\n", `${"a".repeat(300_000)}\tb\tc\n`])("a line of another width is refused", (line) => {
  expect(() => readerOf(line, 2, false, new Random(1)).next()).toThrow("Expected 2 tab-separated fields");
});
