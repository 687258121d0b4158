// A temporary folder of files, and the built `olver` command run in it.
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, renameSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { onTestFinished } from "vitest";

export const OLVER = resolve(import.meta.dirname, "../../dist/olver.js");

/** Whatever would change the output, or point git elsewhere, is taken out of the environment. */
export const ENVIRONMENT = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(GIT|(NO|FORCE)_COLOR)/.test(name))),
  GIT_CONFIG_GLOBAL: "/dev/null",
  GIT_CONFIG_NOSYSTEM: "1",
};

/** `null` deletes a file or a folder, `link` makes a symbolic link, and `from` moves. */
export type Files = Record<string, string | Uint8Array | null | { link: string } | { from: string }>;

export function writeFiles(root: string, files: Files) {
  for (const [name, content] of Object.entries(files)) {
    const path = join(root, name);
    mkdirSync(dirname(path), { recursive: true });
    if (content === null) rmSync(path, { recursive: true });
    else if (typeof content === "string" || content instanceof Uint8Array) writeFileSync(path, content);
    else {
      rmSync(path, { recursive: true, force: true });
      if ("link" in content) symlinkSync(content.link, path);
      else renameSync(join(root, content.from), path);
    }
  }
}

export class Project {
  readonly root = realpathSync(mkdtempSync(join(tmpdir(), "olver-")));

  /** Make it inside a test: it is removed when the test ends. */
  constructor(files: Files = {}) {
    onTestFinished(() => rmSync(this.root, { recursive: true, force: true }));
    this.write(files);
  }

  path(name: string) {
    return join(this.root, name);
  }

  write(files: Files) {
    writeFiles(this.root, files);
    return this;
  }

  git(...args: string[]) {
    const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.com"];
    return execFileSync("git", [...identity, ...args], { cwd: this.root, env: ENVIRONMENT, stdio: "pipe" }).toString();
  }

  commit() {
    this.git("init", "-q", "-b", "main");
    this.git("add", "-A");
    this.git("commit", "-q", "--allow-empty", "-m", "Commit");
    return this;
  }

  olver(args: string[], { cwd = ".", env = {}, nodeFlags = [] as string[] } = {}) {
    const options = { cwd: this.path(cwd), env: { ...ENVIRONMENT, ...env }, maxBuffer: 2 ** 28, timeout: 100_000 };
    const { status, stdout, stderr } = spawnSync(process.execPath, [...nodeFlags, OLVER, ...args], options);
    return { status, stdout: stdout.toString(), stderr: stderr.toString() };
  }

  json(...args: string[]) {
    const { status, stdout, stderr } = this.olver([...args, "--format", "json"]);
    if (status !== 0 && status !== 1) throw new Error(`olver ended with ${status}: ${stderr}`);
    return { status, ...JSON.parse(stdout) };
  }

  /** For a command that does not end by itself. */
  start(args: string[], env = {}) {
    const child = spawn(process.execPath, [OLVER, ...args], { cwd: this.root, env: { ...ENVIRONMENT, ...env } });
    onTestFinished(() => void child.kill());
    return child;
  }
}
