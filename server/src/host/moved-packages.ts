// Packages are installed for the working tree. These are the ones that a commit had somewhere else.
import type { ReadProblem } from "../frontend/base/host";
import { baseName, folderOf, joinPath } from "../text/paths";
import type { CommitTree } from "./commit-tree";
import { entriesOf, git } from "./git";
import { attempt, nodeHost } from "./node-host";

export interface MovedPackage {
  name: string;
  /** Its folder in the commit. */
  before: string;
  /** Its folder in the working tree, unless no package there has its name. */
  after?: string;
}

export function movedPackages(root: string, tree: CommitTree): MovedPackage[] {
  const manifests = tree.paths("file").filter((path) => baseName(path) === "package.json");
  tree.load(manifests);
  const namesBefore = new Map(manifests.map((path) => [path, nameIn(tree.textOf(path))]));
  const nameNow = (manifest: string): string | undefined => nameIn(nodeHost.readFile(manifest));
  const displaced = [...namesBefore].filter(([path, name]) => name !== undefined && name !== nameNow(path));
  if (displaced.length === 0) return [];

  const listed = git(root, ["ls-files", "-z", "--cached", "--others", "--exclude-standard", ":(glob)**/package.json"]);
  const current = entriesOf(listed)
    .filter((entry) => !`/${entry}`.includes("/node_modules/"))
    .map((entry) => joinPath(root, entry))
    .map((path) => ({ path, name: nameNow(path) }));
  return displaced.flatMap(([manifest, name]): MovedPackage[] => {
    const namesakes = current.filter((other) => other.name === name);
    const arrived = namesakes.find(({ path }) => namesBefore.get(path) !== name);
    if (namesakes.length > 0 && !arrived) return [];
    return [{ name: name!, before: folderOf(manifest), after: arrived && folderOf(arrived.path) }];
  });
}

function nameIn(manifest: string | ReadProblem | undefined): string | undefined {
  if (typeof manifest !== "string") return undefined;
  const name = attempt(() => (JSON.parse(manifest) as { name?: unknown }).name);
  return typeof name === "string" ? name : undefined;
}
