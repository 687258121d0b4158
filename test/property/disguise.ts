// Other ways to write the same program, whose results must obey the same runs. Each keeps `f` at its offsets.
import type { FileAnalysis } from "../../server/src/service/analysis";
import { Workspace } from "../../server/src/service/workspace";
import { memoryHost } from "../support/memory-host";

export type Depth = "quick" | "full";
export type Disguise = "untyped" | "imported";

const PATH = "/program.ts";
const HEADER = /(?:^\/\/ @.*\n)*^export function f\(/m;

/** Only typed arrays keep their types: nothing in the code shows that they round. */
function untyped(text: string): Record<string, string> {
  const blank = (type: string) => " ".repeat(type.length);
  const strip = (line: string) => line.replace(/: (\{[^}]*\}|\[[^\]]*\]|number|boolean)(\[\])*/g, blank);
  return { [PATH]: text.replace(/^export function f\(.*$/m, strip) };
}

/** The declarations above `f` move to a module of their own, behind a re-export. */
function imported(text: string): Record<string, string> {
  const start = Math.max(text.search(HEADER), 0);
  const above = text.slice(0, start);
  const declared = above.matchAll(/^(?:function|class|enum|const) ((?!v\d|near|[rwo]\d)\w+)/gm);
  const names = [...declared].map(([, name]) => name).filter((name) => /^[A-Z]|^(helper|write|again)\d/.test(name));
  const line = `import { ${[...new Set(names)]} } from "./index.js";`;
  // A variable cannot be assigned through an import.
  const staysBehind = /^(let carried|const (\{ sqrt|twice|adder|total))/m.test(above);
  if (staysBehind || line.length >= start) return { [PATH]: text };
  return {
    [PATH]: `${line.padEnd(start - 1)}\n${text.slice(start)}`,
    "/index.ts": 'export * from "./library";',
    "/library.ts": `${above}\nexport { ${[...new Set(names)]} };`,
  };
}

export function analyseAs(disguise: Disguise | undefined, text: string, depth: Depth): FileAnalysis {
  const files = disguise ? { untyped, imported }[disguise](text) : { [PATH]: text };
  return new Workspace(memoryHost(files)).analyse(PATH, { depth });
}
