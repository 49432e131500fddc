import { appendFileSync, mkdirSync, mkdtempSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { Display } from "../../../system/display.ts";
import { literalGlob } from "../../../tasks/hadoop/paths.ts";
import { type Cluster, PRIVATE } from "../client/cluster.ts";
import type { Upload } from "./job-input.ts";

/** Makes a new folder in the scratch folder with one call, from a tree of links. */
export async function upload(
  folder: string,
  uploads: readonly Upload[],
  cluster: Cluster,
  display: Display,
): Promise<void> {
  const { client, scratch } = cluster;
  if (uploads.length === 0) return;
  await cluster.makeScratch();
  const tree = join(mkdtempSync(join(client.folder, "upload-")), basename(folder));
  for (const { files, path } of uploads) {
    mkdirSync(dirname(join(tree, path)), { recursive: true });
    if (files.length === 1) symlinkSync(files[0].path, join(tree, path));
    else writeFileSync(join(tree, path), "");
    for (const file of files.length > 1 ? files : []) appendFileSync(join(tree, path), readFileSync(file.path));
  }
  if (uploads.some(({ files }) => files.length > 0)) display.status("uploading the input");
  await client.fs(["-put", tree, literalGlob(scratch)], PRIVATE);
}
