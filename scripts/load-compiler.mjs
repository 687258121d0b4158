// Stands in for ts-morph in the bundles, which share one copy of it in dist/. All but its compiler is loaded on first use.
import * as fs from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";
import { loadCached } from "./load-cached.mjs";

// The compiler exports through getters, which a copy spares every use.
export const ts = { ...loadCached("compiler.js") };

export function Project(options) {
  const [path, rest] = [join(__dirname, "ts-morph.js"), { exports: {} }];
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- ts-morph is CommonJS, and is handed its `require`
  const requireOthers = (name) => (name === "./compiler.js" ? ts : require(name));
  const script = new Script(fs.readFileSync(path, "utf8"), { filename: path });
  script.runInThisContext()(rest, rest.exports, requireOthers, path, __dirname);
  return new rest.exports.Project(options);
}
