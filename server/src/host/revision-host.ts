import { lstatSync, readlinkSync } from "node:fs";
import type { Host, ReadProblem } from "../frontend/base/host";
import { memo, once } from "../text/memo";
import { ancestorsOf, baseName, folderOf, isWithin, joinPath, pathWithin } from "../text/paths";
import { isSourcePath } from "../text/source-files";
import { CommitTree } from "./commit-tree";
import { isCheckout } from "./git";
import type { Revision } from "./git-revision";
import { ignoreRulesFrom, type IgnoreRules } from "./ignored";
import { type MovedPackage, movedPackages } from "./moved-packages";
import { absolutePath, attempt, nodeHost, statOf } from "./node-host";
import { Projects } from "./settings";

const CONFIGURATION = /^(?:package|[jt]sconfig.*)\.json$/;

/**
 * The file system as it was at a commit, links included. What a commit does not hold comes from the disk: installed
 * packages, ignored files, other repositories within this one, and all that is outside it.
 */
export class RevisionHost implements Host {
  private readonly root: string;
  private readonly tree: CommitTree;
  private readonly ignored: IgnoreRules;
  private readonly moved: () => MovedPackage[];
  private readonly realPaths = new Map<string, string>();
  private readonly innerCheckouts = new Map<string, boolean>();

  constructor(revision: Revision) {
    this.root = revision.root;
    this.tree = new CommitTree(revision);
    this.ignored = ignoreRulesFrom(this.root);
    this.moved = once(() => movedPackages(this.root, this.tree));
  }

  /** The commit's own source files that its settings do not exclude, sorted. It reads them, and what imports need. */
  loadSourceFiles(): string[] {
    const files = this.tree.paths("file");
    this.tree.load([...files.filter((path) => CONFIGURATION.test(baseName(path))), ...this.tree.paths("link")]);
    const projects = new Projects(this);
    const sources = files.filter((path) => isSourcePath(path) && !projects.of(path).excludes(path));
    this.tree.load(sources);
    return sources;
  }

  /** Whether a file of the working tree is this repository's own: not in another one, nor at the far end of a link. */
  isOwn(path: string): boolean {
    return nodeHost.realPath(path) === path && !this.foldersDownTo(folderOf(path)).some(this.isInnerCheckout);
  }

  readFile(name: string): string | ReadProblem | undefined {
    const path = this.realPath(name);
    if (!this.decides(path)) return nodeHost.readFile(path);
    return this.tree.kindOf(path) === "file" ? this.tree.textOf(path) : undefined;
  }

  isFile(name: string): boolean {
    const path = this.realPath(name);
    return this.decides(path) ? this.tree.kindOf(path) === "file" : nodeHost.isFile(path);
  }

  isDirectory(name: string): boolean {
    const path = this.realPath(name);
    return this.decides(path) ? this.tree.kindOf(path) === "folder" : nodeHost.isDirectory(path);
  }

  /** Link by link, since a path can pass from the disk into the commit and back. */
  realPath(path: string): string {
    const known = this.realPaths.get(path);
    if (known !== undefined || folderOf(path) === path) return known ?? path;
    const here = joinPath(this.realPath(folderOf(path)), baseName(path));
    // Links that lead round in a circle end here.
    this.realPaths.set(path, here);
    const target = this.targetOf(here);
    if (target !== undefined) this.realPaths.set(path, this.realPath(target));
    return this.realPaths.get(path)!;
  }

  /** Where `path` leads, if it is a link or stands for one. No folder above it is one. */
  private targetOf(path: string): string | undefined {
    const kind = this.tree.kindOf(path);
    if (kind) {
      const target = kind === "link" && this.tree.textOf(path);
      return typeof target === "string" ? absolutePath(folderOf(path), target) : undefined;
    }
    const link = this.decides(path) ? undefined : linkOnDisk(path);
    if (link !== undefined) return path.includes("/node_modules/") ? this.beforeMove(link) : link;
    return isWithin(this.root, path) && !statOf(path) ? this.standIn(path) : undefined;
  }

  /** A workspace's link leads to where its package is now. */
  private beforeMove(target: string): string {
    const owner = ancestorsOf(target).find((folder) => nodeHost.isFile(joinPath(folder, "package.json")));
    const moved = owner && this.moved().find(({ after }) => after === owner);
    return moved ? absolutePath(moved.before, pathWithin(owner, target)!) : target;
  }

  /** For what an install or a build would have put at `path`, which is neither in the commit nor on disk. */
  private standIn(path: string): string | undefined {
    for (const { name, before, after } of this.moved()) {
      if (after === undefined) {
        if (path.endsWith(`/node_modules/${name}`)) return before;
      } else if (isWithin(before, path)) {
        const movedAlong = joinPath(after, pathWithin(before, path)!);
        if (!this.decides(movedAlong) && statOf(movedAlong)) return movedAlong;
      }
    }
    return undefined;
  }

  /** Whether the commit itself says what is at a real path, or that nothing is. */
  private decides(path: string): boolean {
    const kind = this.tree.kindOf(path);
    if (kind) return kind !== "submodule";
    const isForeign = (part: string): boolean =>
      baseName(part) === "node_modules" ||
      this.ignored.ignores(part) ||
      this.ignored.ignores(`${part}/`) ||
      this.tree.kindOf(part) === "submodule" ||
      this.isInnerCheckout(part);
    return path !== this.root && isWithin(this.root, path) && !this.foldersDownTo(path).some(isForeign);
  }

  /** A nested worktree, clone or submodule, unless the commit has a folder of its own there. */
  private readonly isInnerCheckout = (folder: string): boolean =>
    this.tree.kindOf(folder) !== "folder" && memo(this.innerCheckouts, folder, () => isCheckout(folder));

  /** `path` and the folders above it, below the top of the repository. */
  private foldersDownTo(path: string): string[] {
    return ancestorsOf(path).filter((part) => part.length > this.root.length);
  }
}

function linkOnDisk(path: string): string | undefined {
  const isLink = attempt(() => lstatSync(path, { throwIfNoEntry: false }))?.isSymbolicLink();
  return isLink ? attempt(() => absolutePath(folderOf(path), readlinkSync(path))) : undefined;
}
