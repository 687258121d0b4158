import { rmSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import ts from "typescript";
import { writeAtomically } from "./write-atomically.mjs";

/** Writes the declarations of `entry`, and of only those modules that its declarations mention. */
export function writeTypes(entry, outDir) {
  rmSync(outDir, { recursive: true, force: true });
  const pending = new Set([resolve(entry)]);
  for (const path of pending) {
    const { outputText } = ts.transpileDeclaration(ts.sys.readFile(path), { fileName: path });
    writeAtomically(join(outDir, relative(dirname(entry), path)).replace(/\.ts$/, ".d.ts"), outputText);
    for (const { fileName } of ts.preProcessFile(outputText).importedFiles) {
      if (!fileName.startsWith(".")) throw new Error(`${path}: public types may not depend on ${fileName}`);
      pending.add(resolve(dirname(path), `${fileName}.ts`));
    }
  }
}
