// Windows paths, on any system.
import { win32 } from "node:path";
import { expect, test } from "vitest";
import { Projects } from "../../server/src/host/settings";
import { Workspace } from "../../server/src/service/workspace";
import { ancestorsOf, folderOf, joinPath, pathWithin } from "../../server/src/text/paths";
import { aliasTo, callerOf, EXACT } from "../support/helpers";
import { memoryHost } from "../support/memory-host";

const ROOTS = ["/", "C:/", "//machine/share", "//wsl$/Ubuntu", "//wsl.localhost/Ubuntu"];

test.each(ROOTS)("paths below %s agree with Node's own for Windows", (root) => {
  const same = (path: string) => win32.normalize(`${path}/`);
  const path = joinPath(root, "a/b.ts");
  expect(same(path)).toBe(same(win32.join(root, "a", "b.ts")));
  expect(ancestorsOf(path)).toEqual([path, joinPath(root, "a"), root]);
  for (const part of ancestorsOf(path)) expect(same(folderOf(part))).toBe(same(win32.dirname(part)));
  expect([root, joinPath(root, "a"), joinPath(root, "a/b")].map((folder) => pathWithin(folder, path))).toEqual([
    "a/b.ts",
    "b.ts",
    undefined,
  ]);
});

test.each(ROOTS)("a project at %s has its aliases and settings", (root) => {
  const at = (name: string) => joinPath(root, name);
  const host = memoryHost({
    [at("package.json")]: '{ "olver": { "mathUlps": 2, "exclude": ["vendor/"] } }',
    [at("tsconfig.json")]: aliasTo("./lib"),
    [at("lib/h.ts")]: EXACT,
    [at("src/main.ts")]: callerOf("#lib"),
  });
  const { functions } = new Workspace(host).analyse(at("src/main.ts"), { depth: "quick" });
  expect(functions[0].claims[0].verdict).toBe("proved");
  const project = new Projects(host).of(at("src/main.ts"));
  expect(project.settings.mathUlps).toBe(2);
  expect([at("vendor/a.ts"), at("src/a.ts")].map(project.excludes)).toEqual([true, false]);
});
