import { ancestorsOf, folderOf, isWithin, joinPath } from "../text/paths";
import { askGit, entriesOf, git } from "./git";
import { statOf } from "./node-host";

/** Tells the files that are missing from the working tree although nobody deleted them. */
export function leftOutOfCheckout(root: string): (path: string) => boolean {
  const marked = entriesOf(git(root, ["ls-files", "-t", "-z"])).filter((entry) => entry.startsWith("S "));
  const skipped = new Set(marked.map((entry) => joinPath(root, entry.slice(2))));
  // The index marks only today's files. The cone also tells of those that an older commit had.
  const inCone = skipped.size > 0 ? coneOf(root) : undefined;
  return (path) => (skipped.has(path) || inCone?.(path) === false) && !statOf(path);
}

/** A cone holds all that is below the folders that it lists, and the files directly in the folders above them. */
function coneOf(root: string): ((path: string) => boolean) | undefined {
  const isOn = (setting: string): boolean => askGit(root, "config", "--bool", setting) === "true";
  if (!isOn("core.sparseCheckout") || !isOn("core.sparseCheckoutCone")) return undefined;
  const names = askGit(root, "-c", "core.quotePath=false", "sparse-checkout", "list").split("\n").filter(Boolean);
  // Git quotes a name with unusual characters. The index must then do alone.
  if (names.some((name) => name.startsWith('"'))) return undefined;
  const listed = names.map((name) => joinPath(root, name));
  const above = new Set([root, ...listed.flatMap(ancestorsOf)]);
  return (path) => above.has(folderOf(path)) || listed.some((folder) => isWithin(folder, path));
}
