import type { Host } from "../../server/src/frontend/base/host";

/** Files by absolute path. Later changes to `files` show. */
export function memoryHost(files: Record<string, string>): Host {
  return {
    readFile: (path) => files[path],
    isFile: (path) => path in files,
    isDirectory: (path) => Object.keys(files).some((file) => file.startsWith(path.replace(/\/?$/, "/"))),
    realPath: (path) => path,
  };
}
