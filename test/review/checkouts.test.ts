// Partial clones, sparse checkouts and hooks.
import { chmodSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { callerOf, EXACT } from "../support/helpers";
import { OLVER, Project } from "../support/project";
import { CLAIMING } from "./functions";

const twenty = (name: (index: number) => string, text: string) =>
  Object.fromEntries(Array.from({ length: 20 }, (_, index) => [name(index), `${text}// ${name(index)}\n`]));

test("a blobless clone fetches only what is read, in a few batches", () => {
  const version = (text: string) => ({
    ...twenty((index) => `src/plain${index}.ts`, text),
    ...twenty((index) => `src/image${index}.png`, text),
    ...twenty((index) => `src/vendor/v${index}.js`, text),
    ...twenty((index) => `other/o${index}.ts`, text),
    "package.json": `{ "olver": { "exclude": ["vendor/"] } }${text.slice(-2)}`,
  });
  const origin = new Project({ ...version("\n\n"), "src/a.ts": CLAIMING }).commit();
  origin.write({ ...version(" \n"), "src/a.ts": CLAIMING.replace("2u", "3u") }).commit();
  origin.git("config", "uploadpack.allowFilter", "true");
  const clone = new Project();
  clone.git("clone", "-q", "--filter=blob:none", "--sparse", `file://${origin.root}`, ".");
  clone.git("sparse-checkout", "set", "src");
  const missing = () => clone.git("rev-list", "--objects", "--missing=print", "HEAD").match(/^\?/gm).length;
  const before = missing();

  const trace = origin.path("trace");
  const { stdout } = clone.olver(["review", "HEAD~1"], { env: { GIT_TRACE: trace } });
  expect(stdout).toContain("1 claim loosened");
  expect(readFileSync(trace, "utf8").match(/built-in: git fetch /g)).toHaveLength(2);
  expect(before - missing()).toBe(22);
});

test("a blobless clone that cannot reach its origin says so", () => {
  const origin = new Project({ "a.ts": CLAIMING }).commit().write({ "a.ts": "" }).commit();
  origin.git("config", "uploadpack.allowFilter", "true");
  const clone = new Project();
  clone.git("clone", "-q", "--filter=blob:none", `file://${origin.root}`, ".");
  origin.write({ ".git": null });
  expect(clone.olver(["review", "HEAD~1"])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^olver: git cannot read commit [^\n]+\n$/),
  });
});

test("what a sparse checkout leaves out is on neither side", () => {
  const project = new Project({ "in/a.ts": callerOf("../out/h"), "out/h.ts": EXACT, "out/b.ts": CLAIMING }).commit();
  project.write({ "out/renamed.ts": { from: "out/b.ts" } }).commit();
  project.git("sparse-checkout", "set", "in");
  expect(project.json("review", "HEAD~1").changes).toEqual([]);
});

test.each(["", "cd src &&"])("from a hook in a linked worktree, paths and ignores are right (%s)", (prefix) => {
  const main = new Project({ ".gitignore": "/src/made.ts\n", "src/a.ts": CLAIMING }).commit();
  const linked = new Project();
  main.git("worktree", "add", "-q", "-b", "branch", linked.root);
  const olver = `"${process.execPath}" "${OLVER}"`;
  const [review, check] = ["review.json", "check.sarif"].map((name) => main.path(name));
  const commands = `${olver} review HEAD -f json > "${review}"; ${olver} check ${prefix ? "." : "src"} -f sarif > "${check}"`;
  main.write({ ".git/hooks/pre-commit": `#!/bin/sh\n${prefix} ${commands}\nexit 0\n` });
  chmodSync(main.path(".git/hooks/pre-commit"), 0o755);

  const broken = CLAIMING.replace("2u", "0");
  linked.write({ "src/a.ts": broken, "src/made.ts": broken }).git("commit", "-q", "-a", "-m", "Break");
  const [{ changes }, { runs }] = [review, check].map((path) => JSON.parse(readFileSync(path, "utf8")));
  expect(new Set(changes.map(({ path }) => path))).toEqual(new Set(["src/a.ts"]));
  expect(runs[0].results.map(({ locations }) => locations[0].physicalLocation.artifactLocation.uri)).toEqual([
    "src/a.ts",
  ]);
});

test("a work tree that only the environment ties to its repository is still reviewed", () => {
  const project = new Project({ "src/a.ts": CLAIMING }).commit();
  project.write({ "tree/src": { from: "src" }, store: { from: ".git" } });
  project.write({ "tree/src/a.ts": CLAIMING.replace("2u", "3u") });
  for (const [cwd, env] of [
    ["tree/src", { GIT_DIR: "../../store", GIT_WORK_TREE: ".." }],
    ["tree", { GIT_DIR: "../store" }],
  ] as const) {
    expect(project.olver(["review", "HEAD"], { cwd, env }).stdout).toContain("`src/a.ts:3` | `rp return <= 2u`");
  }
});
