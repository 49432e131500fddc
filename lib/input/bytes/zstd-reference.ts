import { JobError } from "../../values/errors.ts";
import zstdBinary from "./zstd.wasm.ts";

/** Takes a stream of frames piece by piece. */
export interface ZstdDecoder {
  /** Each result is valid until the next. */
  push(packed: Uint8Array): Iterable<Uint8Array>;
  /**
   * What was pushed so far ends with a frame. One LF may follow that: Hadoop passes a file as lines, and so ends it with one
   * that it did not have.
   */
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

let compiled: WebAssembly.Module | undefined;

export function zstdModule(): WebAssembly.Module {
  compiled ??= new WebAssembly.Module(zstdBinary);
  return compiled;
}

/** What the decoder's error code means. 16 is a window beyond its limit, and 64 one that cannot be allocated. */
export function zstdError(code: number): Error {
  if (code === 16 || code === 64) return windowTooLarge(code === 16 ? "128 MB" : "this task's memory allows");
  return new Error(`zstd error ${code}`);
}

/**
 * The reference decoder, which also checks each frame's checksum. Its memory grows only to the window that a frame asks
 * for. A thread gets this function as text, so it uses nothing from outside.
 */
export function referenceZstd(module: WebAssembly.Module, errorOf: (code: number) => unknown): ZstdDecoder {
  const BUFFER_BYTES = 128 * 1024;
  const env = { emscripten_notify_memory_growth() {} };
  const wasm = new WebAssembly.Instance(module, { env }).exports as unknown as Exports;
  const context = wasm.ZSTD_createDCtx();
  // A ZSTD_inBuffer and a ZSTD_outBuffer. Each is a pointer, a size and a position, and then its bytes. Those are
  // aligned, since V8 otherwise copies them to shared memory byte by byte.
  const [input, output] = [wasm.malloc(16 + BUFFER_BYTES), wasm.malloc(16 + BUFFER_BYTES)];
  const fieldsAt = (address: number) => new Uint32Array(wasm.memory.buffer, address, 3);
  const decoder = {
    isWhole: true,
    *push(packed: Uint8Array) {
      for (let at = 0; at < packed.length; at += BUFFER_BYTES) {
        const piece = packed.subarray(at, at + BUFFER_BYTES);
        new Uint8Array(wasm.memory.buffer).set(piece, input + 16);
        fieldsAt(input).set([input + 16, piece.length, 0]);
        for (let filled = 0; fieldsAt(input)[2] < piece.length || (filled === BUFFER_BYTES && !decoder.isWhole); ) {
          fieldsAt(output).set([output + 16, BUFFER_BYTES, 0]);
          const taken = fieldsAt(input)[2];
          if (decoder.isWhole && taken === piece.length - 1 && piece[taken] === 10) break;
          const result = wasm.ZSTD_decompressStream(context, output, input);
          if (result < 0) throw errorOf(-result);
          decoder.isWhole = result === 0;
          filled = fieldsAt(output)[2];
          yield new Uint8Array(wasm.memory.buffer, output + 16, filled);
        }
      }
    },
  };
  return decoder;
}
