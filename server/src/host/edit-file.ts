// Changes a source file on disk, all at once or not at all.
import { randomBytes } from "node:crypto";
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { decodeText } from "../text/decode";
import { editedBytes } from "../text/edit-bytes";
import type { TextEdit } from "../text/edits";
import { attempt } from "./node-host";

const CHANGED = "it has changed since Olver read it";
const ANY_WRITE_PERMISSION = 0o222;

/** Applies the changes in turn, if the file still holds `text`. Otherwise it throws, with a clause that says why. */
export function editFile(path: string, text: string, changes: readonly (readonly TextEdit[])[]): void {
  // Renaming over a symbolic link would replace the link.
  const target = fs.realpathSync(path);
  const [stats, before] = [fs.statSync(target), fs.readFileSync(target)];
  if (decodeText(before) !== text) throw new Error(CHANGED);
  // A rename needs only the folder's permission, and so would get round the file's.
  if (!(stats.mode & ANY_WRITE_PERMISSION)) throw new Error("it is read-only");
  fs.accessSync(target, fs.constants.W_OK);
  const after = changes.reduce<Uint8Array | undefined>((bytes, edits) => bytes && editedBytes(bytes, edits), before);
  if (!after) throw new Error("the new code cannot be written in its encoding");

  const draft = join(dirname(target), `.olver-${randomBytes(6).toString("hex")}.tmp`);
  try {
    writeLike(stats, draft, after);
    if (!before.equals(fs.readFileSync(target))) throw new Error(CHANGED);
    fs.renameSync(draft, target);
  } finally {
    attempt(() => fs.unlinkSync(draft));
  }
}

function writeLike({ mode, uid, gid }: fs.Stats, path: string, bytes: Uint8Array): void {
  const file = fs.openSync(path, "wx", 0o600);
  try {
    fs.writeFileSync(file, bytes);
    // Only an administrator may give a file away, but anyone may keep a group of their own.
    attempt(() => fs.fchownSync(file, -1, gid));
    attempt(() => fs.fchownSync(file, uid, -1));
    fs.fchmodSync(file, mode);
    fs.fsyncSync(file);
  } finally {
    fs.closeSync(file);
  }
}
