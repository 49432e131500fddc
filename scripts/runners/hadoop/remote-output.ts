import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { successText } from "../../../lib/input/form/saved-output.ts";
import { UsageError } from "../../../lib/values/errors.ts";
import { fileUses, type Plan } from "../../plan/plan.ts";
import { checkReplaceable, partName } from "../../result/output-folder.ts";
import { literalGlob } from "./client.ts";
import type { Cluster } from "./cluster.ts";
import { pathOfUri } from "./cluster-files.ts";

/** `--output-dir hdfs://…`. The last step writes beside it, and the folder is renamed into place when whole. */
export class RemoteOutput {
  readonly target: string;
  readonly staged: string;
  /** Holds `staged` under the target's own name, since `-mv` cannot give a name that looks like a glob. */
  readonly holder: string;
  private readonly parent: string;
  private replaces = false;

  constructor(
    uri: string,
    private readonly plan: Plan,
    private readonly cluster: Cluster,
  ) {
    this.target = uri.replace(/\/+$/, "");
    this.parent = this.target.slice(0, this.target.lastIndexOf("/") + 1);
    this.holder = `${this.parent}_${cluster.runName}`;
    this.staged = `${this.holder}/${this.target.slice(this.parent.length)}`;
    const path = pathOfUri(uri);
    const input = fileUses(plan).find(
      (file) => file.kind === "remote" && `${pathOfUri(file.path)}/`.startsWith(`${path}/`),
    );
    if (input)
      throw new UsageError(`--output-dir ${uri} would overwrite the input ${input.name}. Write somewhere else.`);
  }

  async checkExisting(): Promise<void> {
    const entries = await this.cluster.files.entries(literalGlob(this.target));
    this.replaces = entries !== undefined;
    if (entries === undefined) return;
    const label = `--output-dir ${this.target}`;
    if (entries.some(({ uri }) => pathOfUri(uri) === pathOfUri(this.target)))
      throw new UsageError(`${label} is a file. Name a folder.`);
    const names = entries.map(({ name, isFolder }) => (isFolder && !name.startsWith("_") ? `${name}/` : name));
    checkReplaceable(label, names, this.cluster.flags.force);
  }

  async commit(isEmpty: boolean): Promise<void> {
    const { client } = this.cluster;
    const { columns, whenEmpty } = this.plan.output;
    const texts = new Map([["_SUCCESS", successText(columns)]]);
    if (isEmpty && whenEmpty.length > 0) texts.set(partName(0), `${whenEmpty.join("\n")}\n`);
    for (const [name, text] of texts) writeFileSync(join(client.folder, name), text);
    await client.fs([
      "-put",
      "-f",
      ...[...texts.keys()].map((name) => join(client.folder, name)),
      literalGlob(this.staged),
    ]);
    await this.checkExisting();
    // From here on Ctrl-C waits, so that there is always either the old output or the new.
    if (this.replaces) await client.fs(["-rm", "-r", literalGlob(this.target)], { signal: null });
    await client.fs(["-mv", literalGlob(this.staged), literalGlob(this.parent)], { signal: null });
  }
}
