import { utimesSync } from "node:fs";
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { DiskMonitor } from "../../server/src/host/disk-monitor";
import { nodeHost } from "../../server/src/host/node-host";
import { observe } from "../../server/src/host/observations";
import { Workspace } from "../../server/src/service/workspace";
import { aliasTo, callerOf, EXACT, INEXACT, manifest } from "../support/helpers";
import { type Files, Project } from "../support/project";

const oneOf = <T>(...values: T[]) => fc.constantFrom(...values);
const folder = oneOf("a", "b", "c");
const CHANGES = fc.oneof(
  fc
    .tuple(folder, oneOf("h.ts", "h.js"), oneOf(EXACT, INEXACT, 'export * from "../b/h";', 'export * from "p";'))
    .map(([at, name, text]): Files => ({ [`${at}/${name}`]: name === "h.js" ? text.replace(": number", "") : text })),
  fc.tuple(folder, oneOf("h.ts", "h.js")).map(([at, main]): Files => ({ [`${at}/package.json`]: manifest("p", main) })),
  fc.tuple(folder, folder).map(([to, from]): Files => ({ [to]: { from } })),
  fc.tuple(folder, folder).map(([at, link]): Files => ({ [at]: { link } })),
  folder.map((to): Files => ({ "node_modules/p": { link: `../${to}` } })),
  folder.map((to): Files => ({ "base.json": aliasTo(`./${to}`) })),
  oneOf("a", "b", "c", "a/h.ts", "node_modules", "base.json").map((name): Files => ({ [name]: null })),
);

test("after any changes on disk, checking a file's dependencies brings its analysis up to date", () => {
  const verdicts = new Set<string>();
  const property = fc.property(oneOf("./a/h", "p", "#lib"), fc.array(CHANGES, { minLength: 12 }), (name, changes) => {
    const project = new Project({
      "tsconfig.json": '{ "extends": "./base.json" }',
      "base.json": aliasTo("./a"),
      ...{ "a/h.ts": EXACT, "b/h.ts": INEXACT, "c/h.ts": EXACT },
      ...{ "a/package.json": manifest("p"), "b/package.json": manifest("p"), "node_modules/p": { link: "../a" } },
      "main.ts": callerOf(name),
    });
    const main = project.path("main.ts");
    const disk = new DiskMonitor((paths) => paths.forEach((path) => workspace.fileChanged(path)));
    const workspace = new Workspace(disk.host);
    workspace.setDocument(main, callerOf(name));
    const analyse = (where: Workspace) => where.analyse(main, { depth: "quick" });
    for (const change of [{}, ...changes]) {
      try {
        project.write(change);
      } catch {
        // Such as moving a folder that is gone. Whatever was done of it is a change like any other.
      }
      let analysis = analyse(workspace);
      while (disk.check(workspace.dependencies(main))) analysis = analyse(workspace);
      expect(analysis).toEqual(analyse(new Workspace(nodeHost)));
      verdicts.add(analysis.functions[0].claims[0].verdict);
    }
  });
  fc.assert(property, { seed: 9, numRuns: 60 });
  expect(verdicts).toEqual(new Set(["proved", "unproved"]));
});

test("a file counts as changed by its contents, even once its times are trusted", () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const project = new Project({ "h.ts": EXACT });
  const path = project.path("h.ts");
  const disk = new DiskMonitor(() => undefined);
  const changedAfter = (files: Files) => {
    project.write(files);
    utimesSync(path, 1000, 1000);
    return disk.check([path]);
  };
  disk.host.readFile(path);
  for (let step = 0; step < 4; step++) {
    expect(step === 0 ? changedAfter({ "h.ts": EXACT }) : disk.check([path])).toBe(false);
    vi.advanceTimersByTime(1500);
  }
  expect(changedAfter({ "new.ts": INEXACT, "h.ts": { from: "new.ts" } })).toBe(true);
});

test("a file that two readers saw differently has changed, though it is now as the last one saw it", () => {
  const project = new Project({ "h.ts": EXACT });
  const path = project.path("h.ts");
  const onChange = vi.fn();
  const disk = new DiskMonitor(onChange);
  disk.host.readFile(path);
  project.write({ "h.ts": INEXACT });
  disk.note([observe("readFile", path)]);
  expect([disk.check([path]), disk.check([path])]).toEqual([true, false]);
  expect(onChange.mock.calls).toEqual([[[path]]]);
});
