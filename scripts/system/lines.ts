import { type Readable, Transform } from "node:stream";
import split2 from "split2";

/** A stream's lines. split2 searches all that it holds on each write, so a long line is given to it in one piece. */
export function linesOf(stream: Readable): Transform {
  const held: Buffer[] = [];
  const gather = new Transform({
    transform(chunk: Buffer, _, done) {
      held.push(chunk);
      done(null, chunk.includes(10) ? Buffer.concat(held.splice(0)) : undefined);
    },
    flush: (done) => done(null, Buffer.concat(held)),
  });
  const lines = split2();
  stream.on("error", (error) => lines.destroy(error));
  return stream.pipe(gather).pipe(lines);
}
