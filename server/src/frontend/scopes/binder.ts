// One walk that opens the scopes and declares their names. Mentions are resolved afterwards, because of hoisting.
import { ts } from "ts-morph";
import { memo } from "../../text/memo";
import { accessedName, isAccess, isWritten } from "../syntax/accesses";
import * as syntax from "../syntax/nodes";
import { type FunctionNode, Kind, type Owner } from "../syntax/nodes";
import { isArithmetic, visitChain } from "../syntax/operators";
import { resolveMentions } from "./resolve";
import type { Inside, Mention, Scope, Scopes, Variable, VariableKind } from "./scopes";
import { newVariable, WHOLE_EXPORT } from "./scopes";

const { Identifier, LastToken, FirstTypeNode, LastTypeNode, ExportSpecifier, ShorthandPropertyAssignment } = Kind;

/** The scopes of an `earlier` version lend those of the functions that the parser has kept, and are of no use afterwards. */
export function bind(file: ts.SourceFile, earlier?: Scopes): Scopes {
  // Only a module is in strict mode.
  const isAlike = earlier && ts.isExternalModule(earlier.top.owner as ts.SourceFile) === ts.isExternalModule(file);
  const binder = new Binder(file, isAlike ? earlier : undefined);
  ts.forEachChild(file, binder.visit);
  const { scopes, mentions, declared, walked } = binder;
  if (scopes.version > 0)
    scopes.variables.forEach(({ version }, node) => version === scopes.version || scopes.variables.delete(node));
  resolveMentions(file, scopes, mentions, declared);
  for (const inside of walked) {
    inside.isSelfContained = isSelfContained(inside, scopes);
    // A class owns the names that the initialisers of its fields declare.
    const isOfClass = (node: ts.Node): boolean =>
      inside.classes.some((inner) => inner === scopes.variables.get(node)?.scope.owner);
    inside.free = inside.free.filter(({ node, isLocal }) => !isLocal && !isOfClass(node));
  }
  return scopes;
}

/** With `eval`, `require`, `with` or a function in a block, resolving a function's mentions changes its scopes. */
function isSelfContained({ free, functions }: Inside, { uncertain }: Scopes): boolean {
  return (
    !free.some(({ name, node }) => name === "eval" || name === "require" || uncertain.has(node)) &&
    !functions.some((node) => ts.isFunctionDeclaration(node) && !syntax.isFunction(node.parent.parent))
  );
}

class Binder {
  readonly scopes: Scopes;
  readonly mentions: Mention[] = [];
  readonly declared: Variable[] = [];
  readonly walked: Inside[] = [];
  /** That of the outermost function being walked. */
  private inside?: Inside;
  private scope: Scope;
  /** Where a `var` goes. */
  private hoisting: Scope;

  constructor(
    file: ts.SourceFile,
    private readonly earlier?: Scopes,
  ) {
    const top: Scope = { owner: file, variables: new Map() };
    this.scope = this.hoisting = top;
    this.scopes = {
      version: earlier ? earlier.version + 1 : 0,
      top,
      opened: new Map([[file, top]]),
      // It is quicker to drop the entries that are out of date than to make the others again.
      variables: earlier?.variables ?? new Map(),
      uncertain: new Map(),
      globals: new Map(),
      functions: [],
      classes: [],
      stores: new Map(),
      insides: new Map(),
    };
  }

  readonly visit = (node: ts.Node): void => {
    const { kind } = node;
    if (kind === Identifier) return this.mention(node as ts.Identifier);
    if (kind <= LastToken || (kind >= FirstTypeNode && kind <= LastTypeNode)) return;
    if (isArithmetic(node)) return visitChain(node, this.visit);
    if (syntax.isFunction(node)) return this.visitFunction(node);
    if (isAccess(node) && isWritten(node)) this.store(node);
    switch (kind) {
      case Kind.Block:
      case Kind.CaseBlock:
      case Kind.CatchClause:
      case Kind.ForStatement:
      case Kind.ForInStatement:
      case Kind.ForOfStatement:
        return this.within(this.open(node), () => ts.forEachChild(node, this.visit));
      case Kind.WithStatement:
        this.visit((node as ts.WithStatement).expression);
        return this.within({ ...this.child(), dynamic: "`with`" }, () =>
          this.visit((node as ts.WithStatement).statement),
        );
      case Kind.ClassDeclaration:
      case Kind.ClassExpression:
        return this.visitClass(node as ts.ClassLikeDeclaration);
      case Kind.EnumDeclaration:
        return this.visitEnum(node as ts.EnumDeclaration);
      case Kind.ModuleDeclaration:
        return this.visitNamespace(node as ts.ModuleDeclaration);
      case Kind.InterfaceDeclaration:
      case Kind.TypeAliasDeclaration:
        return;
      case Kind.ImportDeclaration:
        return this.declareImports(node as ts.ImportDeclaration);
      case Kind.ImportEqualsDeclaration:
        return this.declareImportEquals(node as ts.ImportEqualsDeclaration);
      case Kind.ExportDeclaration:
        if ((node as ts.ExportDeclaration).moduleSpecifier) return;
        break;
      case Kind.ExportAssignment: {
        const name = (node as ts.ExportAssignment).isExportEquals ? WHOLE_EXPORT : "default";
        this.declare(this.scope, name, "export", node).exported = true;
        break;
      }
      case Kind.VariableDeclaration:
        this.declareVariables(node as ts.VariableDeclaration);
    }
    ts.forEachChild(node, this.visit);
  };

  private mention(node: ts.Identifier): void {
    const parent = node.parent as ts.Node & { name?: ts.Node; propertyName?: ts.Node; label?: ts.Node };
    const isOperand = isArithmetic(parent);
    if (!isOperand && parent.kind !== ShorthandPropertyAssignment) {
      const isName =
        parent.kind === ExportSpecifier
          ? (parent.propertyName ?? parent.name) !== node
          : parent.name === node || parent.propertyName === node || parent.label === node;
      if (isName) return;
    }
    const written = !isOperand && isWritten(node);
    this.mentions.push({ node, name: node.text, scope: this.scope, written, isLocal: false });
  }

  private store(node: ts.AccessExpression): void {
    memo(this.scopes.stores, accessedName(node) ?? "*", () => []).push(node);
    this.inside?.stores.push(node);
  }

  private child(owner: Owner = this.scope.owner, parent = this.scope): Scope {
    return { parent, owner, variables: new Map() };
  }

  private open(node: ts.Node, scope = this.child()): Scope {
    this.scopes.opened.set(node, scope);
    this.inside?.opened.push([node, scope]);
    return scope;
  }

  private within(scope: Scope, visit: () => unknown, hoisting = this.hoisting): void {
    const outer = [this.scope, this.hoisting];
    [this.scope, this.hoisting] = [scope, hoisting];
    visit();
    [this.scope, this.hoisting] = outer;
  }

  private declare(scope: Scope, name: string, kind: VariableKind, declaration: ts.Node): Variable {
    const variable = memo(scope.variables, name, () => newVariable(name, kind, scope, this.scopes.version));
    // A function or class may share its name with a namespace, and a value with an imported type.
    if (variable.kind === "namespace" || variable.kind === "import") variable.kind = kind;
    if (variable.declarations.push(declaration) === 1) this.declared.push(variable);
    this.scopes.variables.set(declaration, variable);
    return variable;
  }

  /** Declares in `scope`, or among the members of the namespace that exports it. */
  private declareExportable(scope: Scope, name: string, kind: VariableKind, declaration: ts.Node): Variable {
    const exported = ts.isSourceFile(scope.owner) && isExported(declaration);
    const variable = this.declare(exported ? (scope.parent ?? scope) : scope, name, kind, declaration);
    variable.exported ||= exported;
    return variable;
  }

  private declareVariables(node: ts.VariableDeclaration): void {
    const { flags } = node.parent;
    const isVar = !ts.isCatchClause(node.parent) && !(flags & ts.NodeFlags.BlockScoped);
    const constant = flags & (ts.NodeFlags.Const | ts.NodeFlags.Using);
    const kind = !node.initializer && syntax.isAmbient(node) ? "outside" : isVar ? "var" : constant ? "const" : "let";
    for (const name of syntax.namesDeclaredBy(node.name)) {
      this.declareExportable(isVar ? this.homeOfVar(name.text) : this.scope, name.text, kind, name.parent);
    }
  }

  /** A `var` or function with the name of a parameter is that parameter. */
  private homeOfVar(name: string): Scope {
    const { parent } = this.hoisting;
    return parent?.variables.get(name)?.kind === "parameter" && parent.owner === this.hoisting.owner
      ? parent
      : this.hoisting;
  }

  private declareImports({ importClause, moduleSpecifier }: ts.ImportDeclaration): void {
    const specifier = ts.isStringLiteralLike(moduleSpecifier) ? moduleSpecifier.text : "";
    const add = (node: ts.Node, local: ts.Identifier, name?: string): void => {
      this.declare(this.scope, local.text, "import", node).imported = { specifier, name };
    };
    if (importClause?.name) add(importClause, importClause.name, "default");
    const bindings = importClause?.namedBindings;
    if (!bindings) return;
    if (ts.isNamespaceImport(bindings)) add(bindings, bindings.name);
    else
      for (const element of bindings.elements) add(element, element.name, (element.propertyName ?? element.name).text);
  }

  private declareImportEquals(node: ts.ImportEqualsDeclaration): void {
    const variable = this.declareExportable(this.scope, node.name.text, "import", node);
    const reference = node.moduleReference;
    if (ts.isExternalModuleReference(reference) && ts.isStringLiteralLike(reference.expression)) {
      variable.imported = { specifier: reference.expression.text, required: true };
    } else this.visit(reference);
  }

  private visitFunction(node: FunctionNode): void {
    this.scopes.functions.push(node);
    this.visitKeyAndDecorators(node);
    let outer = this.scope;
    if (ts.isFunctionDeclaration(node)) {
      const name = node.name?.text ?? "default";
      this.declareExportable(outer === this.hoisting ? this.homeOfVar(name) : outer, name, "function", node);
    } else if (ts.isFunctionExpression(node) && node.name) {
      this.declare((outer = this.child()), node.name.text, "function", node);
    }
    if (this.inside) return this.visitInside(node, outer);
    const kept = this.earlier?.insides.get(node);
    this.scopes.insides.set(node, kept?.isSelfContained ? this.takeOver(kept, outer) : this.walkOutermost(node, outer));
  }

  private walkOutermost(node: FunctionNode, outer: Scope): Inside {
    const { functions, classes } = this.scopes;
    const before = [this.declared, this.mentions, functions, classes].map(({ length }) => length);
    const inside: Inside = { opened: [], declared: [], free: [], functions: [], classes: [], stores: [] };
    this.inside = inside;
    this.visitInside(node, outer);
    this.inside = undefined;
    inside.declared = this.declared.slice(before[0]);
    // Which of them are free shows once they are resolved.
    inside.free = this.mentions.slice(before[1]);
    inside.functions = functions.slice(before[2]);
    inside.classes = classes.slice(before[3]);
    this.walked.push(inside);
    return inside;
  }

  private takeOver(inside: Inside, outer: Scope): Inside {
    const { version, opened, functions, classes } = this.scopes;
    const [, parameters] = inside.opened[0];
    parameters.parent = outer;
    for (const [node, scope] of inside.opened) opened.set(node, scope);
    for (const variable of inside.declared) {
      variable.binding = variable.readEarly = undefined;
      variable.version = version;
    }
    for (const mention of inside.free) this.mentions.push(mention);
    for (const node of inside.functions) functions.push(node);
    for (const node of inside.classes) classes.push(node);
    for (const node of inside.stores) this.store(node);
    return inside;
  }

  private visitInside(node: FunctionNode, outer: Scope): void {
    const parameters = this.open(node, this.child(node, outer));
    for (const parameter of node.parameters) {
      for (const name of syntax.namesDeclaredBy(parameter.name))
        this.declare(parameters, name.text, "parameter", name.parent);
    }
    this.within(parameters, () => node.parameters.forEach(this.visit));
    const { body } = node;
    if (!body) return;
    if (!ts.isBlock(body)) return this.within(parameters, () => this.visit(body));
    const scope = this.open(body, this.child(node, parameters));
    this.within(scope, () => body.statements.forEach(this.visit), scope);
  }

  private visitKeyAndDecorators(node: ts.NamedDeclaration): void {
    (node as ts.MethodDeclaration).modifiers?.forEach(this.visit);
    if (node.name && ts.isComputedPropertyName(node.name)) this.visit(node.name);
  }

  private visitClass(node: ts.ClassLikeDeclaration): void {
    this.scopes.classes.push(node);
    const name = node.name?.text ?? "default";
    const scope = this.open(node);
    if (ts.isClassDeclaration(node)) this.declareExportable(this.scope, name, "class", node);
    else if (node.name) this.declare(scope, name, "class", node);
    this.visitKeyAndDecorators(node);
    this.within(scope, () => {
      const fields = this.child(node);
      for (const clause of node.heritageClauses ?? []) if (clause.token === Kind.ExtendsKeyword) this.visit(clause);
      for (const member of node.members) {
        if (ts.isPropertyDeclaration(member)) {
          const { initializer } = member;
          this.visitKeyAndDecorators(member);
          if (initializer)
            this.within(this.open(member, syntax.isStatic(member) ? scope : fields), () => this.visit(initializer));
        } else if (ts.isClassStaticBlockDeclaration(member)) {
          const block = this.open(member.body);
          this.within(block, () => member.body.statements.forEach(this.visit), block);
        } else this.visit(member);
      }
    });
  }

  private visitEnum(node: ts.EnumDeclaration): void {
    const variable = this.declareExportable(this.scope, node.name.text, "enum", node);
    const members = this.open(node, (variable.members ??= this.child()));
    for (const member of node.members) this.declare(members, syntax.nameOf(member.name) ?? "", "enumMember", member);
    this.within(members, () => node.members.forEach(this.visit));
  }

  private visitNamespace(node: ts.ModuleDeclaration): void {
    const { body, name } = node;
    const named = ts.isIdentifier(name) && !(node.flags & ts.NodeFlags.GlobalAugmentation);
    const variable = named ? this.declareExportable(this.scope, name.text, "namespace", node) : undefined;
    const members = variable ? (variable.members ??= this.child()) : this.child();
    if (!body) return;
    const scope = this.open(ts.isModuleBlock(body) ? body : node, this.child(members.owner, members));
    this.within(scope, () => this.visit(body), scope);
  }
}

function isExported(declaration: ts.Node): boolean {
  if (ts.isModuleDeclaration(declaration.parent)) return true;
  const statement = syntax.rootDeclaration(declaration);
  const modified = ts.isVariableDeclaration(statement) ? statement.parent.parent : statement;
  // Half-typed code can leave an `export` inside a function.
  const listed = ts.isSourceFile(modified.parent) || ts.isModuleBlock(modified.parent);
  return listed && syntax.hasModifier(modified, Kind.ExportKeyword);
}
