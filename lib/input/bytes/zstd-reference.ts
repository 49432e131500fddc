import { JobError } from "../../values/errors.ts";
import zstdBinary from "./zstd.wasm.ts";

/** Takes a stream of frames piece by piece. */
export interface ZstdDecoder {
  /** Each result is valid until the next. */
  push(packed: Uint8Array): Iterable<Uint8Array>;
  /** What was pushed so far ends with a frame. */
  readonly isWhole: boolean;
}

export function windowTooLarge(most: string): JobError {
  return new JobError(
    `its zstd window is larger than ${most}. Unpack it with \`zstd -d --long=31\`, or compress it without --long and --ultra.`,
  );
}

interface Exports {
  memory: WebAssembly.Memory;
  malloc(size: number): number;
  ZSTD_createDCtx(): number;
  /** Returns 0 at the end of a frame, and the negative of an error's code. */
  ZSTD_decompressStream(context: number, output: number, input: number): number;
}

const BUFFER_BYTES = 128 * 1024;

/** zstd's codes for a window beyond its limit of 128 MB, and for one that cannot be allocated. */
const [WINDOW_TOO_LARGE, NO_MEMORY] = [16, 64];

let compiled: WebAssembly.Module | undefined;

/** The reference decoder, which also checks each frame's checksum. Its memory grows only to the window that a frame asks for. */
export class ReferenceZstd implements ZstdDecoder {
  isWhole = true;
  private readonly wasm: Exports;
  private readonly context: number;
  /** The addresses of a ZSTD_inBuffer and a ZSTD_outBuffer. Each is a pointer, a size and a position, and then its bytes. */
  private readonly input: number;
  private readonly output: number;

  constructor() {
    compiled ??= new WebAssembly.Module(zstdBinary);
    const env = { emscripten_notify_memory_growth() {} };
    this.wasm = new WebAssembly.Instance(compiled, { env }).exports as unknown as Exports;
    this.context = this.wasm.ZSTD_createDCtx();
    this.input = this.wasm.malloc(12 + BUFFER_BYTES);
    this.output = this.wasm.malloc(12 + BUFFER_BYTES);
  }

  *push(packed: Uint8Array): Generator<Uint8Array> {
    const { wasm, input, output } = this;
    const fieldsAt = (address: number) => new Uint32Array(wasm.memory.buffer, address, 3);
    for (let at = 0; at < packed.length; at += BUFFER_BYTES) {
      const piece = packed.subarray(at, at + BUFFER_BYTES);
      new Uint8Array(wasm.memory.buffer).set(piece, input + 12);
      fieldsAt(input).set([input + 12, piece.length, 0]);
      for (let filled = 0; fieldsAt(input)[2] < piece.length || (filled === BUFFER_BYTES && !this.isWhole); ) {
        fieldsAt(output).set([output + 12, BUFFER_BYTES, 0]);
        const result = wasm.ZSTD_decompressStream(this.context, output, input);
        if (result === -WINDOW_TOO_LARGE) throw windowTooLarge("128 MB");
        if (result === -NO_MEMORY) throw windowTooLarge("this task's memory allows");
        if (result < 0) throw new Error(`zstd error ${-result}`);
        this.isWhole = result === 0;
        filled = fieldsAt(output)[2];
        yield new Uint8Array(wasm.memory.buffer, output + 12, filled);
      }
    }
  }
}
