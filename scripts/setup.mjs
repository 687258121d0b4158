// Makes a fresh clone ready: installs the pinned packages where they are missing or stale, and builds.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

const readManifest = (path) => (existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : {});

const installed = Object.entries(readManifest("package.json").devDependencies).every(
  ([name, version]) => readManifest(`node_modules/${name}/package.json`).version === version,
);

// `npm ci` ends by building, through the prepare script.
if (installed) await import("./build.mjs");
else process.exitCode = spawnSync("npm ci --include=dev", { shell: true, stdio: "inherit" }).status ?? 1;
