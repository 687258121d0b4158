import type { FileAnalysis } from "../../server/src/service/analysis";
import { type FileOptions, Workspace } from "../../server/src/service/workspace";

/** Analyses a file that stands alone. */
export function analyseText(text: string, options: FileOptions, path = "/program.ts"): FileAnalysis {
  const workspace = new Workspace({
    readFile: (asked) => (asked === path ? text : undefined),
    isFile: (asked) => asked === path,
    isDirectory: (asked) => asked === "/",
    realPath: (asked) => asked,
  });
  return workspace.analyse(path, options);
}
