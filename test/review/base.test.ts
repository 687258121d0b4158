// Which commit is compared, and what the report says of that.
import { expect, test } from "vitest";
import { Project } from "../support/project";
import { CLAIMING, fn, PRE } from "./functions";

/** Since the branch left main, main has gained a claim and the branch has loosened one. */
function diverged() {
  const project = new Project({ "a.ts": CLAIMING }).commit();
  const fork = project.git("rev-parse", "HEAD").trim();
  project.write({ "b.ts": fn("g", "x * x * 7", PRE, "@rp 3u") }).commit();
  project.git("checkout", "-q", "-b", "branch", fork);
  return { project: project.write({ "a.ts": CLAIMING.replace("2u", "3u") }).commit(), fork };
}

const kindsOf = ({ changes }) => changes.map(({ kind }) => kind);

test.each(["main...HEAD", "main...", "main...branch"])("%s compares with the merge base", (base) => {
  const { project, fork } = diverged();
  const review = project.json("review", base);
  expect(review).toMatchObject({ base, commit: fork, ancestor: true });
  expect(kindsOf(review)).toEqual(["claim-loosened"]);
  expect(project.olver(["review", base]).stdout).not.toContain("ancestor");
});

test("a plain base that is not an ancestor is compared as it is, with a caution", () => {
  const { project } = diverged();
  const review = project.json("review", "main");
  expect(review.ancestor).toBe(false);
  expect(kindsOf(review)).toEqual(["claim-loosened", "claim-removed"]);
  expect(project.olver(["review", "main"]).stdout).toMatch(/`main` is not an ancestor.*`main\.\.\.HEAD`/);
  expect(project.olver(["review", "main", "-f", "json"]).stderr).toContain("'main' is not an ancestor");
  expect(project.olver(["review", "HEAD~1"]).stdout).not.toContain("ancestor");
});

test("in the middle of merging the base, what it brings is not the branch's", () => {
  const { project } = diverged();
  project.git("merge", "-q", "--no-commit", "main");
  expect(kindsOf(project.json("review", "main...HEAD"))).toEqual(["claim-loosened"]);
});

test("a range that cannot be reviewed gets its reason", () => {
  const { project } = diverged();
  const failure = (where: Project, base: string) => {
    const { status, stderr } = where.olver(["review", base]);
    return status === 2 && stderr;
  };
  expect(failure(project, "nowhere...HEAD")).toContain("unknown revision 'nowhere'");
  expect(failure(project, "main..HEAD")).toContain("did you mean 'main...HEAD'?");
  expect(failure(project, "branch...main")).toContain("check out 'main'");

  const clone = new Project();
  clone.git("clone", "-q", "--depth=1", "--no-single-branch", `file://${project.root}`, ".");
  expect(failure(clone, "main...HEAD")).toContain("did you mean 'origin/main...HEAD'?");
  expect(failure(clone, "origin/main...HEAD")).toContain("no merge base in this shallow clone");
  project.git("checkout", "-q", "--orphan", "alone");
  expect(failure(project.commit(), "main...")).toContain("unrelated");
});

test("the report says what was compared", () => {
  const project = new Project({ "a.ts": fn("f", "x / 3") }).commit().write({ "a.ts": fn("f", "x / 3 /* same */") });
  const report = (...flags: string[]) => project.olver(["review", "HEAD", ...flags]).stdout;
  expect(report()).toMatch(/Nothing was compared: neither side has an annotated function\. `--all`/);
  expect(report()).not.toContain("changed");
  expect(report("--all")).toMatch(/No bound.*changed\.\n\nCompared 1 function with 0 claims in 1 file\.\n$/);

  project.write({ "b.ts": CLAIMING.replace("f(", "g(") });
  expect(report()).toContain("Compared 1 annotated function with 1 claim in 1 file, against 0 annotated functions");
  expect(project.json("review", "HEAD").compared).toEqual({
    all: false,
    before: { files: 0, functions: 0, claims: 0 },
    after: { files: 1, functions: 1, claims: 1 },
  });
});
