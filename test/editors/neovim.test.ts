import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";

const SOURCE = `// @pre a in [1, 2]
// @pre b in [0, 2]
export function ratio(a: number, b: number): number {
  return a / b;
}
`;

test("Neovim shows a diagnostic, drops it after an edit, and shows a hover", () => {
  const home = fs.mkdtempSync(path.join(os.tmpdir(), "olver-neovim-"));
  onTestFinished(() => fs.rmSync(home, { recursive: true, force: true }));
  const file = path.join(home, "ratio.ts");
  fs.writeFileSync(file, SOURCE);

  const output = execFileSync("nvim", ["--clean", "--headless", "-n", file, "-c", "luafile test/editors/neovim.lua"], {
    env: {
      PATH: process.env.PATH,
      HOME: home,
      OLVER_NODE: process.execPath,
      OLVER_COMMAND: path.resolve("dist/olver.js"),
    },
    encoding: "utf8",
    timeout: 280_000,
  });
  expect(JSON.parse(output)).toEqual({
    diagnostics: [{ code: "nonzero", line: 4, source: "olver" }],
    hover: expect.stringMatching(/rp ≤ 1?u .*correct digits/),
  });
});
