import { spawnSync } from "node:child_process";
import { dirname } from "node:path";
import { ancestorsOf, isWithin, joinPath } from "../text/paths";
import { absolutePath, nodeHost, statOf } from "./node-host";

export interface GitResult {
  ok: boolean;
  /** Whether there is a `git` command at all. */
  installed: boolean;
  output: Buffer;
  /** The first line of its complaint. */
  complaint: string;
}

/** The variables by which git tells a hook where its repository is. They override the folder that a command runs in. */
const LOCATION = /^GIT_(?:DIR|(?:IMPLICIT_)?WORK_TREE|COMMON_DIR|INDEX_FILE|PREFIX|OBJECT_DIRECTORY)$/;

/** Runs a git command that only reads, in the repository that holds `folder`. */
export function git(folder: string, args: string[], input?: string): GitResult {
  const place = absolutePath(folder);
  // A repository's own configuration can name a monitor program, which git would run.
  const run = spawnSync("git", ["-C", place, "-c", "core.fsmonitor=false", "--no-optional-locks", ...args], {
    // Windows looks for a program in the current folder first, so that must not be the user's.
    cwd: dirname(process.execPath),
    input,
    maxBuffer: 2 ** 30,
    env: { ...environmentFor(place), LC_ALL: "C" },
    windowsHide: true,
  });
  return {
    ok: run.status === 0,
    installed: (run.error as NodeJS.ErrnoException | undefined)?.code !== "ENOENT",
    output: run.stdout ?? Buffer.alloc(0),
    complaint: String(run.stderr ?? "")
      .split("\n")[0]
      .replace(/^(fatal|error): /, ""),
  };
}

/** A command's one line of output; empty if it fails. */
export function askGit(folder: string, ...args: string[]): string {
  const { ok, output } = git(folder, args);
  return ok ? output.toString().replace(/\r?\n$/, "") : "";
}

/** The entries of a command's `-z` output. */
export function entriesOf({ output }: GitResult): string[] {
  return output.toString().split("\0").slice(0, -1);
}

/** Whether `folder` is the top of a repository, a submodule or a linked worktree. */
export function isCheckout(folder: string): boolean {
  return statOf(joinPath(folder, ".git")) !== undefined;
}

/** Git finds the repository from the folder. The caller's variables count only for a work tree that needs them. */
function environmentFor(folder: string): NodeJS.ProcessEnv {
  const { GIT_DIR, GIT_WORK_TREE } = process.env;
  const neutral = Object.fromEntries(Object.entries(process.env).filter(([name]) => !LOCATION.test(name)));
  if (!GIT_DIR) return neutral;
  const checkout = ancestorsOf(folder).find(isCheckout);
  if (checkout && !GIT_WORK_TREE) return neutral;
  const top = nodeHost.realPath(absolutePath(GIT_WORK_TREE ?? "."));
  const inInnerCheckout = checkout !== undefined && checkout !== top && isWithin(top, checkout);
  if (inInnerCheckout || !isWithin(top, nodeHost.realPath(folder))) return neutral;
  return { ...neutral, GIT_DIR: absolutePath(GIT_DIR), GIT_WORK_TREE: top };
}
