import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { successText } from "../../../../lib/input/detect/saved-output.ts";
import { errorMessage, JobError, UsageError } from "../../../../lib/values/errors.ts";
import { isUri } from "../../../plan/inputs/inputs.ts";
import { fileUses, type Plan } from "../../../plan/plan.ts";
import { checkReplaceable, partName } from "../../../result/output-folder.ts";
import { literalGlob, partsOfUri } from "../../../tasks/hadoop/paths.ts";
import type { Cluster } from "../client/cluster.ts";
import { pathOfUri } from "../client/cluster-files.ts";
import type { Entry } from "../client/listing.ts";

/** The names in a folder that is to be replaced, as `checkReplaceable` takes them. */
export function namesToReplace(label: string, folder: string, entries: readonly Entry[]): string[] {
  if (entries.some(({ uri }) => pathOfUri(uri) === pathOfUri(folder)))
    throw new UsageError(`${label} is a file. Name a folder.`);
  return entries.map(({ name, isFolder }) => (isFolder && !name.startsWith("_") ? `${name}/` : name));
}

/** Throws if replacing this folder on the cluster would take an input with it. */
export function refuseRemoteInputs(flag: string, folder: string, plan: Plan): void {
  const { host, path } = partsOfUri(folder);
  const input = fileUses(plan).find(({ name }) => {
    const other = partsOfUri(name);
    return (
      isUri(name) &&
      `${other.path}/`.startsWith(`${path}/`) &&
      (other.host === host || other.host === "" || host === "")
    );
  });
  if (input) throw new UsageError(`${flag} ${folder} would overwrite the input ${input.name}. Write somewhere else.`);
}

/** `--output-dir hdfs://…`. The last step writes beside it, and the folder is renamed into place when whole. */
export class RemoteOutput {
  readonly target: string;
  /** It has the target's own name, since `-mv` cannot give a name that looks like a glob. */
  readonly staged: string;
  /** Holds the new output and then the old one, and is removed at the end unless `holdsOutput`. */
  readonly holder: string;
  holdsOutput = false;
  private existed = false;
  private readonly parent: string;
  private readonly old: string;

  constructor(
    uri: string,
    private readonly plan: Plan,
    private readonly cluster: Cluster,
  ) {
    this.target = uri.replace(/\/+$/, "");
    this.parent = this.target.slice(0, this.target.lastIndexOf("/") + 1);
    this.holder = `${this.parent}_${cluster.runName}`;
    const name = this.target.slice(this.parent.length);
    this.staged = `${this.holder}/${name === "new" ? "newer" : "new"}/${name}`;
    this.old = `${this.holder}/${name}`;
    refuseRemoteInputs("--output-dir", uri, plan);
  }

  /** Before the job runs. Throws if there is a folder that may not be replaced. */
  async checkAtStart(): Promise<void> {
    const tree = await this.cluster.files.treeAt(this.target);
    const depth = pathOfUri(this.target).split("/").length + 1;
    this.existed = this.check(
      this.target,
      tree?.filter(({ uri }) => pathOfUri(uri).split("/").length <= depth),
    );
  }

  private async checkExisting(folder = this.target): Promise<boolean> {
    return this.check(folder, await this.cluster.files.entries([literalGlob(folder)]));
  }

  /** Says whether there is a folder to replace. */
  private check(folder: string, entries: Entry[] | undefined): boolean {
    const label = `--output-dir ${this.target}`;
    if (entries !== undefined)
      checkReplaceable(label, namesToReplace(label, folder, entries), this.cluster.flags.force);
    return entries !== undefined;
  }

  /** `from` holds the last step's parts, and `lines` is 0 if they may be empty. */
  async commit(from: string, lines: number): Promise<void> {
    const { client, files } = this.cluster;
    const { columns, whenEmpty } = this.plan.output;
    if (from !== this.staged) {
      await client.fs(["-mkdir", "-p", this.staged]);
      await client.fs(["-cp", `${literalGlob(from)}/part-*`, literalGlob(this.staged)]);
    }
    const texts = new Map([["_SUCCESS", successText(columns)]]);
    if (
      whenEmpty.length > 0 &&
      lines === 0 &&
      (await files.entries([`${literalGlob(this.staged)}/part-*`]))?.every(({ size }) => size === 0)
    )
      texts.set(partName(0), `${whenEmpty.join("\n")}\n`);
    for (const [name, text] of texts) writeFileSync(join(client.folder, name), text);
    await client.fs([
      "-put",
      "-f",
      ...[...texts.keys()].map((name) => join(client.folder, name)),
      literalGlob(this.staged),
    ]);
    // If a folder has appeared since the start, the move fails and replaces nothing.
    const replaces = (this.existed || this.cluster.flags.force) && (await this.checkExisting());

    // From here on Ctrl-C waits. A rename on an object store copies, and may fail halfway, so nothing is removed until both are done.
    this.holdsOutput = true;
    const move = (what: string, into: string) =>
      client.fs(["-mv", literalGlob(what), literalGlob(into)], { signal: null });
    let oldIsAt = replaces ? `${this.target}, or partly in ${this.old}` : undefined;
    try {
      if (replaces) await move(this.target, this.holder);
      oldIsAt &&= this.old;
      await move(this.staged, this.parent);
    } catch (error) {
      // This fails if a part of the new output has arrived.
      if (oldIsAt === this.old)
        oldIsAt = await move(this.old, this.parent).then(
          () => this.target,
          () => this.old,
        );
      const places = [
        `The new output is in ${this.staged}, less any files that reached ${this.target}.`,
        oldIsAt && `The old one is in ${oldIsAt}.`,
      ];
      throw new JobError(
        `${errorMessage(error)}\nNothing was removed. ${places.filter(Boolean).join(" ")} Move them by hand.`,
      );
    }
    // Something may have been put into the old folder since it was looked at.
    await (replaces ? this.checkExisting(this.old) : Promise.resolve()).catch((error) =>
      Promise.reject(
        new JobError(`The new output is in place, but the old one was left in ${this.old}: ${errorMessage(error)}`),
      ),
    );
    this.holdsOutput = false;
  }
}
