// A commit's files, read straight from git's objects, so that nothing is checked out.
import { posix } from "node:path";
import type { Host, ReadProblem } from "../frontend/host";
import { isSourcePath } from "../text/source-files";
import { entriesOf, git } from "./git";
import { ignoreRulesFrom, type IgnoreRules } from "./ignored";
import { absolutePath, nodeHost, sizeProblem, sourceFrom } from "./node-host";
import { UsageError } from "./usage-error";

export interface Revision {
  /** The top folder of the working tree. */
  root: string;
  commit: string;
}

const BATCH_BYTES = 1 << 25;

export function resolveRevision(name: string, cwd: string): Revision {
  const top = git(cwd, ["rev-parse", "--show-toplevel"]);
  if (!top.installed) throw new UsageError("review needs git, and no `git` command was found");
  if (!top.ok) {
    const outside = top.complaint.startsWith("not a git repository");
    throw new UsageError(outside ? `${cwd} is not in a git repository, which review needs` : `git: ${top.complaint}`);
  }
  const root = absolutePath(top.output.toString().replace(/\r?\n$/, ""));
  const ask = (...args: string[]): string =>
    git(root, ["rev-parse", ...args])
      .output.toString()
      .trim();
  const commit = name.startsWith("-") ? "" : ask("--verify", "--quiet", `${name}^{commit}`);
  if (/^[0-9a-f]{40,}$/.test(commit)) return { root, commit };
  if (ask("--is-shallow-repository") === "true") {
    throw new UsageError(
      `revision '${name}' is not in this shallow clone: run \`git fetch --unshallow\`, or check out with \`fetch-depth: 0\``,
    );
  }
  const remote = ask("--verify", "--quiet", `refs/remotes/origin/${name}`) ? `; did you mean 'origin/${name}'?` : "";
  throw new UsageError(`unknown revision '${name}': it names no commit in this repository${remote}`);
}

/**
 * The file system as it was at a commit. What a commit does not hold comes from the disk: installed packages,
 * ignored files, submodules, the targets of symbolic links, and all that is outside the repository.
 */
export class RevisionHost implements Host {
  private readonly blobs = new Map<string, { id: string; size: number }>();
  private readonly folders = new Set<string>();
  private readonly linksAndSubmodules = new Set<string>();
  private readonly texts = new Map<string, string | ReadProblem>();
  private readonly ignored: IgnoreRules;

  constructor(private readonly revision: Revision) {
    this.ignored = ignoreRulesFrom(revision.root);
    for (const entry of entriesOf(this.git(["ls-tree", "-r", "-t", "-l", "-z", revision.commit]))) {
      const tab = entry.indexOf("\t");
      const [mode, type, id, size] = entry.slice(0, tab).split(/ +/);
      const path = posix.join(revision.root, entry.slice(tab + 1));
      if (type === "tree") this.folders.add(path);
      else if (type === "blob" && mode !== "120000") this.blobs.set(path, { id, size: Number(size) });
      else this.linksAndSubmodules.add(path);
    }
  }

  /** The commit's own source files, sorted. They are read here in a few batches, not with a process each. */
  loadSourceFiles(): string[] {
    const leftOut = this.leftOutOfSparseCheckout();
    const paths = [...this.blobs.keys()].filter(
      (path) => isSourcePath(path) && !path.includes("/node_modules/", this.revision.root.length) && !leftOut.has(path),
    );
    this.load(paths);
    return paths.sort();
  }

  /** Whether the commit itself says what is at `path`, or that nothing is. */
  decides(path: string): boolean {
    if (this.blobs.has(path) || this.folders.has(path)) return true;
    const { root } = this.revision;
    if (!path.startsWith(posix.join(root, "/"))) return false;
    for (let part = path; part.length > root.length; part = posix.dirname(part)) {
      const ignored = this.ignored.ignores(part) || this.ignored.ignores(`${part}/`);
      if (ignored || this.linksAndSubmodules.has(part) || part.endsWith("/node_modules")) return false;
    }
    return true;
  }

  readFile(name: string): string | ReadProblem | undefined {
    const path = this.realPath(name);
    if (!this.decides(path)) return nodeHost.readFile(path);
    if (this.blobs.has(path) && !this.texts.has(path)) this.load([path]);
    return this.texts.get(path);
  }

  isFile(name: string): boolean {
    const path = this.realPath(name);
    return this.decides(path) ? this.blobs.has(path) : nodeHost.isFile(path);
  }

  isDirectory(name: string): boolean {
    const path = this.realPath(name);
    return this.decides(path) ? this.folders.has(path) : nodeHost.isDirectory(path);
  }

  realPath(path: string): string {
    return this.decides(path) ? path : nodeHost.realPath(path);
  }

  /** These are missing from the working tree, yet nobody deleted them. */
  private leftOutOfSparseCheckout(): Set<string> {
    const skipped = entriesOf(this.git(["ls-files", "-t", "-z"])).filter((entry) => entry.startsWith("S "));
    const paths = skipped.map((entry) => posix.join(this.revision.root, entry.slice(2)));
    return new Set(paths.filter((path) => !nodeHost.isFile(path)));
  }

  private load(paths: string[]): void {
    let batch: string[] = [];
    let bytes = 0;
    for (const path of paths) {
      const { size } = this.blobs.get(path)!;
      const problem = sizeProblem(size);
      if (problem) this.texts.set(path, problem);
      else batch.push(path);
      if ((bytes += size) < BATCH_BYTES) continue;
      this.loadBatch(batch);
      [batch, bytes] = [[], 0];
    }
    this.loadBatch(batch);
  }

  private loadBatch(paths: string[]): void {
    const blobs = paths.map((path) => this.blobs.get(path)!);
    const { output } = this.git(["cat-file", "--batch"], blobs.map(({ id }) => `${id}\n`).join(""));
    let offset = 0;
    for (const [index, { size }] of blobs.entries()) {
      // Each object is a header line, its bytes and a line feed.
      const start = output.indexOf("\n", offset) + 1;
      this.texts.set(paths[index], sourceFrom(output.subarray(start, start + size)));
      offset = start + size + 1;
    }
  }

  private git(args: string[], input?: string): ReturnType<typeof git> {
    const result = git(this.revision.root, args, input);
    if (!result.ok) throw new UsageError(`git cannot read commit ${this.revision.commit}: ${result.complaint}`);
    return result;
  }
}
