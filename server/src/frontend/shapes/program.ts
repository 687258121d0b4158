// TypeScript's checker, over the trees that are parsed already.
import { Project, ts } from "ts-morph";
import { memo, once } from "../../text/memo";
import type { Importer, SourceModule } from "../modules/source-module";

export interface Program {
  readonly checker: ts.TypeChecker;
  /** Its checker has run out of stack, and may have been left halfway through a change. */
  isSpoilt?: boolean;
  /** The tree that it has read for the file that was asked about. */
  readonly file: ts.SourceFile;
  /** The specifiers in that file, each with where it led if it was followed. */
  readonly imports: ReadonlyMap<string, SourceModule | undefined>;
  /** The files that those lead to, by path. */
  readonly modules: ReadonlyMap<string, SourceModule>;
  /** For a declaration file that was imported, the code that runs in its place. */
  readonly implementations: ReadonlyMap<SourceModule, () => SourceModule | undefined>;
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
  const [modules, imports] = [new Map<string, SourceModule>(), new Map<string, SourceModule | undefined>()];
  const implementations = new Map<SourceModule, () => SourceModule | undefined>();
  const resolve = (path: string, specifier: string): ts.ResolvedModuleFull | undefined => {
    const from = path === root.path ? root : modules.get(path);
    const found = from !== root || wanted.includes(specifier) ? from?.importTypes(specifier) : undefined;
    if (from === root) imports.set(specifier, found);
    if (!found) return undefined;
    const module = memo(modules, found.path, () => found);
    if (module.file.isDeclarationFile) implementations.set(module, () => from!.import(specifier));
    return { resolvedFileName: module.path, extension: /(\.d)?\.\w+$/.exec(module.path)![0] };
  };
  const host: ts.CompilerHost = {
    getSourceFile: (path) => (path === root.path ? file : (modules.get(path)?.file ?? library(path))),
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
    fileExists: (path) => path === root.path || modules.has(path),
    readFile: () => undefined,
    writeFile: () => undefined,
  };
  const checker = ts.createProgram([root.path], OPTIONS, host).getTypeChecker();
  return { checker, file, imports, modules, implementations };
}
