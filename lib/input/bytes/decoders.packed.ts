import { brotliDecompressSync, gunzipSync, inflateSync } from "node:zlib";
import { Decompress } from "fzstd";
import { snappyUncompress } from "hyparquet/src/snappy.js";
import { decompressLz4, decompressLz4Raw } from "hyparquet-compressors/src/lz4.js";
import { snappyUncompressor } from "hysnappy";
import bzip2 from "unbzip2-stream/lib/bzip2.js";

export default () => ({
  brotliDecompressSync,
  gunzipSync,
  inflateSync,
  bzip2,
  Decompress,
  decompressLz4,
  decompressLz4Raw,
  snappyUncompress,
  snappyUncompressor,
});
