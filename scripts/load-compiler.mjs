// Stands in for ts-morph in the bundles, which share one copy of it in dist/. All but its compiler is loaded on first use.
// Compiling the compiler is most of a short run, so V8's bytecode is kept in the package's own folder, where only those
// who could change the code can change it.
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { join } from "node:path";
import { cachedDataVersionTag } from "node:v8";
import { Script } from "node:vm";

const filename = join(__dirname, "compiler.js");
const cacheFolder = join(__dirname, "..", ".cache", "bytecode");

/** Each engine, and each set of flags, has a file of its own. Every update of the editor brings another engine. */
const MOST_FILES = 12;

// V8 itself notices only another version, other flags or another length of source. Electron builds the same version
// of V8 with another layout of objects, so the program is part of the key too.
const { size, mtimeMs } = fs.statSync(filename);
const key = JSON.stringify([size, mtimeMs, process.execPath, process.arch, process.versions, cachedDataVersionTag()]);
const cachePath = join(cacheFolder, createHash("sha256").update(key).digest("hex").slice(0, 32));

const CHECKSUM_BYTES = 32;

/** V8 runs bytecode unchecked, and crashes if it is damaged, so the file starts with a checksum. */
function checksumOf(bytecode) {
  return createHash("sha256").update(key).update(bytecode).digest();
}

function readCache() {
  try {
    const contents = fs.readFileSync(cachePath);
    const bytecode = contents.subarray(CHECKSUM_BYTES);
    return checksumOf(bytecode).equals(contents.subarray(0, CHECKSUM_BYTES)) ? bytecode : undefined;
  } catch {
    return undefined;
  }
}

function writeCache(script) {
  const draft = `${cachePath}.${process.pid}-${Math.random()}`;
  try {
    // A read-only installation fails here, before the costly step.
    fs.mkdirSync(cacheFolder, { recursive: true });
    fs.writeFileSync(draft, "");
    const bytecode = script.createCachedData();
    fs.writeFileSync(draft, Buffer.concat([checksumOf(bytecode), bytecode]));
    fs.renameSync(draft, cachePath);
  } catch {
    // With no cache, the next run only starts more slowly.
  }
  try {
    fs.rmSync(draft, { force: true });
    removeOldest();
  } catch {
    // Another run is at work in the folder, or it is not ours to change.
  }
}

function removeOldest() {
  const files = fs.readdirSync(cacheFolder).map((name) => join(cacheFolder, name));
  const newestFirst = files.map((path) => ({ path, time: fs.statSync(path).mtimeMs })).sort((a, b) => b.time - a.time);
  for (const { path } of newestFirst.slice(MOST_FILES)) fs.rmSync(path, { force: true });
}

function load() {
  const cachedData = readCache();
  const script = new Script(fs.readFileSync(filename, "utf8"), { filename, cachedData });
  const compiler = { exports: {} };
  script.runInThisContext()(compiler, compiler.exports, require, filename, __dirname);
  if (!cachedData || script.cachedDataRejected) writeCache(script);
  // The compiler exports through getters, which a copy spares every use.
  return { ...compiler.exports };
}

export const ts = load();

export function Project(options) {
  const [path, rest] = [join(__dirname, "ts-morph.js"), { exports: {} }];
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- ts-morph is CommonJS, and is handed its `require`
  const requireOthers = (name) => (name === "./compiler.js" ? ts : require(name));
  const script = new Script(fs.readFileSync(path, "utf8"), { filename: path });
  script.runInThisContext()(rest, rest.exports, requireOthers, path, __dirname);
  return new rest.exports.Project(options);
}
