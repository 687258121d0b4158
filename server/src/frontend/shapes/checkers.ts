// Finds a checker for a question. It is given only the imports that the question leads to, and where the file's
// signatures are enough, it is kept from one version of the file to the next.
import { ts } from "ts-morph";
import { memo } from "../../text/memo";
import type { Definition } from "../modules/entities";
import { memberKey } from "../modules/hierarchy";
import type { SourceModule } from "../modules/source-module";
import { isFunction, nameOf, walk } from "../syntax/nodes";
import { parse } from "../syntax/parse";
import { makeProgram, type Program, type Sources } from "./program";
import { counterpartIn, signaturesOf } from "./signatures";

/** A program, for one version of the file that is asked about. */
export class Types {
  readonly checker: ts.TypeChecker;

  constructor(
    private readonly module: SourceModule,
    readonly program: Program,
    readonly sources: Sources,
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
    const module = this.sources.modules.get(file.fileName);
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
  private readonly programs = new Map<string, Program>();
  private readonly specifiers = new Map<ts.Node, string[]>();

  constructor(readonly file: ts.SourceFile) {}

  typesFor(module: SourceModule, about: ts.Node): Types {
    const node = nodeIn(this.file, about);
    const bare = this.typesWith(module, []).program;
    return this.typesWith(
      module,
      memo(this.specifiers, node, () => specifiersFor(bare, node)),
    );
  }

  private typesWith(module: SourceModule, wanted: string[]): Types {
    const [key, inUse] = [wanted.join("\0"), module.derive(typesInUse)];
    const known = this.programs.get(key);
    // One that is spoilt serves out its version, or each question would make another.
    if (known && inUse.has(known)) return inUse.get(known)!;
    const kept = known && !known.isSpoilt && known.sourcesFor(module.importer);
    const program = kept ? known : makeProgram(module.importer, this.file, wanted);
    this.programs.set(key, program);
    return memo(inUse, program, () => new Types(module, program, kept || program.sourcesFor(module.importer)!));
  }
}

/** A checker that knows `asked`, and all that the types in `about` lead to. */
export function typesFor(module: SourceModule, about: ts.Node, asked = about): Types {
  const last = module.lasting(lastSignatures);
  const short = module.derive(readingOfSignatures, last.isInCycle);
  const isEmptied = (node: ts.Node): boolean => !!ts.findAncestor(node, (outer) => short!.emptied.has(outer));
  if (!short || isEmptied(about) || isEmptied(asked)) return module.derive(readingOfAll).typesFor(module, about);
  const types = short.reading.typesFor(module, about);
  if (last.isInCycle || !types.sources.modules.has(module.path)) return types;
  last.isInCycle = true;
  return typesFor(module, about, asked);
}

function typesInUse(): Map<Program, Types> {
  return new Map();
}

function readingOfAll({ file }: SourceModule): Reading {
  return new Reading(file);
}

function lastSignatures(): { isInCycle: boolean; text?: string; reading?: Reading } {
  return { isInCycle: false };
}

function readingOfSignatures(
  module: SourceModule,
  isInCycle: boolean,
): { reading: Reading; emptied: ReadonlySet<ts.Node> } | undefined {
  const signatures = module.derive(signaturesOf, isInCycle);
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

function specifiersFor({ checker, file, specifiers: written }: Program, about: ts.Node): string[] {
  const [pending, specifiers] = [new Set([about]), new Set<string>()];
  const visit = (node: ts.Node): boolean => {
    for (const comment of (node as { jsDoc?: ts.JSDoc[] }).jsDoc ?? []) pending.add(comment);
    // Any string may be a specifier. One that is not does no harm.
    if (ts.isStringLiteralLike(node) && written.has(node.text)) specifiers.add(node.text);
    const symbol = ts.isIdentifier(node) && checker.resolveName(node.text, node, ts.SymbolFlags.All, false);
    for (const declaration of (symbol && symbol.declarations) || []) {
      if (declaration.getSourceFile() === file) pending.add(ts.findAncestor(declaration, isImport) ?? declaration);
    }
    // A body matters only where a type is inferred from it.
    const { parent } = node;
    return !(parent && isFunction(parent) && parent.body === node && (parent.type || ts.isMethodDeclaration(parent)));
  };
  if (written.size > 0) for (const node of pending) walk(node, visit);
  return [...specifiers].sort();
}

function isImport(node: ts.Node): boolean {
  const isRequire = ts.isVariableDeclaration(node) && nameOf(node.name) === undefined;
  return ts.isImportDeclaration(node) || ts.isJSDocImportTag(node) || isRequire;
}
