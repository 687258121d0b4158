// Finds the source files under the paths that a user names.
import { readdirSync, statSync, type Dirent, type Stats } from "node:fs";
import { isWithin, joinPath } from "../text/paths";
import { isSourcePath, SOURCE_EXTENSIONS } from "../text/source-files";
import { ignoreRulesFrom, type IgnoreRules } from "./ignored";
import { absolutePath, describeFileError, nodeHost, statOf } from "./node-host";
import { UsageError } from "./usage-error";

export interface Discovery {
  /** Sorted, and each once, however many names it has. */
  files: string[];
  /** Those of `files` that were named one by one. */
  named: Set<string>;
  /** Folders and files that had to be passed over, a sentence each. */
  warnings: string[];
}

const NEVER_SEARCHED = new Set(["node_modules", ".git"]);

/**
 * Throws a `UsageError` for a path that is missing, or is not a source file or folder. `onFolder` is told of each
 * folder before it is searched.
 */
export function discover(paths: readonly string[], cwd: string, onFolder?: (folder: string) => void): Discovery {
  const search = new Search(onFolder);
  const roots = paths.map((path) => ({ path: absolutePath(cwd, path), stats: statNamed(path, cwd) }));
  const named = roots.filter(({ stats }) => stats.isFile()).map(({ path }) => path);
  for (const path of named) search.addFile(path, nodeHost.realPath(path));
  for (const { path, stats } of roots) if (stats.isDirectory()) search.addRoot(path);
  search.followLinks();
  return { files: search.files.sort(), named: new Set(named), warnings: search.warnings };
}

export function statNamed(path: string, cwd: string): Stats {
  let stats: Stats;
  try {
    stats = statSync(absolutePath(cwd, path));
  } catch (error) {
    throw new UsageError(`${path}: ${describeFileError(error)}`);
  }
  if (stats.isDirectory() || (stats.isFile() && isSourcePath(path))) return stats;
  throw new UsageError(`${path}: not a folder or a source file (${SOURCE_EXTENSIONS.join(" ")})`);
}

class Search {
  readonly files: string[] = [];
  readonly warnings: string[] = [];
  private readonly realPathsSeen = new Set<string>();
  private readonly links: { path: string; realFolder: string }[] = [];

  constructor(private readonly onFolder?: (folder: string) => void) {}

  addFile(path: string, realPath: string): void {
    if (this.isNew(realPath)) this.files.push(path);
  }

  addRoot(folder: string): void {
    const realPath = nodeHost.realPath(folder);
    if (!this.realPathsSeen.has(realPath)) this.addFolder(folder, realPath, ignoreRulesFrom(folder));
  }

  /** Links come last, so that a file with several names is reported under its own. */
  followLinks(): void {
    for (const { path, realFolder } of this.links) {
      const stats = statOf(path);
      const target = nodeHost.realPath(path);
      const leadsUpward = isWithin(target, realFolder);
      if (stats?.isFile() && isSourcePath(path)) this.addFile(path, target);
      else if (stats?.isDirectory() && !leadsUpward) this.addRoot(path);
    }
  }

  private addFolder(folder: string, realFolder: string, outerRules: IgnoreRules): void {
    if (!this.isNew(realFolder)) return;
    this.onFolder?.(folder);
    const entries = this.entriesOf(folder);
    const names = entries.map(({ name }) => name);
    const rules = outerRules.enter(folder, names);
    for (const entry of entries) {
      const path = joinPath(folder, entry.name);
      if (NEVER_SEARCHED.has(entry.name)) continue;
      if (entry.isDirectory()) {
        if (!rules.ignores(`${path}/`)) this.addFolder(path, joinPath(realFolder, entry.name), rules);
      } else if (entry.isSymbolicLink()) {
        if (!rules.ignores(path)) this.links.push({ path, realFolder });
      } else if (entry.isFile() && isSourcePath(entry.name) && !rules.ignores(path)) {
        // Node puts U+FFFD for bytes that are not UTF-8, and that name then leads nowhere.
        const misnamed = entry.name.includes("\ufffd") && !statOf(path);
        if (misnamed) this.warnings.push(`${path} was not read: its name is not valid UTF-8`);
        else this.addFile(path, joinPath(realFolder, entry.name));
      }
    }
  }

  private entriesOf(folder: string): Dirent[] {
    try {
      return readdirSync(folder, { withFileTypes: true });
    } catch (error) {
      this.warnings.push(`${folder} was not searched: ${describeFileError(error)}`);
      return [];
    }
  }

  private isNew(realPath: string): boolean {
    return !this.realPathsSeen.has(realPath) && Boolean(this.realPathsSeen.add(realPath));
  }
}
