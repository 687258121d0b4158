import { spawnSync } from "node:child_process";

export interface GitResult {
  ok: boolean;
  /** Whether there is a `git` command at all. */
  installed: boolean;
  output: Buffer;
  /** The first line of its complaint. */
  complaint: string;
}

/** Runs a git command that only reads. */
export function git(folder: string, args: string[], input?: string): GitResult {
  // A repository's own configuration can name a monitor program, which git would run.
  const run = spawnSync("git", ["-c", "core.fsmonitor=false", "--no-optional-locks", ...args], {
    cwd: folder,
    input,
    maxBuffer: 2 ** 30,
    env: { ...process.env, LC_ALL: "C" },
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

/** The entries of a command's `-z` output. */
export function entriesOf({ output }: GitResult): string[] {
  return output.toString().split("\0").slice(0, -1);
}
