// Source text through the whole analysis.
import { type FileOptions, Workspace } from "../../server/src/service/workspace";
import type { Setting } from "./lower";
import { memoryHost } from "./memory-host";

export function analyse(
  source: string,
  { path = "/main.ts", files = {}, ...options }: Setting & Partial<FileOptions> = {},
) {
  const workspace = new Workspace(memoryHost({ ...files, [path]: source }));
  const analysis = workspace.analyse(path, { depth: "full", ...options });
  return {
    ...analysis,
    workspace,
    /** Of every claim in the file, by function. */
    verdicts: analysis.functions.flatMap(({ claims }) => claims.map(({ verdict }) => verdict)),
    codes: analysis.diagnostics.map(({ code }) => code),
    /** The text that each diagnostic marks. */
    marked: analysis.diagnostics.map(({ span }) => source.slice(span.start, span.end)),
    fn(name = "f") {
      const found = analysis.functions.find((candidate) => candidate.name === name);
      if (!found) throw new Error(`No function ${name} was analysed: ${JSON.stringify(analysis.diagnostics)}`);
      return found;
    },
  };
}
