import { watch, type FSWatcher } from "node:fs";
import { posix } from "node:path";
import { describeFileError, nodeHost } from "../host/node-host";
import { isSourcePath } from "../text/source-files";
import { complain } from "./output";

export interface Changes {
  files: Set<string>;
  /** A folder came or went, with whatever was in it. */
  folderChanged: boolean;
}

/** An editor's save, or a checkout, is a burst of events. */
const SETTLE_MS = 100;
const CONFIGURATION = /^(package\.json|[jt]sconfig.*\.json|\.gitignore)$/;

/** Watches folders one by one: a recursive watch would also descend into all that is ignored. */
export class Watcher {
  private readonly watchers = new Map<string, FSWatcher>();
  private readonly searched = new Set<string>();
  private changes: Changes = { files: new Set(), folderChanged: false };
  private settling?: NodeJS.Timeout;
  private wake?: () => void;

  /** Also watches the folders above, for the settings that they may hold. */
  add(folders: string[]): void {
    for (const start of folders) {
      this.searched.add(start);
      for (let folder = start; !this.watchers.has(folder) && this.open(folder);) folder = posix.dirname(folder);
    }
  }

  /** All that changed since the last call, once there is something and it has settled. */
  async nextChanges(): Promise<Changes> {
    const unchanged = this.changes.files.size === 0 && !this.changes.folderChanged;
    if (unchanged || this.settling) await new Promise<void>((resolve) => (this.wake = resolve));
    const { changes } = this;
    this.changes = { files: new Set(), folderChanged: false };
    return changes;
  }

  private open(folder: string): boolean {
    try {
      const watcher = watch(folder, (_event, name) => name && this.notice(folder, name));
      this.watchers.set(
        folder,
        watcher.on("error", () => this.close(folder)),
      );
      return true;
    } catch (error) {
      if (this.searched.has(folder)) complain(`${folder} cannot be watched: ${describeFileError(error)}`);
      return false;
    }
  }

  private close(top: string): void {
    for (const [folder, watcher] of this.watchers) {
      if (folder !== top && !folder.startsWith(`${top}/`)) continue;
      watcher.close();
      this.watchers.delete(folder);
    }
  }

  private notice(folder: string, name: string): void {
    const path = posix.join(folder, name);
    const searched = this.searched.has(folder);
    if (this.watchers.has(path) || ((searched || this.searched.has(path)) && nodeHost.isDirectory(path))) {
      // A folder of the same name may be a new one, which the old watch does not see.
      this.close(path);
      this.changes.folderChanged = true;
    } else if (CONFIGURATION.test(name) || (searched && isSourcePath(name))) this.changes.files.add(path);
    else return;
    clearTimeout(this.settling);
    this.settling = setTimeout(() => {
      this.settling = undefined;
      this.wake?.();
    }, SETTLE_MS);
  }
}
