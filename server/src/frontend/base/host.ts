/** Why a file that exists has no text to give: it is too large, or it is not text. */
export interface ReadProblem {
  code: "limit" | "unreadable";
  message: string;
}

/** The file system, as the analysis sees it. Paths are absolute, with forward slashes. No method throws. */
export interface Host {
  /** Decoded, without a byte order mark; `undefined` where there is no such file. */
  readFile(path: string): string | ReadProblem | undefined;
  isFile(path: string): boolean;
  isDirectory(path: string): boolean;
  /** With symbolic links followed; `path` itself where that fails. */
  realPath(path: string): string;
}
