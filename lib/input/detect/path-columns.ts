import { decodeLeniently } from "../bytes/encoding.ts";

/** The columns that folders such as `day=1` give the files below them, with Hive's escapes undone. */
export function partitionsOf(path: string): [name: string, text: string][] {
  const pairs = path
    .split("/")
    .slice(0, -1)
    .flatMap((folder): [string, string][] => {
      const equals = folder.indexOf("=");
      const text = unescaped(folder.slice(equals + 1));
      return equals < 1
        ? []
        : [[unescaped(folder.slice(0, equals)), text === "__HIVE_DEFAULT_PARTITION__" ? "" : text]];
    });
  return [...new Map(pairs)];
}

function unescaped(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (codes) => {
    const bytes = Buffer.from(codes.replaceAll("%", ""), "hex");
    return decodeLeniently(bytes, 0, bytes.length);
  });
}

/** `BRK.B (1).csv.gz` is `BRK.B`: a browser numbers a second download. */
export function stemOf(path: string): string {
  const name = path.slice(path.lastIndexOf("/") + 1);
  return name
    .replace(/(\.(csv|tsv|txt|jsonl?|ndjson|parquet|snappy|lz4|gz|bz2|zst|deflate))+$/i, "")
    .replace(/ ?\(\d+\)$/, "");
}
