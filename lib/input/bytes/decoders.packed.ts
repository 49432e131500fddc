import { Decompress, ZstdErrorCode } from "fzstd";
import bzip2 from "unbzip2-stream/lib/bzip2.js";

export default () => ({ bzip2, Decompress, ZstdErrorCode });
