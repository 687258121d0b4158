// Editors name documents by URI; the analysis names them by absolute path, with forward slashes.
import { URI } from "vscode-uri";
import { withUpperCaseDrive } from "../text/paths";
import { isSourcePath } from "../text/source-files";

const EXTENSIONS: Record<string, string> = { javascript: ".js", javascriptreact: ".jsx", typescriptreact: ".tsx" };

/**
 * `C:/a/b.ts` for a Windows URI, however it spells the drive, and `//host/share/b.ts` for one on a share; `undefined`
 * where the URI names no file.
 */
export function filePathOf(uri: string): string | undefined {
  // Some editors put a share's two slashes after those of an empty authority.
  const { scheme, authority, path } = URI.parse(uri.replace(/^file:\/{4,}/i, "file://"));
  if (scheme !== "file") return undefined;
  if (authority !== "" && authority !== "localhost") return `//${authority}${path}`;
  return withUpperCaseDrive(path.replace(/^\/(?=[a-z]:)/i, ""));
}

/** A path for a document that has no file, such as an untitled one. */
export function virtualPathOf(uri: string): string {
  const { scheme, authority, path, query } = URI.parse(uri);
  return `/<${scheme}>/${[authority, query, path].join("/").split(/[\\/]/).filter(Boolean).join("/")}`;
}

/** The analysis tells a file's language by its extension, so a path with none gets its language's. */
export function withExtension(path: string, languageId: string): string {
  return isSourcePath(path) ? path : path + (EXTENSIONS[languageId] ?? ".ts");
}

export function uriOfFile(path: string): string {
  return URI.file(path).toString();
}
