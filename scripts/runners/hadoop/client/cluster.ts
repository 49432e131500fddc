import { randomBytes } from "node:crypto";
import type { Workspace } from "../../../system/workspace.ts";
import type { RunFlags } from "../../settings.ts";
import { askCapacity, type Capacity } from "./capacity.ts";
import { Client } from "./client.ts";
import { ClusterFiles } from "./cluster-files.ts";
import { findInstallation, type Installation } from "./installation.ts";

/** Only the user may read the scratch folder. */
export const PRIVATE = { settings: ["fs.permissions.umask-mode=077"] };

/** The user's Hadoop, and a place on it for one run. */
export class Cluster {
  readonly client: Client;
  readonly files: ClusterFiles;
  readonly runName = `millrace-${randomBytes(6).toString("hex")}`;
  /** With no --scratch-dir this is a relative path, which Hadoop takes from the user's home on the cluster. */
  readonly scratch: string;
  /** The URIs of local files that are there already. */
  readonly uploaded = new Map<string, string>();
  /** There may be something in the scratch folder. */
  hasScratch = false;
  private makingScratch: Promise<unknown> | undefined;
  private made = 0;
  private found: Installation | undefined;
  private asked: Promise<Capacity | undefined> | undefined;

  constructor(
    readonly flags: RunFlags,
    private readonly workspace: Workspace,
  ) {
    this.client = new Client(() => this.installation(), workspace, flags.define);
    this.files = new ClusterFiles(this.client, flags.outputDir);
    this.scratch =
      flags.scratchDir === undefined ? this.runName : `${flags.scratchDir.replace(/\/+$/, "")}/${this.runName}`;
  }

  /** A path in the scratch folder, with nothing at it. */
  newPath(name: string): string {
    return `${this.scratch}/${name}-${this.made++}`;
  }

  async makeScratch(): Promise<void> {
    this.hasScratch = true;
    this.makingScratch ??= this.client.fs(["-mkdir", "-p", this.scratch], PRIVATE);
    await this.makingScratch;
  }

  capacity(): Promise<Capacity | undefined> {
    this.asked ??= askCapacity(this.client, this.installation().hadoop, this.flags.define, this.workspace.signal);
    return this.asked;
  }

  installation(): Installation {
    this.found ??= findInstallation(this.flags);
    return this.found;
  }
}
