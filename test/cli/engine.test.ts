// The command on other engines, and its bytecode cache.
import { spawnSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { expect, test } from "vitest";
import { ELECTRON_FLAGS } from "../support/hosts";
import { OLVER, Project } from "../support/project";
import { PROVED } from "./samples";

/** A copy of the package, whose cache no other test uses. */
function installed() {
  const project = new Project({ "a.ts": PROVED });
  cpSync(dirname(OLVER), project.path("olver/dist"), { recursive: true });
  const folder = project.path("olver/.cache/bytecode");
  const check = (flags: string[] = [], env = {}) => {
    const options = { cwd: project.root, env: { ...process.env, ...env }, encoding: "utf8" } as const;
    const { stdout, stderr } = spawnSync(process.execPath, [...flags, "olver/dist/olver.js", "check", "a.ts"], options);
    expect(stdout, stderr).toContain("1 of 1 claim proved");
  };
  return { project, check, cached: () => readdirSync(folder).map((name) => `${folder}/${name}`) };
}

test("a damaged cache is replaced, and a sound one is kept", () => {
  const { check, cached } = installed();
  check();
  const [file] = cached();
  const sound = readFileSync(file);
  const damaged = [
    Buffer.from(sound).fill(0xff, 1000, sound.length >> 1),
    Buffer.from(sound).fill(0, sound.length >> 1),
    sound.subarray(0, sound.length >> 1),
    Buffer.alloc(0),
  ];
  for (const bytes of damaged) {
    writeFileSync(file, bytes);
    check();
    expect(readFileSync(file).equals(bytes)).toBe(false);
  }
  const { ino, mtimeMs } = statSync(file);
  check();
  expect(statSync(file)).toMatchObject({ ino, mtimeMs });
});

test("Electron runs the command, and does not share Node's bytecode", () => {
  const { check, cached } = installed();
  check();
  const { length } = cached();
  check(ELECTRON_FLAGS, { ELECTRON_RUN_AS_NODE: "1" });
  expect([length, cached().length]).toEqual([3, 6]);
});

test("old engines' files do not pile up, and a cache that cannot be written is done without", () => {
  const { project, check, cached } = installed();
  project.write(Object.fromEntries(Array.from({ length: 30 }, (_, index) => [`olver/.cache/bytecode/${index}`, ""])));
  check();
  expect(cached()).toHaveLength(24);
  project.write({ "olver/.cache": null }).write({ "olver/.cache": "a file" });
  check();
});
