// VS Code's server build, from npm. It is kept outside the project, so that it is downloaded once a machine.
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

const CODE_SERVER = "4.139.1";
/** That release needs a newer Node than Olver does, so it gets its own. */
const NODE_MAJOR = 24;

export interface VsCodeInstallation {
  node: string;
  entry: string;
}

export function installVsCode(): VsCodeInstallation {
  const cache = process.env.XDG_CACHE_HOME ?? path.join(os.homedir(), ".cache");
  const home = path.join(cache, "olver", `code-server-${CODE_SERVER}`);
  const codeServer = path.join(home, "node_modules", "code-server");
  const nodeHome = path.join(cache, "olver", `node-${NODE_MAJOR}`);
  const finished = path.join(home, "installed");

  if (!fs.existsSync(finished)) {
    console.log(`Installing code-server ${CODE_SERVER} (800 MB) in ${home}`);
    fs.rmSync(home, { recursive: true, force: true });
    fs.mkdirSync(home, { recursive: true });
    fs.writeFileSync(path.join(home, "package.json"), '{ "private": true }\n');
    npmInstall(home, "--save-exact", `code-server@${CODE_SERVER}`);

    // Its install script would also compile native modules, which the tests do not use.
    const workbench = path.join(codeServer, "lib", "vscode");
    npmInstall(workbench);
    npmInstall(path.join(workbench, "extensions"));
    fs.symlinkSync("node_modules", path.join(workbench, "node_modules.asar"));
    fs.writeFileSync(finished, "");
  }
  return { node: installNode(nodeHome), entry: path.join(codeServer, "out", "node", "entry.js") };
}

/** The running Node if it will do, or else conda-forge's build. Without `micromamba`, a repackaged one from npm. */
function installNode(home: string): string {
  if (process.versions.node.startsWith(`${NODE_MAJOR}.`)) return process.execPath;
  const npmPackage = `node-${process.platform === "darwin" ? "bin-darwin" : process.platform}-${process.arch}`;
  const hasMicromamba = spawnSync("micromamba", ["--version"]).status === 0;
  const node = path.join(home, ...(hasMicromamba ? [] : ["node_modules", npmPackage]), "bin", "node");
  if (spawnSync(node, ["--version"]).status === 0) return node;

  fs.rmSync(home, { recursive: true, force: true });
  if (hasMicromamba) {
    const source = ["--override-channels", "--channel", "conda-forge", `nodejs=${NODE_MAJOR}`];
    execFileSync("micromamba", ["create", "--yes", "--quiet", "--prefix", home, ...source], { stdio: "inherit" });
  } else {
    fs.mkdirSync(home, { recursive: true });
    fs.writeFileSync(path.join(home, "package.json"), '{ "private": true }\n');
    npmInstall(home, `${npmPackage}@${NODE_MAJOR}`);
  }
  return node;
}

function npmInstall(cwd: string, ...args: string[]): void {
  const flags = ["--omit=dev", "--ignore-scripts", "--no-audit", "--no-fund", "--fetch-retries=5", "--loglevel=error"];
  // Under `npm run`, this variable would send the install into the project.
  const env = { ...process.env, npm_config_local_prefix: undefined };
  execFileSync("npm", ["install", ...flags, ...args], { cwd, env, stdio: "inherit" });
}
