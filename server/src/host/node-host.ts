import { readFileSync, realpathSync, statSync, type Stats } from "node:fs";
import { isAbsolute, relative, resolve, sep } from "node:path";
import type { Host, ReadProblem } from "../frontend/base/host";
import { MAX_FILE_LENGTH } from "../frontend/base/tuning";
import { decodeText, looksBinary } from "../text/decode";
import { withUpperCaseDrive } from "../text/paths";

/** The real file system. */
export const nodeHost: Host = {
  readFile(path) {
    const stats = statOf(path);
    // Reading a pipe or a device could block for ever.
    if (!stats?.isFile()) return undefined;
    try {
      return sizeProblem(stats.size) ?? sourceFrom(readFileSync(path));
    } catch (error) {
      return { code: "unreadable", message: `This file cannot be read: ${describeFileError(error)}.` };
    }
  },
  isFile: (path) => statOf(path)?.isFile() ?? false,
  isDirectory: (path) => statOf(path)?.isDirectory() ?? false,
  realPath: (path) => attempt(() => absolutePath(realpathSync(path))) ?? path,
};

/** `undefined` if `action` throws. */
export function attempt<Value>(action: () => Value): Value | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** In the form that the analysis uses: absolute, with forward slashes. */
export function absolutePath(...parts: string[]): string {
  return withUpperCaseDrive(resolve(...parts).replaceAll(sep, "/"));
}

/** As a reader in `folder` would write it, with forward slashes. */
export function relativePath(folder: string, path: string): string {
  return isAbsolute(path) ? relative(folder, path).replaceAll(sep, "/") : path;
}

/** With symbolic links followed; `undefined` where that leads nowhere, or round in a circle. */
export function statOf(path: string): Stats | undefined {
  return attempt(() => statSync(path, { throwIfNoEntry: false }));
}

export function sizeProblem(bytes: number): ReadProblem | undefined {
  if (bytes <= MAX_FILE_LENGTH) return undefined;
  const megabytes = (size: number): string => `${Math.ceil(size / 1e5) / 10} MB`;
  return {
    code: "limit",
    message: `This file is ${megabytes(bytes)}, past the limit of ${megabytes(MAX_FILE_LENGTH)}. Split it, or list it under \`olver.exclude\` in package.json.`,
  };
}

export function sourceFrom(bytes: Uint8Array): string | ReadProblem {
  const text = decodeText(bytes);
  return looksBinary(text) ? { code: "unreadable", message: "This file holds binary data, not text." } : text;
}

/** "permission denied", from Node's "EACCES: permission denied, open 'a.ts'". */
export function describeFileError(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return /^E[A-Z]+: ([^,]+),/.exec(message)?.[1] ?? message;
}
