// A commit's entries and their texts, read straight from git's objects, so that nothing is checked out.
import type { ReadProblem } from "../frontend/base/host";
import { once } from "../text/memo";
import { joinPath } from "../text/paths";
import { askGit, entriesOf, git, type GitResult } from "./git";
import type { Revision } from "./git-revision";
import { sizeProblem, sourceFrom } from "./node-host";
import { leftOutOfCheckout } from "./sparse-checkout";
import { GIT_BATCH_BYTES } from "./tuning";
import { UsageError } from "./usage-error";

type EntryKind = "file" | "folder" | "link" | "submodule";

/** By absolute path. It holds no file that a sparse checkout leaves out, as the working tree has none to compare. */
export class CommitTree {
  private readonly entries = new Map<string, { kind: EntryKind; id: string }>();
  private readonly texts = new Map<string, string | ReadProblem>();
  private readonly isPartialClone: () => boolean;

  constructor(private readonly revision: Revision) {
    const { root, commit } = revision;
    const leftOut = leftOutOfCheckout(root);
    // Where links cannot be made, as is usual on Windows, git checks each out as a file that names its target.
    const hasLinks = askGit(root, "config", "--bool", "core.symlinks") !== "false";
    const kinds: Record<string, EntryKind> = {
      "040000": "folder",
      160000: "submodule",
      120000: hasLinks ? "link" : "file",
    };
    // Asking for sizes here would make a partial clone fetch every file.
    for (const entry of entriesOf(this.git(["ls-tree", "-r", "-t", "-z", commit]))) {
      const tab = entry.indexOf("\t");
      const [mode, , id] = entry.slice(0, tab).split(" ");
      const [path, kind = "file"] = [joinPath(root, entry.slice(tab + 1)), kinds[mode]];
      if (kind === "folder" || !leftOut(path)) this.entries.set(path, { kind, id });
    }
    const promisors = String.raw`^(remote\..*\.promisor|extensions\.partialclone)$`;
    this.isPartialClone = once(() => askGit(root, "config", "--get-regexp", promisors) !== "");
  }

  kindOf(path: string): EntryKind | undefined {
    return this.entries.get(path)?.kind;
  }

  /** Outside `node_modules`, and sorted. */
  paths(kind: EntryKind): string[] {
    const isOwn = (path: string): boolean => !path.includes("/node_modules/", this.revision.root.length);
    return [...this.entries.keys()].filter((path) => this.kindOf(path) === kind && isOwn(path)).sort();
  }

  /** A file's text, or a link's target. */
  textOf(path: string): string | ReadProblem {
    if (!this.texts.has(path)) this.read([path]);
    return this.texts.get(path)!;
  }

  /** Reads these in a few batches, which spares each a process and, in a partial clone, a fetch of its own. */
  load(wanted: string[]): void {
    const paths = wanted.filter((path) => !this.texts.has(path));
    if (paths.length === 0) return;
    // Of git's commands that take a list of objects, this one fetches all the missing ones at once.
    if (this.isPartialClone()) this.git(["pack-objects", "--stdout", "--quiet", "--window=0"], paths);
    const sizes = this.git(["cat-file", "--batch-check=%(objectsize)"], paths).output.toString().split("\n");
    let batch: string[] = [];
    let bytes = 0;
    for (const [index, path] of paths.entries()) {
      const problem = sizeProblem(this.sizeFrom(sizes[index], path));
      if (problem) this.texts.set(path, problem);
      else batch.push(path);
      if ((bytes += Number(sizes[index])) < GIT_BATCH_BYTES) continue;
      this.read(batch);
      [batch, bytes] = [[], 0];
    }
    this.read(batch);
  }

  private read(paths: string[]): void {
    const { output } = this.git(["cat-file", "--batch=%(objectsize)"], paths);
    let offset = 0;
    for (const path of paths) {
      // Each object is a line with its size, its bytes and a line feed.
      const start = output.indexOf("\n", offset) + 1;
      const size = this.sizeFrom(output.toString("latin1", offset, start), path);
      this.texts.set(path, sizeProblem(size) ?? sourceFrom(output.subarray(start, start + size)));
      offset = start + size + 1;
    }
  }

  private sizeFrom(line: string, path: string): number {
    if (/^\d+\s*$/.test(line)) return Number(line);
    throw new UsageError(`git cannot read commit ${this.revision.commit}: this clone lacks its version of ${path}`);
  }

  /** The ids of `objects` go to the command's standard input. */
  private git(args: string[], objects: string[] = []): GitResult {
    const result = git(this.revision.root, args, objects.map((path) => `${this.entries.get(path)!.id}\n`).join(""));
    if (!result.ok) throw new UsageError(`git cannot read commit ${this.revision.commit}: ${result.complaint}`);
    return result;
  }
}
