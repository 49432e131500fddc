/**
 * Hadoop's hash of a key: h = 31h + b over its signed bytes, in 32 bits. KeyFieldBasedPartitioner starts
 * at 0 and the default partitioner at 1. `bytes` holds one byte a character (Latin-1).
 */
export function hashBytes(bytes: string, start: number): number {
  let hash = start;
  for (let i = 0; i < bytes.length; i++) hash = (Math.imul(hash, 31) + ((bytes.charCodeAt(i) << 24) >> 24)) | 0;
  return hash;
}

export function partOfHash(hash: number, parts: number): number {
  return (hash & 0x7fffffff) % parts;
}

/** The reducer that KeyFieldBasedPartitioner with `-k1,keyFields` picks for the line from `start` to `end`. */
export function partOfLine(bytes: Uint8Array, start: number, end: number, keyFields: number, parts: number): number {
  let hash = 0;
  for (let at = start, tabs = 0; at < end; at++) {
    const byte = bytes[at];
    if (byte === 9 && ++tabs === keyFields) break;
    hash = (Math.imul(hash, 31) + ((byte << 24) >> 24)) | 0;
  }
  return partOfHash(hash, parts);
}
