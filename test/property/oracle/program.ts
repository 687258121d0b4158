// Loads a program of one or more modules, as it stands or instrumented.
import { posix } from "node:path";
import ts from "typescript";
import { instrument } from "./instrument";
import type { Anything, Machine } from "./machine";

/** Gives a module's text by its absolute path. */
export type Sources = (path: string) => string | undefined;

const OPTIONS = { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022, allowJs: true };

const SILENT_CONSOLE = new Proxy({}, { get: () => () => undefined });

/** A first render. */
const REACT = { useMemo: (make: () => unknown) => make(), useCallback: (callback: unknown) => callback };

/** Runs are synchronous, which changes nothing where each async call is awaited at once. */
function toJavaScript(text: string, path: string): string {
  const synchronous = text.replace(/\b(async(?= function)|await) /g, "");
  return ts.transpileModule(synchronous, { compilerOptions: OPTIONS, fileName: path.replace(/\.mjs$/, ".js") })
    .outputText;
}

/** A library's modules are imported by many programs, and translating one is slow. */
const translations = new Map<string, string>();

function translate(text: string, path: string, instrumented: boolean): string {
  const key = `${instrumented} ${path} ${text}`;
  if (translations.size > 2000) translations.clear();
  if (!translations.has(key)) translations.set(key, toJavaScript(instrumented ? instrument(text, path) : text, path));
  return translations.get(key)!;
}

export class Program {
  private readonly compiled = new Map<string, (...parameters: unknown[]) => void>();

  constructor(readonly sources: Sources) {}

  /** A fresh instance of the module and of all that it imports. With no machine, the engine runs the text itself. */
  load(path: string, machine?: Machine, loaded = new Map<string, Anything>()): Anything {
    if (loaded.has(path)) return loaded.get(path).exports;
    const module = { exports: {} };
    loaded.set(path, module);
    const require = (specifier: string) =>
      specifier === "react" ? REACT : this.load(this.resolve(specifier, path), machine, loaded);
    this.compile(path, machine)(
      machine,
      module,
      module.exports,
      require,
      SILENT_CONSOLE,
      ...Object.values(machine?.globals ?? {}),
    );
    return module.exports;
  }

  private resolve(specifier: string, from: string): string {
    const base = posix.resolve(posix.dirname(from), specifier);
    const candidates = [base, base.replace(/\.js$/, ".ts"), `${base}.ts`, `${base}.js`, `${base}/index.js`];
    const found = candidates.find((candidate) => this.sources(candidate) !== undefined);
    if (found === undefined) throw new Error(`${from} imports ${specifier}, which the oracle cannot find`);
    return found;
  }

  private compile(path: string, machine?: Machine): (...parameters: unknown[]) => void {
    const key = `${machine?.constructor.name} ${path}`;
    if (!this.compiled.has(key)) {
      const parameters = ["$$", "module", "exports", "require", "console", ...Object.keys(machine?.globals ?? {})];
      // The inner function lets the module declare a name that is also a parameter.
      const body = `(function () {${translate(this.sources(path)!, path, machine !== undefined)}\n})()`;
      this.compiled.set(key, new Function(...parameters, body) as Anything);
    }
    return this.compiled.get(key)!;
  }
}
