import { writeFileSync } from "node:fs";
import { posix } from "node:path";
import { HEAD_BYTES } from "../../../lib/input/bytes/unpack.ts";
import { columnsInSuccess, PART_FILE } from "../../../lib/input/form/saved-output.ts";
import { JobError, UsageError } from "../../../lib/values/errors.ts";
import { checkFolder, type FoundFile, isHidden, type RemoteFiles } from "../../plan/inputs.ts";
import type { InputFile } from "../../plan/plan.ts";
import type { Workspace } from "../../system/workspace.ts";
import { type Client, literalGlob } from "./client.ts";

export interface Entry {
  uri: string;
  name: string;
  isFolder: boolean;
  size: number;
}

/** A URI without its scheme and authority. */
export function pathOfUri(uri: string): string {
  return posix.normalize(uri.replace(/^[^:/]+:(\/\/[^/]*)?/, "")).replace(/(.)\/$/, "$1");
}

export class ClusterFiles implements RemoteFiles {
  constructor(
    private readonly client: Client,
    private readonly workspace: Workspace,
  ) {}

  /** What a glob matches, with folders opened; undefined if that is nothing. */
  async entries(glob: string): Promise<Entry[] | undefined> {
    const { ok, stdout, complaints } = await this.client.tryFs(["-ls", glob]);
    if (!ok && complaints.some((line) => /No such file/.test(line))) return undefined;
    if (!ok) throw new JobError([`Cannot list ${glob}:`, ...complaints].join("\n  "));
    return [...stdout.matchAll(/^([d-]).*? (\d+) \d{4}-\d\d-\d\d \d\d:\d\d (.*)$/gm)].map(([, type, size, uri]) => ({
      uri,
      name: posix.basename(uri),
      isFolder: type === "d",
      size: Number(size),
    }));
  }

  async list(uri: string): Promise<FoundFile[]> {
    const literal = await this.entries(literalGlob(uri));
    const entries = literal ?? (/[*?[{]/.test(uri) ? await this.entries(uri) : undefined);
    if (entries === undefined) throw new UsageError("no such file or folder on the cluster. Check the path.");
    const isOneFile = entries.length === 1 && pathOfUri(entries[0].uri) === pathOfUri(uri);
    if (isOneFile && isHidden(entries[0].name))
      throw new UsageError("Hadoop reads no file whose name begins with _ or a dot. Rename it.");
    const names = entries.map(({ name }) => name);
    checkFolder(
      literal && !isOneFile ? names : [...names, "_SUCCESS"],
      (name) => entries[names.indexOf(name)].isFolder,
    );

    const files: FoundFile[] = [];
    const savedIn = new Map<string, string[] | undefined>();
    for (const { uri: path, name, size } of entries.filter((entry) => !isHidden(entry.name))) {
      const folder = path.slice(0, -name.length);
      if (PART_FILE.test(name) && !savedIn.has(folder)) {
        savedIn.set(
          folder,
          columnsInSuccess((await this.client.tryFs(["-cat", literalGlob(`${folder}_SUCCESS`)])).stdout),
        );
      }
      files.push({
        name: path,
        path,
        kind: "remote",
        size,
        saved: PART_FILE.test(name) ? savedIn.get(folder) : undefined,
      });
    }
    return files;
  }

  async head(file: InputFile): Promise<string> {
    const chunks: Buffer[] = [];
    let size = 0;
    // Twice the head leaves room for what gzip needs. Closing the pipe then ends `-cat`, with an error of no interest.
    const stdout = async (stream: AsyncIterable<Buffer>) => {
      for await (const chunk of stream) {
        chunks.push(chunk);
        size += chunk.length;
        if (size >= 2 * HEAD_BYTES) break;
      }
    };
    const { complaints } = await this.client.tryFs(["-cat", literalGlob(file.path)], { stdout });
    if (size < Math.min(file.size, 2 * HEAD_BYTES))
      throw new JobError([`Cannot read ${file.name}:`, ...complaints].join("\n  "));
    const path = this.workspace.path("head");
    writeFileSync(path, Buffer.concat(chunks));
    return path;
  }
}
