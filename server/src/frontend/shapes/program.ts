// TypeScript's checker, over the trees that are parsed already.
import { Project, ts } from "ts-morph";
import { memo, once } from "../../text/memo";
import type { Importer, SourceModule } from "../modules/source-module";
import { forgetSymbols } from "../syntax/parse";

export interface Program {
  readonly checker: ts.TypeChecker;
  /** Its checker has run out of stack, and may have been left halfway through a change. */
  isSpoilt?: boolean;
  /** The tree that it has read for the file that was asked about. */
  readonly file: ts.SourceFile;
  /** The specifiers in that file. */
  readonly specifiers: ReadonlySet<string>;
  /** The modules that it has read, as they are now. Nothing if an import has come to lead to another tree. */
  sourcesFor(root: Importer): Sources | undefined;
}

/** The modules that the imports of a file lead to. */
export class Sources {
  /** By path. They include the file itself if imports lead back to it. */
  readonly modules = new Map<string, SourceModule>();
  /** For a declaration file that was imported, the code that runs in its place. */
  readonly implementations = new Map<SourceModule, () => SourceModule | undefined>();
  private readonly direct = new Map<string, SourceModule | undefined>();

  constructor(private readonly root: Importer) {}

  follow(path: string, specifier: string): SourceModule | undefined {
    const from = path === this.root.path ? this.root : this.modules.get(path);
    const found = from?.importTypes(specifier);
    if (from === this.root) this.direct.set(specifier, found);
    if (!found) return undefined;
    const module = memo(this.modules, found.path, () => found);
    if (module.file.isDeclarationFile) this.implementations.set(module, () => from!.import(specifier));
    return module;
  }

  /** The graph replaces a module when anything that it imports changes, so the direct imports tell. */
  isCurrentFor(root: Importer): boolean {
    return [...this.direct].every(([specifier, module]) => root.importTypes(specifier) === module);
  }
}

/** Where ts-morph keeps the declarations of JavaScript's built-ins. */
const LIBRARY_FOLDER = "/node_modules/typescript/lib";

/** The project's own options are not used: under any of them, `b?: number` may be `undefined` at run time. */
const OPTIONS: ts.CompilerOptions = {
  target: ts.ScriptTarget.ESNext,
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  jsx: ts.JsxEmit.Preserve,
  lib: ["lib.es2022.d.ts", "lib.esnext.float16.d.ts"],
  types: [],
  allowJs: true,
  // An untitled document has no extension.
  allowNonTsExtensions: true,
  noEmit: true,
  strictNullChecks: true,
  noImplicitAny: true,
};

const libraryHost = once(() => new Project({ useInMemoryFileSystem: true }).getModuleResolutionHost());
const libraries = new Map<string, ts.SourceFile | undefined>();

function library(path: string): ts.SourceFile | undefined {
  if (!path.startsWith(`${LIBRARY_FOLDER}/lib.`)) return undefined;
  return memo(libraries, path, () => {
    const text = libraryHost().readFile(path);
    return text === undefined ? undefined : ts.createSourceFile(path, text, ts.ScriptTarget.Latest);
  });
}

export function isBuiltIn(symbol: ts.Symbol | undefined): boolean {
  const file = symbol?.declarations?.[0]?.getSourceFile();
  return file !== undefined && libraries.get(file.fileName) === file;
}

/** `file` stands for `root`, of whose imports only those `wanted` are followed. Those of other files all are. */
export function makeProgram(root: Importer, file: ts.SourceFile, wanted: readonly string[]): Program {
  const [trees, specifiers] = [new Map([[root.path, file]]), new Set<string>()];
  const links: { from: string; specifier: string; to?: string }[] = [];
  let sources: Sources | undefined = new Sources(root);
  const resolve = (from: string, specifier: string): ts.ResolvedModuleFull | undefined => {
    if (from === root.path) specifiers.add(specifier);
    if (from === root.path && !wanted.includes(specifier)) return undefined;
    const module = sources!.follow(from, specifier);
    links.push({ from, specifier, to: module?.path });
    if (!module) return undefined;
    memo(trees, module.path, () => module.file);
    return { resolvedFileName: module.path, extension: /(\.d)?\.\w+$/.exec(module.path)![0] };
  };
  const host: ts.CompilerHost = {
    getSourceFile: (path) => trees.get(path) ?? library(path),
    resolveModuleNameLiterals: (literals, from) =>
      literals.map(({ text }) => ({ resolvedModule: resolve(from, text) })),
    resolveTypeReferenceDirectiveReferences: (names) =>
      names.map(() => ({ resolvedTypeReferenceDirective: undefined })),
    getDefaultLibLocation: () => LIBRARY_FOLDER,
    getDefaultLibFileName: () => `${LIBRARY_FOLDER}/lib.d.ts`,
    getCurrentDirectory: () => "/",
    getCanonicalFileName: (path) => path,
    useCaseSensitiveFileNames: () => true,
    getNewLine: () => "\n",
    fileExists: (path) => trees.has(path),
    readFile: () => undefined,
    writeFile: () => undefined,
  };
  const program = ts.createProgram([root.path], OPTIONS, host);
  trees.forEach(forgetSymbols);
  const checker = program.getTypeChecker();
  // They would keep this version of the file alive.
  if (sources.modules.has(root.path)) sources = undefined;
  const sourcesFor = (importer: Importer): Sources | undefined => {
    if (sources) return sources.isCurrentFor(importer) ? sources : undefined;
    // In a cycle, each edit replaces every module, but not its tree.
    const now = new Sources(importer);
    const isAsBefore = ({ from, specifier, to }: (typeof links)[number]): boolean => {
      const module = now.follow(from, specifier);
      return module?.path === to && (!module || to === root.path || module.file === trees.get(module.path));
    };
    return links.every(isAsBefore) ? now : undefined;
  };
  return { checker, file, specifiers, sourcesFor };
}
