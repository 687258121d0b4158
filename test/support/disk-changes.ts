// Ways in which a helper changes under its caller. Each starts from a proved claim, and ends in the verdict given.
import { aliasTo, EXACT, INEXACT, manifest } from "./helpers";
import type { Files } from "./project";

type Change = [name: string, specifier: string, before: Files, change: Files, verdict: "refuted" | "unproved"];

const ONE = { "lib/h.ts": EXACT };
const TWO = { "v1/h.ts": EXACT, "v2/h.ts": INEXACT };
const PACKAGES = { ...TWO, "v1/package.json": manifest("p"), "v2/package.json": manifest("p") };

export const DISK_CHANGES: Change[] = [
  ["it is written", "./lib/h", ONE, { "lib/h.ts": INEXACT }, "refuted"],
  ["its folder is renamed", "./lib/h", ONE, { old: { from: "lib" } }, "unproved"],
  ["its folder is deleted", "./lib/h", ONE, { lib: null }, "unproved"],
  ["its folder is replaced", "./v1/h", TWO, { v1: { from: "v2" } }, "refuted"],
  ["a file comes before it", "./lib", { "lib/index.ts": EXACT }, { "lib.ts": INEXACT }, "refuted"],
  ["a link is retargeted", "./lib/h", { ...TWO, lib: { link: "v1" } }, { lib: { link: "v2" } }, "refuted"],
  [
    "a package's link is retargeted",
    "p",
    { ...PACKAGES, "node_modules/p": { link: "../v1" } },
    { "node_modules/p": { link: "../v2" } },
    "refuted",
  ],
  [
    "a package is removed",
    "p",
    { "node_modules/p/package.json": manifest("p"), "node_modules/p/h.ts": EXACT },
    { node_modules: null },
    "unproved",
  ],
  [
    "a configuration that tsconfig.json extends changes",
    "#lib",
    { ...TWO, "tsconfig.json": '{ "extends": "./config/base" }', "config/base.json": aliasTo("../v1") },
    { "config/base.json": aliasTo("../v2") },
    "refuted",
  ],
  [
    "an installed configuration changes",
    "#lib",
    { ...TWO, "tsconfig.json": '{ "extends": "c/base.json" }', "node_modules/c/base.json": aliasTo("../../v1") },
    { "node_modules/c/base.json": aliasTo("../../v2") },
    "refuted",
  ],
];
