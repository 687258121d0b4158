// What git ignores. In a repository git itself is asked, since it also knows of tracked files and global rules.
import { posix } from "node:path";
import ignore from "ignore";
import { entriesOf, git } from "./git";
import { nodeHost } from "./node-host";

export interface IgnoreRules {
  /** A folder's path ends in a slash. */
  ignores(path: string): boolean;
  /** The rules for a folder's entries, given their names. */
  enter(folder: string, names: string[]): IgnoreRules;
}

/** The rules from `folder` down. A folder that the user names is searched even if git ignores it as a whole. */
export function ignoreRulesFrom(folder: string): IgnoreRules {
  const listed = git(folder, ["ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory"]);
  const entries = entriesOf(listed);
  if (!listed.ok || entries.includes("./")) return byPatterns(() => false, folder);
  const ignored = new Set(entries.map((entry) => posix.join(folder, entry)));
  const rules: IgnoreRules = {
    ignores: (path) => ignored.has(path),
    enter: (inner, names) => (inner !== folder && names.includes(".git") ? ignoreRulesFrom(inner) : rules),
  };
  return rules;
}

/** Outside a repository, as in an unpacked archive, the .gitignore files are read here. */
function byPatterns(ignores: (path: string) => boolean, top: string): IgnoreRules {
  const rules: IgnoreRules = {
    ignores,
    enter(folder, names) {
      if (folder !== top && names.includes(".git")) return ignoreRulesFrom(folder).enter(folder, names);
      const text = names.includes(".gitignore") && nodeHost.readFile(posix.join(folder, ".gitignore"));
      if (typeof text !== "string") return rules;
      const patterns = ignore({ ignorecase: false, allowRelativePaths: true }).add(text);
      const prefixLength = posix.join(folder, "/").length;
      return byPatterns((path) => {
        const { ignored, unignored } = patterns.test(path.slice(prefixLength));
        return ignored || (!unignored && ignores(path));
      }, top);
    },
  };
  return rules;
}
