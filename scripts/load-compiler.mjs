// Stands in for ts-morph in the bundles, which use only its compiler and share one copy of that in dist/.
// Compiling that copy is most of a short run, so V8's bytecode is kept in the package's own folder, where only those
// who could change the code can change it.
import * as fs from "node:fs";
import { join } from "node:path";
import { cachedDataVersionTag } from "node:v8";
import { Script } from "node:vm";

const filename = join(__dirname, "compiler.js");
const cacheFolder = join(__dirname, "..", ".cache", "bytecode");

// V8 itself notices only another version, other flags or another length of source.
const { size, mtimeMs } = fs.statSync(filename);
const sourceStamp = `${size}-${mtimeMs}-`;
const engineStamp = [process.version, process.platform, process.arch, cachedDataVersionTag()].join("-");
const cachePath = join(cacheFolder, sourceStamp + engineStamp);

function readCache() {
  try {
    return fs.readFileSync(cachePath);
  } catch {
    return undefined;
  }
}

function writeCache(script) {
  const draft = `${cachePath}.${process.pid}-${Math.random()}`;
  try {
    fs.mkdirSync(cacheFolder, { recursive: true });
    fs.writeFileSync(draft, "");
  } catch {
    return; // A read-only installation only starts more slowly.
  }
  try {
    fs.writeFileSync(draft, script.createCachedData());
    fs.renameSync(draft, cachePath);
    const stale = fs.readdirSync(cacheFolder).filter((name) => !name.startsWith(sourceStamp));
    for (const name of stale) fs.rmSync(join(cacheFolder, name), { force: true });
  } catch {
    fs.rmSync(draft, { force: true });
  }
}

function load() {
  const cachedData = readCache();
  const script = new Script(fs.readFileSync(filename, "utf8"), { filename, cachedData });
  const compiler = { exports: {} };
  script.runInThisContext()(compiler, require, filename, __dirname);
  if (!cachedData || script.cachedDataRejected) writeCache(script);
  // The compiler exports through getters, which a copy spares every use.
  return { ...compiler.exports };
}

export const ts = load();
