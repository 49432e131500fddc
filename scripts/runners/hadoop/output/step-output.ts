import { appendFileSync, mkdtempSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { checkReplaceable, partName } from "../../../result/output-folder.ts";
import type { Display } from "../../../system/display.ts";
import { literalGlob } from "../../../tasks/hadoop/paths.ts";
import { keptFolder, noteIn, noteText, type StepCache } from "../../cache/step-cache.ts";
import type { Cluster } from "../client/cluster.ts";
import type { Entry } from "../client/listing.ts";
import { upload } from "../inputs/upload.ts";
import { namesToReplace } from "./remote-output.ts";

/** A step's part files: on the cluster, on this machine, or both. They are copied only when needed. */
export class StepOutput {
  private joined: string | undefined;

  constructor(
    private readonly cluster: Cluster,
    readonly bytes: number,
    public folder: string | undefined,
    private parts?: string[],
  ) {}

  async onCluster(display: Display): Promise<string> {
    if (this.folder !== undefined) return this.folder;
    this.folder = this.cluster.newPath("kept");
    await upload(
      this.folder,
      (this.parts ?? []).map((path, part) => ({ path: partName(part), files: [{ path }] })),
      this.cluster,
      display,
    );
    return this.folder;
  }

  async here(): Promise<string[]> {
    if (this.parts !== undefined) return this.parts;
    const { client } = this.cluster;
    const copy = join(mkdtempSync(join(client.folder, "step-")), "parts");
    await client.fs(["-get", literalGlob(this.folder ?? ""), copy]);
    this.parts = readdirSync(copy)
      .filter((name) => name.startsWith("part-"))
      .sort()
      .map((name) => join(copy, name));
    return this.parts;
  }

  /** As the one file that is shipped as a side input. */
  async asOneFile(): Promise<string> {
    if (this.joined !== undefined) return this.joined;
    this.joined = join(mkdtempSync(join(this.cluster.client.folder, "side-")), "step");
    writeFileSync(this.joined, "");
    for (const part of await this.here()) appendFileSync(this.joined, readFileSync(part));
    return this.joined;
  }
}

/** `--keep` with a folder of this machine. */
export function cacheHere(cache: StepCache<string[]>, cluster: Cluster): StepCache<StepOutput> {
  return {
    ...cache,
    async take(step) {
      const parts = await cache.take(step);
      return new StepOutput(
        cluster,
        parts.reduce((sum, part) => sum + statSync(part).size, 0),
        undefined,
        parts,
      );
    },
    put: async (step, output, note) => cache.put(step, await output.here(), note),
  };
}

/** `--keep` with a folder on the cluster. A step writes straight into it, and its note comes last. */
export function cacheOnCluster(dir: string, cluster: Cluster): StepCache<StepOutput> {
  const { client, files } = cluster;
  const listed = new Map<number, Entry[] | undefined>();
  const list = async (step: number) =>
    listed.set(step, await files.entries([literalGlob(keptFolder(dir, step))])).get(step);
  const partsOf = (step: number) => listed.get(step)?.filter(({ name }) => name.startsWith("part-")) ?? [];
  const stamps = (step: number) =>
    partsOf(step)
      .map(({ name, size, modified }) => `${name} ${size} ${modified}`)
      .sort()
      .join();
  return {
    async noteOf(step) {
      const marker = (await list(step))?.find(({ name, size }) => name === "_SUCCESS" && size > 0);
      return marker && noteIn((await files.copies.textsOf([{ path: marker.uri, size: marker.size }]))[0], stamps(step));
    },
    take: async (step) =>
      new StepOutput(
        cluster,
        partsOf(step).reduce((sum, { size }) => sum + size, 0),
        keptFolder(dir, step),
      ),
    async clear(step) {
      const entries = listed.get(step);
      if (entries === undefined) return;
      const folder = keptFolder(dir, step);
      checkReplaceable(`--keep ${folder}`, namesToReplace(`--keep ${folder}`, folder, entries), true);
      await client.fs(["-rm", "-r", literalGlob(folder)]);
    },
    async put(step, _, note) {
      await list(step);
      const marker = join(mkdtempSync(join(client.folder, "note-")), "_SUCCESS");
      writeFileSync(marker, noteText(note, stamps(step)));
      await client.fs(["-put", "-f", marker, literalGlob(keptFolder(dir, step))]);
    },
  };
}
