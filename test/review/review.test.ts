import { readdirSync, readFileSync, statSync } from "node:fs";
import MarkdownIt from "markdown-it";
import { describe, expect, test } from "vitest";
import { Project } from "../support/project";
import { fn, PRE } from "./functions";

const review = (before, after) => new Project(before).commit().write(after).json("review", "HEAD");
const kindsOf = (changes, name) => [
  ...new Set(changes.filter((change) => change.function === name).map(({ kind }) => kind)),
];

test("reports each kind of change", () => {
  const [once, thrice] = ["x / 3", "x / 3 / 7 * 21 / 3"];
  const versions = {
    same: [fn("same", once, PRE, "@rp 2u"), fn("same", "x/3 /* reworded */", "@pre x in [1,2]", "@rp return <= 2 * u")],
    worse: [fn("worse", once, PRE), fn("worse", thrice, PRE)],
    better: [fn("better", thrice, PRE), fn("better", once, PRE)],
    added: [fn("added", once), fn("added", once, PRE, "@rp 2u")],
    removed: [fn("removed", once, PRE, "@rp 2u"), fn("removed", once)],
    deleted: [fn("deleted", "x * x * 11", PRE, "@rp 2u"), ""],
    loosened: [fn("loosened", thrice, PRE, "@rp 4u"), fn("loosened", thrice, PRE, "@rp 4000u")],
    tightened: [fn("tightened", once, PRE, "@rp 4u"), fn("tightened", once, PRE, "@rp 2u")],
    broken: [fn("broken", once, PRE, "@rp u"), fn("broken", "(x + 1e9 - 1e9) / 3", PRE, "@rp u")],
    narrowed: [fn("narrowed", "x * 2", PRE), fn("narrowed", "x * 2", "@pre x in [1, 1.5]")],
    assuming: [fn("assuming", "x * 2", PRE), fn("assuming", "x * 2", PRE, "@assume x > 1")],
    ignoring: [
      fn("ignoring", "Math.sqrt(x - 1.5)", PRE),
      fn("ignoring", "Math.sqrt(x - 1.5)", PRE, "olver-ignore domain -- fine"),
    ],
  };
  const side = (index: number) => ({
    "a.ts": Object.values(versions)
      .map((pair) => pair[index])
      .join("\n"),
  });
  const { status, version, changes } = review(side(0), side(1));

  expect({ status, version }).toEqual({ status: 1, version: 1 });
  expect(Object.fromEntries(Object.keys(versions).map((name) => [name, kindsOf(changes, name)]))).toEqual({
    same: [],
    worse: ["bound-worse"],
    better: ["bound-better"],
    added: ["claim-added"],
    removed: ["claim-removed"],
    deleted: ["claim-removed"],
    loosened: ["claim-loosened"],
    tightened: ["claim-tightened"],
    broken: ["claim-broken", "bound-worse"],
    narrowed: ["precondition-changed"],
    assuming: ["assumption-added"],
    ignoring: ["ignore-added"],
  });
  const of = (name) => changes.find((change) => change.function === name);
  expect(of("loosened")).toMatchObject({
    path: "a.ts",
    before: "rp return <= 4u",
    after: "rp return <= 4000u",
    ratio: 1000,
  });
  expect(of("worse").ratio * of("better").ratio).toBeCloseTo(1, 10);
  expect(of("broken")).toMatchObject({
    before: "proved",
    after: "refuted",
    message: expect.stringContaining("broken("),
  });
  expect(of("narrowed")).toMatchObject({ before: "x in [1, 2]", after: "x in [1, 1.5]" });
});

test("follows renamed files, and moved and renamed functions", () => {
  const [f, g, h] = [
    fn("f", "x / 3", PRE, "@rp 2u"),
    fn("g", "Math.sqrt(x) + x / 7", PRE, "@rp 9u"),
    fn("h", "x * x", PRE, "@rp 2u"),
  ];
  const { status, changes } = review(
    { "old name.ts": f, "b.ts": g + h },
    { "old name.ts": null, "src/né.ts": f, "b.ts": h.replace("h(", "square("), "c.ts": g.replace("9u", "10u") },
  );
  expect(status).toBe(0);
  expect(changes).toMatchObject([{ kind: "claim-loosened", path: "c.ts", function: "g", previous: { path: "b.ts" } }]);
});

test("shows a caller whose bound changed with a helper in another file", () => {
  const { changes } = review(
    {
      "tsconfig.json": '{ "compilerOptions": { "paths": { "#lib/*": ["./lib/*"] } } }',
      "a.ts": `import { step } from "#lib/step";\n${fn("caller", "step(x) * 2", PRE)}`,
      "lib/step.ts": fn("step", "x / 3"),
    },
    { "lib/step.ts": fn("step", "(x + 1000 - 1000) / 3") },
  );
  expect(kindsOf(changes, "caller")).toEqual(["bound-worse"]);
  expect(changes[0]).toMatchObject({ path: "a.ts", changedDependencies: ["lib/step.ts"] });
  expect(changes[0].ratio).toBeGreaterThan(50);
});

test("a file that no longer parses breaks its claims, and an excluded one removes them", () => {
  const [f, g] = [fn("f", "x / 3", PRE, "@rp 2u"), fn("g", "x / 7", PRE, "@rp 2u")];
  const { status, changes } = review(
    { "a.ts": f, "b.ts": g },
    { "a.ts": f.replace("x / 3", "x / ("), "package.json": '{ "olver": { "exclude": ["b.ts"] } }' },
  );
  expect(status).toBe(1);
  expect([kindsOf(changes, "f"), kindsOf(changes, "g")]).toEqual([["claim-broken"], ["claim-removed"]]);
});

test("what a sparse checkout leaves out was not removed", () => {
  const project = new Project({
    "in/a.ts": fn("f", "x / 3", PRE, "@rp 2u"),
    "out/b.ts": fn("g", "x / 7", PRE, "@rp u"),
  });
  project.commit().git("sparse-checkout", "set", "in");
  const { changes } = project.write({ "in/a.ts": null }).json("review", "HEAD");
  expect(changes).toMatchObject([{ kind: "claim-removed", path: "in/a.ts" }]);
});

test("touches neither the working tree nor the repository, from any folder", () => {
  const project = new Project({ "src/a.ts": fn("f", "x / 3", PRE, "@rp 2u"), "docs/a.md": "" }).commit();
  project.write({ "src/a.ts": fn("f", "x / 3", PRE, "@rp 3u"), "docs/a.md": "" });
  const contents = () =>
    readdirSync(project.root, { recursive: true, encoding: "utf8" }).map((name) => {
      const stats = statSync(project.path(name));
      return [name, stats.mtimeMs, stats.isFile() && readFileSync(project.path(name), "latin1")];
    });
  const before = contents();
  const { stdout } = project.olver(["review", "main"], { cwd: "docs" });
  expect(stdout).toContain("| `f` in `src/a.ts:3` | `rp return <= 2u` | `rp return <= 3u` | 1.5× larger | proved |");
  expect(contents()).toEqual(before);
});

test("names and reasons come out as text", () => {
  const path = "a|`b`<img src=x>\n::error::[c](d).ts";
  const reason = "<script>alert(1)</script> **b** [c](http://d.example) | @everyone ##[error]e ::warning::f";
  const project = new Project()
    .commit()
    .write({ [path]: fn("_f_", "Math.sqrt(x - 1.5)", PRE, `olver-ignore domain -- ${reason}`) });
  const { stdout } = project.olver(["review", "HEAD"]);
  expect(stdout).not.toMatch(/^\s*::|##\[/m);

  const markdown = new MarkdownIt({ html: true, linkify: true });
  const { escapeHtml } = markdown.utils;
  const cells = [...markdown.render(stdout).matchAll(/<td>(.*)<\/td>/g)].map(([, cell]) => cell);
  expect(cells).toEqual([
    `<code>_f_</code> in <code>${escapeHtml(path.replace("\n", " "))}:3</code>`,
    "<code>domain</code>",
    escapeHtml(reason),
  ]);
});

describe("a wrong call gets one clear line", () => {
  const expectFailure = ({ status, stdout, stderr }, cause: string) => {
    expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
    expect(stderr).toMatch(/^olver: [^\n]+\n$/);
    expect(stderr).toContain(cause);
  };

  test("with no repository, or no git", () => {
    expectFailure(new Project().olver(["review", "main"]), "not in a git repository");
    const project = new Project().commit();
    expectFailure(project.olver(["review", "main"], { env: { PATH: project.root } }), "no `git` command");
  });

  test.each(["nowhere", "HEAD~5", "HEAD^{tree}", "--output=x", "HEAD..HEAD"])("with the revision %s", (revision) => {
    expectFailure(new Project().commit().olver(["review", "--", revision]), `unknown revision '${revision}'`);
  });

  test("in a shallow clone that lacks the revision", () => {
    const origin = new Project().commit().commit();
    const clone = new Project();
    clone.git("clone", "-q", "--depth=1", `file://${origin.root}`, ".");
    expectFailure(clone.olver(["review", "HEAD~1"]), "shallow clone");
    expect(clone.olver(["review", "HEAD"]).stdout).toContain("Nothing was compared");
  });
});
