// Paths as the analysis writes them: absolute, with forward slashes. The root is `/`, a drive such as `C:/`, or a
// share such as `//wsl$/Ubuntu`. Node's `posix` functions know only the first, and would spoil the others.

const ROOT = /^(?:\/\/[^/]+\/[^/]+|[a-z]:\/?|\/)/i;

/** `name` may hold several segments, but no `.` or `..`. */
export function joinPath(folder: string, name: string): string {
  return folder.endsWith("/") ? folder + name : `${folder}/${name}`;
}

/** A root is its own folder. */
export function folderOf(path: string): string {
  const root = ROOT.exec(path)?.[0] ?? "";
  return path.slice(0, Math.max(root.length, path.lastIndexOf("/")));
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** `path`, then each folder above it, up to the root. */
export function ancestorsOf(path: string): string[] {
  const folder = folderOf(path);
  return folder === path ? [path] : [path, ...ancestorsOf(folder)];
}

/** The rest of `path` below `folder`: empty for the folder itself, and `undefined` for a path outside it. */
export function pathWithin(folder: string, path: string): string | undefined {
  if (path === folder) return "";
  const prefix = joinPath(folder, "");
  return path.startsWith(prefix) ? path.slice(prefix.length) : undefined;
}

export function isWithin(folder: string, path: string): boolean {
  return pathWithin(folder, path) !== undefined;
}

/** Windows programs spell a drive's letter in either case. */
export function withUpperCaseDrive(path: string): string {
  return path.replace(/^[a-z]:/, (drive) => drive.toUpperCase());
}

/** Follows a relative path, which may have `.` and `..` in it. */
export function resolvePath(folder: string, relative: string): string {
  const follow = (path: string, step: string): string =>
    step === ".." ? folderOf(path) : step === "." ? path : joinPath(path, step);
  return relative.split("/").reduce(follow, folder);
}
