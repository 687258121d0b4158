// Makes a fresh clone ready: installs the pinned packages where they are missing or stale, and builds.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

const readManifest = (path) => (existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : {});

const installed = Object.entries(readManifest("package.json").devDependencies).every(
  ([name, version]) => readManifest(`node_modules/${name}/package.json`).version === version,
);

// This file is also the prepare script, which `npm ci` must not start again. The other flags undo those of the npm
// that called it, as in `npm install --global` or `npm pack --dry-run`, whose standard output is left to it.
const INSTALL = "npm ci --ignore-scripts --include=dev --global=false --dry-run=false --no-audit --no-fund";

if (!installed && spawnSync(INSTALL, { shell: true, stdio: ["ignore", 2, 2] }).status !== 0) process.exit(1);
await import("./build.mjs");
