// Compiling the bundles is most of a short run, so V8's bytecode is kept in the package's own folder, where only those
// who could change the code can change it.
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { join } from "node:path";
import { cachedDataVersionTag } from "node:v8";
import { Script } from "node:vm";

const cacheFolder = join(__dirname, "..", ".cache", "bytecode");

/** Each engine, and each set of flags, has a file for each bundle. Every update of the editor brings another engine. */
const MOST_FILES = 24;

/**
 * V8 itself notices only another version, other flags or another length of source. Electron builds the same version
 * of V8 with another layout of objects, so the program is part of the key too. An archive sets `mtime`, but not `ctime`.
 */
function keyOf(filename) {
  const { size, ctimeMs } = fs.statSync(filename);
  return JSON.stringify([
    filename,
    size,
    ctimeMs,
    process.execPath,
    process.arch,
    process.versions,
    cachedDataVersionTag(),
  ]);
}

function cachePathOf(key) {
  return join(cacheFolder, createHash("sha256").update(key).digest("hex").slice(0, 32));
}

const CHECKSUM_BYTES = 32;

/** V8 runs bytecode unchecked, and crashes if it is damaged, so the file starts with a checksum. */
function checksumOf(key, bytecode) {
  return createHash("sha256").update(key).update(bytecode).digest();
}

function readCache(key) {
  try {
    const contents = fs.readFileSync(cachePathOf(key));
    const bytecode = contents.subarray(CHECKSUM_BYTES);
    return checksumOf(key, bytecode).equals(contents.subarray(0, CHECKSUM_BYTES)) ? bytecode : undefined;
  } catch {
    return undefined;
  }
}

function writeCache(key, script) {
  const cachePath = cachePathOf(key);
  const draft = `${cachePath}.${process.pid}-${Math.random()}`;
  try {
    // A read-only installation fails here, before the costly step.
    fs.mkdirSync(cacheFolder, { recursive: true });
    fs.writeFileSync(draft, "");
    const bytecode = script.createCachedData();
    fs.writeFileSync(draft, Buffer.concat([checksumOf(key, bytecode), bytecode]));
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

/** Runs a bundle in dist/ that is written as a function, and gives its exports. */
export function loadCached(name) {
  const filename = join(__dirname, name);
  const key = keyOf(filename);
  const cachedData = readCache(key);
  const script = new Script(fs.readFileSync(filename, "utf8"), { filename, cachedData });
  const loaded = { exports: {} };
  script.runInThisContext()(loaded, loaded.exports, require, filename, __dirname);
  if (!cachedData || script.cachedDataRejected) writeCache(key, script);
  return loaded.exports;
}
