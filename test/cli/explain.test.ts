import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Project } from "../support/project";
import { PROVED } from "./samples";

test("explains the value that a line computes, rule by rule", () => {
  const { status, stdout } = new Project({ "a.ts": PROVED }).olver(["explain", "a.ts:4"]);
  expect(status).toBe(0);
  expect(stdout).toMatch(/^a\.ts:4:\d+, in ratio\n/);
  expect(stdout).toMatch(/Where the error comes from\n +\d+% █/);
  expect(stdout).toMatch(/Derivation\n {2}\(x \+ 1\) \/ y .*\n.*rounding[^]*├─ \(?x \+ 1[^]*└─ y/);
});

test("a column picks one expression", () => {
  const { stdout } = new Project({ "a.ts": PROVED }).olver(["explain", "a.ts:4:13"]);
  expect(stdout).toMatch(/Derivation\n {2}\(?x \+ 1\)? {2}a\.ts/);
});

test("says when a line computes nothing", () => {
  const { status, stderr } = new Project({ "a.ts": `// Hello.\n\n\n${PROVED}` }).olver(["explain", "a.ts:2"]);
  expect(status).toBe(2);
  expect(stderr).toContain("no number is computed here");
});

test("--html writes one page, to a file or to standard output", () => {
  const project = new Project({ "a.ts": PROVED });
  const { stdout } = project.olver(["explain", "--html", "a.ts:4"]);
  expect(stdout).toMatch(/^<!doctype html>/);
  expect(project.olver(["explain", "a.ts:4", "--html", "page.html"]).status).toBe(0);
  expect(readFileSync(project.path("page.html"), "utf8")).toBe(stdout);
});
