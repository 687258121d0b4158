import { readFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { DISK_CHANGES } from "../support/disk-changes";
import { callerOf, EXACT, INEXACT } from "../support/helpers";
import { type Files, Project } from "../support/project";
import { PROVED } from "./samples";

/** Starts `--watch`. The result writes files, and waits for a report that holds `expected`. */
function watching(project: Project, paths: string[], env = {}) {
  const child = project.start(["check", "--watch", ...paths], env);
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));
  return async (files: Files, expected: string) => {
    output = "";
    project.write(files);
    await vi.waitFor(() => expect(output).toContain(expected), 60_000);
    await vi.waitFor(() => expect(output).toContain("Watching for changes"), 60_000);
    return output;
  };
}

test("--watch follows edits to a helper, new folders, deletions, ignores and broken settings", async () => {
  const project = new Project({
    "src/a.ts": `import { step } from "../lib/step";\n${PROVED.replace("(x + 1)", "step(x)")}`,
    "lib/step.ts": "export const step = (x: number) => x + 1;\n",
  });
  const after = watching(project, ["src"]);
  await after({}, "1 of 1 claim proved");
  await after({ "lib/step.ts": "export const step = (x: number) => x + 1e10 - 1e10;\n" }, "0 of 1 claim proved");
  await after({ "src/new/b.ts": PROVED }, "1 of 2 claims proved");
  await after({ ".gitignore": "new/" }, "0 of 1 claim proved");
  await after({ ".gitignore": "" }, "1 of 2 claims proved");
  await after({ "package.json": '{ "olver": { "strict": 1 } }' }, "must be true or false");
  await after({ "package.json": "{}", "src/a.ts": null }, "1 of 1 claim proved");
  await after({ gone: { from: "src" } }, "src: no such file");
  await after({ src: { from: "gone" } }, "1 of 1 claim proved");
});

test.each(DISK_CHANGES)("--watch sees a helper change, as %s", async (_, specifier, before, change, verdict) => {
  const after = watching(new Project({ ...before, "main.ts": callerOf(specifier) }), ["main.ts"]);
  await after({}, "1 of 1 claim proved");
  expect(await after(change, "0 of 1 claim proved")).toContain(verdict);
});

const LOG_QUESTIONS = `const { appendFileSync } = require("node:fs");
const emit = process.emit;
process.emit = function (event, message) {
  if (event === "message") appendFileSync("asked.log", message.path.split("/").pop() + " ");
  return emit.apply(this, arguments);
};`;

test("--watch analyses only the files that a change reaches", async () => {
  const project = new Project({ "a.ts": callerOf("./h"), "b.ts": PROVED, "h.ts": EXACT, "log.cjs": LOG_QUESTIONS });
  const after = watching(project, [], { NODE_OPTIONS: "--require ./log.cjs" });
  const askedAfter = async (files: Files, expected: string) => {
    await after({ "asked.log": "", ...files }, expected);
    return readFileSync(project.path("asked.log"), "utf8").trim();
  };
  expect(await askedAfter({}, "2 of 2 claims proved")).toBe("a.ts b.ts");
  expect(await askedAfter({ "h.ts": INEXACT }, "1 of 2 claims proved")).toBe("a.ts");
  expect(await askedAfter({ "new/c.ts": PROVED }, "2 of 3 claims proved")).toBe("c.ts");
  expect(await askedAfter({ "b.ts": null }, "1 of 2 claims proved")).toBe("");
  expect(await askedAfter({ "package.json": '{ "olver": { "mathUlps": 2 } }' }, "1 of 2")).toBe("a.ts c.ts");
});
