import { mkdirSync, renameSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";

/** A command that starts during a build sees the old file or the new one, never half of either. */
export function writeAtomically(path, contents) {
  const draft = `${path}.${process.pid}.tmp`;
  const isScript = contents[0] === 0x23 && contents[1] === 0x21;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(draft, contents, { mode: isScript ? 0o755 : 0o644 });
  renameSync(draft, path);
}
