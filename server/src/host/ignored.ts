// What git ignores. In a repository git itself is asked, since it also knows of tracked files and global rules.
import ignore from "ignore";
import { ancestorsOf, joinPath, pathWithin } from "../text/paths";
import { entriesOf, git, isCheckout } from "./git";
import { nodeHost } from "./node-host";

export interface IgnoreRules {
  /** A folder's path ends in a slash. */
  ignores(path: string): boolean;
  /** The rules for a folder's entries, given their names. */
  enter(folder: string, names: string[]): IgnoreRules;
}

type Ignores = IgnoreRules["ignores"];

const NOTHING: Ignores = () => false;

/** The rules from `folder` down. A folder that the user names is searched even if git ignores it as a whole. */
export function ignoreRulesFrom(folder: string): IgnoreRules {
  const listed = git(folder, ["ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory"]);
  const entries = entriesOf(listed);
  if (!listed.ok) return byPatterns(patternsAbove(folder), folder);
  if (entries.includes("./")) return byPatterns(NOTHING, folder);
  const ignored = new Set(entries.map((entry) => joinPath(folder, entry)));
  const rules: IgnoreRules = {
    ignores: (path) => ignored.has(path),
    enter: (inner, names) => (inner !== folder && names.includes(".git") ? ignoreRulesFrom(inner) : rules),
  };
  return rules;
}

/** Outside a repository, as in an unpacked archive, the .gitignore files are read here. */
function byPatterns(ignores: Ignores, top: string): IgnoreRules {
  const rules: IgnoreRules = {
    ignores,
    enter(folder, names) {
      if (folder !== top && names.includes(".git")) return ignoreRulesFrom(folder).enter(folder, names);
      return names.includes(".gitignore") ? byPatterns(withPatternsOf(folder, ignores), top) : rules;
    },
  };
  return rules;
}

/** The rules of the folders above, less each file of them that would hide the whole of `folder`. */
function patternsAbove(folder: string): Ignores {
  const folders = ancestorsOf(folder);
  const top = folders.findIndex(isCheckout);
  const above = folders.slice(1, top < 0 ? undefined : top + 1);
  // Only a pattern for the folder, or for all that is in it, matches this name.
  const hidesAll = (outer: string): boolean => withPatternsOf(outer, NOTHING)(joinPath(folder, "*"));
  return above.reduceRight((ignores, outer) => (hidesAll(outer) ? ignores : withPatternsOf(outer, ignores)), NOTHING);
}

function withPatternsOf(folder: string, outer: Ignores): Ignores {
  const text = nodeHost.readFile(joinPath(folder, ".gitignore"));
  if (typeof text !== "string") return outer;
  const patterns = ignore({ ignorecase: false, allowRelativePaths: true }).add(text);
  return (path) => {
    const { ignored, unignored } = patterns.test(pathWithin(folder, path)!);
    return ignored || (!unignored && outer(path));
  };
}
