// TypeScript's checker, over the trees that are parsed already. It is given only the imports that a question leads to.
import { Project, ts } from "ts-morph";
import { memo, once } from "../../text/memo";
import { memberKey } from "../modules/hierarchy";
import type { SourceModule } from "../modules/source-module";
import { isFunction, nameOf, walk } from "../syntax/nodes";

export interface Types {
  readonly checker: ts.TypeChecker;
  /** The specifiers in the file that was asked about. */
  readonly imports: ReadonlySet<string>;
  /** The files that it has read, by path. */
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

/** The name under which the IR reads a field. */
export function keyOfSymbol({ modules }: Types, { name, valueDeclaration: node }: ts.Symbol): string {
  const key = node && ts.getNameOfDeclaration(node);
  const module = key && ts.isPrivateIdentifier(key) && modules.get(key.getSourceFile().fileName);
  return module ? memberKey(module, key)! : name;
}

/** A checker that knows all that the types in `nodes` lead to. */
export function typesFor(module: SourceModule, nodes: readonly ts.Node[]): Types {
  const { checker, imports } = module.derive(typesWith, "");
  const [pending, specifiers] = [new Set(nodes), new Set<string>()];
  const visit = (node: ts.Node): boolean => {
    for (const comment of (node as { jsDoc?: ts.JSDoc[] }).jsDoc ?? []) pending.add(comment);
    // Any string may be a specifier. One that is not does no harm.
    if (ts.isStringLiteralLike(node) && imports.has(node.text)) specifiers.add(node.text);
    const symbol = ts.isIdentifier(node) && checker.resolveName(node.text, node, ts.SymbolFlags.All, false);
    for (const declaration of (symbol && symbol.declarations) || []) {
      if (declaration.getSourceFile() === module.file)
        pending.add(ts.findAncestor(declaration, isImport) ?? declaration);
    }
    // A body matters only where a type is inferred from it.
    const { parent } = node;
    return !(parent && isFunction(parent) && parent.body === node && (parent.type || ts.isMethodDeclaration(parent)));
  };
  if (imports.size > 0) for (const node of pending) walk(node, visit);
  return module.derive(typesWith, [...specifiers].sort().join("\0"));
}

function isImport(node: ts.Node): boolean {
  const isRequire = ts.isVariableDeclaration(node) && nameOf(node.name) === undefined;
  return ts.isImportDeclaration(node) || ts.isJSDocImportTag(node) || isRequire;
}

/** `wanted` lists the imports of `root` that are followed. Those of other files all are. */
function typesWith(root: SourceModule, wanted: string): Types {
  const [modules, imports] = [new Map([[root.path, root]]), new Set<string>()];
  const implementations = new Map<SourceModule, () => SourceModule | undefined>();
  const resolve = (from: SourceModule | undefined, specifier: string): ts.ResolvedModuleFull | undefined => {
    if (from === root) imports.add(specifier);
    const found = (from !== root || wanted.split("\0").includes(specifier)) && from?.importTypes(specifier);
    if (!found) return undefined;
    const module = memo(modules, found.path, () => found);
    if (module.file.isDeclarationFile) implementations.set(module, () => from!.import(specifier));
    return { resolvedFileName: module.path, extension: /(\.d)?\.\w+$/.exec(module.path)![0] };
  };
  const host: ts.CompilerHost = {
    getSourceFile: (path) => modules.get(path)?.file ?? library(path),
    resolveModuleNameLiterals: (literals, from) =>
      literals.map(({ text }) => ({ resolvedModule: resolve(modules.get(from), text) })),
    resolveTypeReferenceDirectiveReferences: (names) =>
      names.map(() => ({ resolvedTypeReferenceDirective: undefined })),
    getDefaultLibLocation: () => LIBRARY_FOLDER,
    getDefaultLibFileName: () => `${LIBRARY_FOLDER}/lib.d.ts`,
    getCurrentDirectory: () => "/",
    getCanonicalFileName: (path) => path,
    useCaseSensitiveFileNames: () => true,
    getNewLine: () => "\n",
    fileExists: (path) => modules.has(path),
    readFile: () => undefined,
    writeFile: () => undefined,
  };
  return { checker: ts.createProgram([root.path], OPTIONS, host).getTypeChecker(), imports, modules, implementations };
}
