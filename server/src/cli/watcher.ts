// `olver check --watch`: waits for a change to anything that a run read, and keeps the results that still hold.
import { type FSWatcher, watch } from "node:fs";
import { setTimeout as delay } from "node:timers/promises";
import { discover, type Discovery } from "../host/discover";
import { DiskMonitor } from "../host/disk-monitor";
import { absolutePath, attempt } from "../host/node-host";
import { observe } from "../host/observations";
import { ancestorsOf, folderOf, joinPath } from "../text/paths";
import type { FileOutcome } from "./analyse-files";
import { AnalyserPool } from "./analyser-pool";
import { complain } from "./output";
import type { CheckRequest } from "./run-check";
import { WATCH_DEBOUNCE_MS } from "./tuning";

export type Inputs = Pick<CheckRequest, "discovery" | "watch">;

export class Watcher {
  private readonly disk = new DiskMonitor((paths) => this.changed(paths));
  private readonly pool = new AnalyserPool({ onObserved: (observations) => this.disk.note(observations) });
  private readonly kept = new Map<string, FileOutcome>();
  private readonly changes = new Set<string>();
  /** The folders whose entries are monitored. A change there matters only if it changes which files are found. */
  private folders = new Map<string, FSWatcher | undefined>();
  private wake?: () => void;

  constructor(private readonly paths: string[]) {}

  /** Calls `check` now and after each change. */
  async run(check: (inputs: Inputs) => Promise<unknown>): Promise<never> {
    // The monitor's timer does not keep a process alive. This one does, and as good as never fires.
    setInterval(() => undefined, 2 ** 30);
    let lastFound: string | undefined;
    for (let filesChanged = true; ; filesChanged = await this.nextChanges()) {
      const discovery = this.discover();
      const found = discovery instanceof Error ? discovery.message : discovery.files.join("\0");
      if (!filesChanged && found === lastFound) continue;
      lastFound = found;
      const state = { pool: this.pool, host: this.disk.host, kept: this.kept };
      if (discovery instanceof Error) complain(discovery);
      else await check({ discovery, watch: state }).catch(complain);
      process.stderr.write("Watching for changes. Press Ctrl+C to stop.\n");
    }
  }

  private discover(): Discovery | Error {
    const { disk } = this;
    const roots = this.paths.map((path) => absolutePath(path));
    const previous = this.folders;
    this.folders = new Map();
    for (const root of roots) {
      disk.note([observe("isFile", root), observe("isDirectory", root)]);
      for (const folder of ancestorsOf(folderOf(root))) disk.host.readFile(joinPath(folder, ".gitignore"));
    }
    try {
      return discover(this.paths, ".", (folder) => this.enter(folder));
    } catch (error) {
      return error as Error;
    } finally {
      for (const watcher of previous.values()) watcher?.close();
    }
  }

  /** Before the folder is searched, so that no change falls between the two. */
  private enter(folder: string): void {
    this.disk.note([observe("entries", folder), observe("readFile", joinPath(folder, ".gitignore"))]);
    // Without the system's events, the monitor finds the change a little later.
    const watcher = attempt(() => watch(folder, () => this.disk.poll()));
    watcher?.on("error", () => watcher.close());
    this.folders.set(folder, watcher);
  }

  private changed(paths: string[]): void {
    for (const path of paths) this.changes.add(path);
    this.wake?.();
  }

  /** Waits for changes and drops what they outdate. It says whether there was more to them than folders' entries. */
  private async nextChanges(): Promise<boolean> {
    if (this.changes.size === 0) await new Promise<void>((resolve) => (this.wake = resolve));
    await delay(WATCH_DEBOUNCE_MS);
    const changes = new Set(this.changes);
    this.changes.clear();
    for (const path of changes) this.pool.fileChanged(path);
    const before = this.kept.size;
    for (const [path, { dependencies }] of this.kept) {
      if (changes.has(path) || dependencies.some((other) => changes.has(other))) this.kept.delete(path);
    }
    return this.kept.size < before || [...changes].some((path) => !this.folders.has(path));
  }
}
