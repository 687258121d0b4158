// VS Code's server build, from npm. It is kept outside the project, so that it is downloaded once a machine.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

const CODE_SERVER = "4.139.1";
/** That release needs a newer Node than Olver does, so it gets its own. */
const NODE = "24.21.0";
const NODE_PACKAGE = `node-${process.platform === "darwin" ? "bin-darwin" : process.platform}-${process.arch}`;

export interface VsCodeInstallation {
  node: string;
  entry: string;
}

export function installVsCode(): VsCodeInstallation {
  const cache = process.env.XDG_CACHE_HOME ?? path.join(os.homedir(), ".cache");
  const home = path.join(cache, "olver", `code-server-${CODE_SERVER}`);
  const codeServer = path.join(home, "node_modules", "code-server");
  const finished = path.join(home, "installed");

  if (!fs.existsSync(finished)) {
    console.log(`Installing code-server ${CODE_SERVER} (800 MB) in ${home}`);
    fs.rmSync(home, { recursive: true, force: true });
    fs.mkdirSync(home, { recursive: true });
    fs.writeFileSync(path.join(home, "package.json"), '{ "private": true }\n');
    npmInstall(home, "--save-exact", `code-server@${CODE_SERVER}`, `${NODE_PACKAGE}@${NODE}`);

    // Its install script would also compile native modules, which the tests do not use.
    const workbench = path.join(codeServer, "lib", "vscode");
    npmInstall(workbench);
    npmInstall(path.join(workbench, "extensions"));
    fs.symlinkSync("node_modules", path.join(workbench, "node_modules.asar"));
    fs.writeFileSync(finished, "");
  }
  return {
    node: path.join(home, "node_modules", NODE_PACKAGE, "bin", "node"),
    entry: path.join(codeServer, "out", "node", "entry.js"),
  };
}

function npmInstall(cwd: string, ...args: string[]): void {
  const flags = ["--omit=dev", "--ignore-scripts", "--no-audit", "--no-fund", "--fetch-retries=5", "--loglevel=error"];
  // Under `npm run`, this variable would send the install into the project.
  const env = { ...process.env, npm_config_local_prefix: undefined };
  execFileSync("npm", ["install", ...flags, ...args], { cwd, env, stdio: "inherit" });
}
