// Source text as IR.
import { ModuleGraph } from "../../server/src/frontend/graph";
import { SourceModule } from "../../server/src/frontend/modules/source-module";
import { prelude } from "../../server/src/frontend/prelude";
import { subjectsOf } from "../../server/src/frontend/subject";
import { memoryHost } from "./memory-host";

export interface Setting {
  /** Of the source; its extension gives the language. */
  path?: string;
  /** Others that it may import, by absolute path. */
  files?: Record<string, string>;
}

export function lower(source: string, { path = "/main.ts", files = {} }: Setting = {}) {
  const module = new ModuleGraph(memoryHost({ ...files, [path]: source })).module(path)!;
  if (!(module instanceof SourceModule)) throw new Error(module.limit.message);
  const subjects = subjectsOf(module);
  const named = (name: string) => {
    const subject = subjects.find((candidate) => candidate.name === name);
    if (!subject) throw new Error(`No function ${name} among ${subjects.map(({ name }) => name).join(", ")}`);
    return subject;
  };
  return {
    module,
    prelude,
    subjects,
    /** `<module>` first. */
    functions: subjects.map(({ ir }) => ir),
    fn: (name = "f") => named(name).ir,
    /** The mistakes in all annotations, each with the text that it marks. */
    faults: () =>
      subjects.flatMap((subject) => subject.faults()).map((fault) => ({ ...fault, text: module.text(fault.span) })),
  };
}
