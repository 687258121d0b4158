// Stands in for ts-morph in the bundles, which all share one copy in dist/. Compiling that copy is most of a short
// run, so V8's bytecode is kept in the package's own folder, where only those who could change the code can change it.
const fs = require("node:fs");
const { join } = require("node:path");
const { cachedDataVersionTag } = require("node:v8");
const { Script } = require("node:vm");

const filename = join(__dirname, "ts-morph.js");
const cacheFolder = join(__dirname, "..", ".cache", "bytecode");

// V8 itself notices only another version, other flags or another length of source.
const { size, mtimeMs } = fs.statSync(filename);
const cacheName = [process.version, process.platform, process.arch, cachedDataVersionTag(), size, mtimeMs].join("-");
const cachePath = join(cacheFolder, cacheName);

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
  } catch {
    fs.rmSync(draft, { force: true });
  }
}

const cachedData = readCache();
const source = `(function (exports, require, module, __filename, __dirname) {${fs.readFileSync(filename, "utf8")}\n})`;
const script = new Script(source, { filename, cachedData });
script.runInThisContext()(module.exports, require, module, filename, __dirname);
if (!cachedData || script.cachedDataRejected) writeCache(script);
