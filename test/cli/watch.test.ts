import { expect, test, vi } from "vitest";
import { Project } from "../support/project";
import { PROVED } from "./samples";

test("--watch follows edits to a helper, new folders, deletions and broken settings", async () => {
  const project = new Project({
    "src/a.ts": `import { step } from "../lib/step";\n${PROVED.replace("(x + 1)", "step(x)")}`,
    "lib/step.ts": "export const step = (x: number) => x + 1;\n",
  });
  const child = project.start(["check", "--watch", "src"]);
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));
  const after = async (files, expected: string) => {
    output = "";
    project.write(files);
    await vi.waitFor(() => expect(output).toContain(expected), 60_000);
    await vi.waitFor(() => expect(output).toContain("Watching for changes"), 60_000);
  };

  await after({}, "1 of 1 claim proved");
  await after({ "lib/step.ts": "export const step = (x: number) => x + 1e10 - 1e10;\n" }, "0 of 1 claim proved");
  await after({ "src/new/b.ts": PROVED }, "1 of 2 claims proved");
  await after({ "package.json": '{ "olver": { "strict": 1 } }' }, "must be true or false");
  await after({ "package.json": "{}", "src/a.ts": null }, "1 of 1 claim proved");
});
