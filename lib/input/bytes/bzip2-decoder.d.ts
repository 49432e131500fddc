declare module "unbzip2-stream/lib/bzip2.js" {
  type ReadBits = (count: number | null) => number;
  const bzip2: {
    /** Returns the member's block size, in units of 100,000 bytes. */
    header(bits: ReadBits): number;
    /** Unpacks a block. Returns the member's checksum so far, or null at its end. */
    decompress(bits: ReadBits, put: (byte: number) => void, work: Int32Array, size: number, sum: number): number | null;
  };
  export default bzip2;
}
