import fc from "fast-check";
import { expect, test } from "vitest";
import { field, records } from "../../../../lib/index.ts";

fc.configureGlobal({ seed: 1, numRuns: 2000 });

const awkward = fc.string({ unit: fc.constantFrom("\\", "\t", "\n", "\r", "t", "n", "é", "🙂", "\uffff", "\0", " ") });
const finite = fc.double({ noNaN: true, noDefaultInfinity: true });

test("any record comes back from its one line", () => {
  const channel = records([field.text, field.sortable], { text: field.text, number: field.optional(field.number) });
  fc.assert(
    fc.property(awkward, finite, awkward, fc.option(finite), (name, rank, text, number) => {
      const line = channel.write([name, rank], { text, number });
      const fields = channel.split(line);
      expect(line).not.toMatch(/[\r\n]/);
      expect(channel.readKey(fields)).toEqual([name, rank + 0]);
      expect(channel.readValue(fields)).toEqual({ text, number: number === null ? null : number + 0 });
    }),
  );
});
