// From the base that a user names to a commit.
import { askGit, git } from "./git";
import { absolutePath } from "./node-host";
import { UsageError } from "./usage-error";

export interface Revision {
  /** The top folder of the working tree. */
  root: string;
  commit: string;
}

interface Base extends Revision {
  /** Whether the working tree descends from the commit. If not, what the base gained since looks like its doing. */
  ancestor: boolean;
}

const DEEPEN = "run `git fetch --unshallow`, or check out with `fetch-depth: 0`";

/** `name` is a revision, or `A...HEAD` or `A...` for the merge base of `A` and `HEAD`. */
export function resolveBase(name: string, cwd: string): Base {
  const root = topFolder(cwd);
  const commit = commitOf(root, name);
  if (commit) return { root, commit, ancestor: !commitOf(root, "HEAD") || mergeBase(root, commit) === commit };

  const range = /^(.*?)\.\.\.(.*)$/s.exec(name);
  if (!range) throw unknownRevision(root, name, "");
  const [left, right] = [range[1] || "HEAD", range[2] || "HEAD"];
  const [other, head] = [commitOf(root, left), commitOf(root, right)];
  if (!other) throw unknownRevision(root, left, "...HEAD");
  if (!head) throw unknownRevision(root, right, "");
  if (head !== commitOf(root, "HEAD")) {
    throw new UsageError(`review compares the working tree: check out '${right}', then review '${left}...HEAD'`);
  }
  const common = mergeBase(root, other);
  if (common) return { root, commit: common, ancestor: true };
  const why = isShallow(root) ? ` in this shallow clone: ${DEEPEN}` : ": their histories are unrelated";
  throw new UsageError(`'${left}' and HEAD have no merge base${why}`);
}

function topFolder(cwd: string): string {
  const top = git(cwd, ["rev-parse", "--show-toplevel"]);
  if (!top.installed) throw new UsageError("review needs git, and no `git` command was found");
  if (top.ok) return absolutePath(top.output.toString().replace(/\r?\n$/, ""));
  const outside = top.complaint.startsWith("not a git repository");
  throw new UsageError(outside ? `${cwd} is not in a git repository, which review needs` : `git: ${top.complaint}`);
}

function commitOf(root: string, name: string): string | undefined {
  const commit = name.startsWith("-") ? "" : askGit(root, "rev-parse", "--verify", "--quiet", `${name}^{commit}`);
  return /^[0-9a-f]{40,}$/.test(commit) ? commit : undefined;
}

/** In the middle of a merge, the working tree descends from both of its sides. */
function mergeBase(root: string, commit: string): string {
  return askGit(root, "merge-base", commit, "HEAD", ...(commitOf(root, "MERGE_HEAD") ? ["MERGE_HEAD"] : []));
}

function isShallow(root: string): boolean {
  return askGit(root, "rev-parse", "--is-shallow-repository") === "true";
}

function unknownRevision(root: string, name: string, suffix: string): UsageError {
  const twoDots = /^(.+?)\.\.(?:HEAD)?$/s.exec(name)?.[1];
  const meant = commitOf(root, `refs/remotes/origin/${name}`)
    ? `origin/${name}${suffix}`
    : twoDots && commitOf(root, twoDots) && `${twoDots}...HEAD`;
  if (!meant && isShallow(root)) return new UsageError(`revision '${name}' is not in this shallow clone: ${DEEPEN}`);
  const hint = meant ? `; did you mean '${meant}'?` : "";
  return new UsageError(`unknown revision '${name}': it names no commit in this repository${hint}`);
}
