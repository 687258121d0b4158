// Finds a checker for a question. It is given only the imports that the question leads to, and where the file's
// signatures are enough, it is kept from one version of the file to the next.
import { ts } from "ts-morph";
import { memo } from "../../text/memo";
import type { Definition } from "../modules/entities";
import { memberKey } from "../modules/hierarchy";
import type { SourceModule } from "../modules/source-module";
import { isFunction, nameOf, walk } from "../syntax/nodes";
import { parse } from "../syntax/parse";
import { makeProgram, type Program } from "./program";
import { counterpartIn, signaturesOf } from "./signatures";

/** A program, for one version of the file that is asked about. */
export class Types {
  readonly checker: ts.TypeChecker;

  constructor(
    private readonly module: SourceModule,
    readonly program: Program,
  ) {
    this.checker = program.checker;
  }

  /** What the checker knows a node of the module as. */
  seen<Node extends ts.Node>(node: Node): Node {
    return nodeIn(this.program.file, node);
  }

  /** Where one of the checker's nodes is written, unless it is a built-in. */
  originOf(node: ts.Node): Definition | undefined {
    const file = node.getSourceFile();
    if (file === this.program.file) return { module: this.module, node: nodeIn(this.module.file, node) };
    const module = this.program.modules.get(file.fileName);
    return module && { module, node };
  }

  /** The name under which the IR reads a field. */
  keyOf({ name, valueDeclaration: node }: ts.Symbol): string {
    const key = node && ts.getNameOfDeclaration(node);
    const origin = key && ts.isPrivateIdentifier(key) && this.originOf(key);
    return origin ? memberKey(origin.module, origin.node as ts.PrivateIdentifier)! : name;
  }
}

function nodeIn<Node extends ts.Node>(file: ts.SourceFile, node: Node): Node {
  const found = node.getSourceFile() === file ? node : counterpartIn(file, node);
  if (!found) throw new Error("the file's signatures differ from the file");
  return found as Node;
}

/** A tree for a file, and the programs that have read it. */
class Reading {
  /** Whether an import has led back to the file. */
  isInCycle = false;
  private readonly programs = new Map<string, Program>();
  private readonly specifiers = new Map<ts.Node, string[]>();

  constructor(readonly file: ts.SourceFile) {}

  programFor(module: SourceModule, about: ts.Node): Program {
    const bare = this.programWith(module, []);
    const node = nodeIn(this.file, about);
    return this.programWith(
      module,
      memo(this.specifiers, node, () => specifiersFor(bare, node)),
    );
  }

  /** The graph replaces a module when anything that it imports changes, so the direct imports tell. */
  private programWith(module: SourceModule, wanted: string[]): Program {
    const key = wanted.join("\0");
    const known = this.programs.get(key);
    const isCurrent = (specifier: string): boolean => module.importTypes(specifier) === known!.imports.get(specifier);
    // One that is spoilt serves out its version, or each question would make another.
    const isUsable = known && (!known.isSpoilt || module.derive(typesInUse).has(known));
    if (isUsable && wanted.every(isCurrent)) return known;
    const program = makeProgram(module.importer, this.file, wanted);
    this.programs.set(key, program);
    this.isInCycle ||= program.modules.has(module.path);
    return program;
  }
}

/** A checker that knows `asked`, and all that the types in `about` lead to. */
export function typesFor(module: SourceModule, about: ts.Node, asked = about): Types {
  const short = module.derive(readingOfSignatures);
  const isKept = (node: ts.Node): boolean => !ts.findAncestor(node, (outer) => short!.emptied.has(outer));
  const kept = short && !short.reading.isInCycle && isKept(about) && isKept(asked) ? short.reading : undefined;
  const first = kept?.programFor(module, about);
  // Another file may ask what a function returns that this one does not name.
  const program = first && !kept!.isInCycle ? first : module.derive(readingOfAll).programFor(module, about);
  return memo(module.derive(typesInUse), program, () => new Types(module, program));
}

function typesInUse(): Map<Program, Types> {
  return new Map();
}

function readingOfAll({ file }: SourceModule): Reading {
  return new Reading(file);
}

function lastSignatures(): { text?: string; reading?: Reading } {
  return {};
}

function readingOfSignatures(module: SourceModule): { reading: Reading; emptied: ReadonlySet<ts.Node> } | undefined {
  const signatures = module.parsed.broken.has(module.file) ? undefined : signaturesOf(module);
  if (!signatures || signatures.emptied.size === 0) return undefined;
  const last = module.lasting(lastSignatures);
  if (last.text !== signatures.text) {
    const parsed = parse(module.path, signatures.text);
    const isWhole = "file" in parsed && parsed.errors.length === 0 && ts.isExternalModule(parsed.file);
    [last.text, last.reading] = [signatures.text, isWhole ? new Reading(parsed.file) : undefined];
  }
  return last.reading && { reading: last.reading, emptied: signatures.emptied };
}

/** The methods of the module's classes from whose bodies a checker has inferred a type. */
export function methodsWithInferredTypes(module: SourceModule): string[] {
  return [...module.derive(typesInUse).keys()].flatMap(({ checker, file }) =>
    file.statements
      .filter(ts.isClassDeclaration)
      .flatMap(({ members }) => members.filter(ts.isMethodDeclaration))
      // The checker fills this field in when it first needs it.
      .filter((method) => !method.type && (checker.getSignatureFromDeclaration(method) as Resolved)?.resolvedReturnType)
      .flatMap(({ name }) => nameOf(name) ?? []),
  );
}

type Resolved = { resolvedReturnType?: ts.Type } | undefined;

function specifiersFor({ checker, file, imports }: Program, about: ts.Node): string[] {
  const [pending, specifiers] = [new Set([about]), new Set<string>()];
  const visit = (node: ts.Node): boolean => {
    for (const comment of (node as { jsDoc?: ts.JSDoc[] }).jsDoc ?? []) pending.add(comment);
    // Any string may be a specifier. One that is not does no harm.
    if (ts.isStringLiteralLike(node) && imports.has(node.text)) specifiers.add(node.text);
    const symbol = ts.isIdentifier(node) && checker.resolveName(node.text, node, ts.SymbolFlags.All, false);
    for (const declaration of (symbol && symbol.declarations) || []) {
      if (declaration.getSourceFile() === file) pending.add(ts.findAncestor(declaration, isImport) ?? declaration);
    }
    // A body matters only where a type is inferred from it.
    const { parent } = node;
    return !(parent && isFunction(parent) && parent.body === node && (parent.type || ts.isMethodDeclaration(parent)));
  };
  if (imports.size > 0) for (const node of pending) walk(node, visit);
  return [...specifiers].sort();
}

function isImport(node: ts.Node): boolean {
  const isRequire = ts.isVariableDeclaration(node) && nameOf(node.name) === undefined;
  return ts.isImportDeclaration(node) || ts.isJSDocImportTag(node) || isRequire;
}
