// Where a report's paths start from.
import { askGit } from "../host/git";
import { absolutePath, relativePath } from "../host/node-host";
import type { TextOptions } from "../report/check-text";
import { terminal } from "./output";

const PACKAGE_ROOT = absolutePath(__dirname, "..");

/** Code hosts look for a path from the top of the repository, wherever the job's step runs. */
export function baseFolder(format: string): string {
  if (format === "text" || format === "json") return ".";
  return askGit(".", "rev-parse", "--show-cdup") || ".";
}

export function textOptions(): TextOptions {
  const fromHere = relativePath(".", PACKAGE_ROOT);
  const root = fromHere.startsWith("..") ? PACKAGE_ROOT : fromHere;
  return { ...terminal(), packageRoot: root && `${root}/` };
}
