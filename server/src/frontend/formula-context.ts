// What the code around a formula allows: which reads are safe to move or repeat, and which constants can come and go.
import { ts } from "ts-morph";
import type { Stretch } from "../text/span";
import { wordsIn } from "../text/words";
import { MAX_FOLLOWED_FUNCTION } from "./base/tuning";
import type { SourceModule } from "./modules/source-module";
import { globalPath } from "./scopes/globals";
import { initialiserOf, varies } from "./scopes/initialisers";
import { lookUp, scopeAround, type Variable } from "./scopes/scopes";
import { subjectAt } from "./subject";
import { accessedName, isAccess, isWritten } from "./syntax/accesses";
import { contains, findAll, isFunction, Kind, literalKey, nameOf, unwrap } from "./syntax/nodes";
import { isArithmetic } from "./syntax/operators";

export interface Declaration {
  name: string;
  /** How often the code mentions it. */
  mentions: number;
  /** What to delete once it is unused. Absent where an annotation, a type or a comment needs it. */
  removal?: Stretch;
}

/** `sqrt`, for `Math.sqrt` or for a constant of this file that holds it. */
export function mathMember(module: SourceModule, node: ts.Node): string | undefined {
  const { scopes } = module;
  const variable = ts.isIdentifier(node) ? scopes.variables.get(node) : undefined;
  if (!variable) return isAccess(node) ? /^Math\.(\w+)$/.exec(globalPath(scopes, node) ?? "")?.[1] : undefined;
  const [declaration] = variable.declarations;
  if (variable.declarations.length !== 1 || variable.opaque || varies(scopes, variable)) return undefined;
  if (ts.isBindingElement(declaration)) {
    const whole = declaration.parent.parent;
    const isOfMath = ts.isVariableDeclaration(whole) && whole.initializer && globalPath(scopes, whole.initializer);
    const isPlain = isOfMath === "Math" && !declaration.dotDotDotToken;
    return isPlain ? nameOf(declaration.propertyName ?? declaration.name) : undefined;
  }
  const value = initialiserOf(variable);
  return value && isAccess(value) ? mathMember(module, value) : undefined;
}

/** Whether it is a variable, or a path from one on which no getter in sight lies. */
export function isPlainRead(module: SourceModule, outer: ts.Node): boolean {
  const node = unwrap(outer);
  if (ts.isIdentifier(node) || node.kind === Kind.ThisKeyword) return true;
  if (!isAccess(node) || mayRunGetter(module, node)) return false;
  const isPlainKey = (key: ts.Node): boolean =>
    isArithmetic(key)
      ? isPlainKey(unwrap(key.left)) && isPlainKey(unwrap(key.right))
      : literalKey(key) !== undefined || isPlainRead(module, key);
  const key = ts.isElementAccessExpression(node) ? unwrap(node.argumentExpression) : undefined;
  return (!key || isPlainKey(key)) && isPlainRead(module, node.expression);
}

export function mayRunGetter(module: SourceModule, access: ts.AccessExpression): boolean {
  return module.derive(gettersInSight).has(accessedName(access));
}

/** The names of those in the file and in what it imports. */
export function gettersInSight(module: SourceModule): Set<string | undefined> {
  const specifiers = new Set(
    [...module.scopes.top.variables.values()].flatMap((each) => each.imported?.specifier ?? []),
  );
  const modules = [module, ...[...specifiers].flatMap((specifier) => module.import(specifier) ?? [])];
  const getters = modules.flatMap(({ scopes }) => scopes.functions.filter(ts.isGetAccessorDeclaration));
  return new Set(getters.flatMap(({ name }) => nameOf(name) ?? []));
}

/** The declaration of a local constant, if it is sure to have run whenever `use` does. */
export function declarationOf(
  module: SourceModule,
  mention: ts.Node,
  use: ts.Node,
): { node: ts.VariableDeclaration; declaration: Declaration } | undefined {
  const variable = ts.isIdentifier(mention) ? module.scopes.variables.get(mention) : undefined;
  if (variable?.declarations.length !== 1 || variable.reassigned || variable.opaque) return undefined;
  const [node] = variable.declarations;
  if (!ts.isVariableDeclaration(node) || !node.initializer || !isFunction(variable.scope.owner)) return undefined;
  if (variable.scope.owner.end - variable.scope.owner.pos > MAX_FOLLOWED_FUNCTION) return undefined;
  const statement = node.parent.parent;
  const isBefore = ts.isVariableStatement(statement) && node.end <= mention.pos && use.end <= statement.parent.end;
  // A hoisted function may be called before the declaration has run, and any function after a `var`'s has run again.
  const isOutOfTurn = variable.kind === "var" ? isFunction : ts.isFunctionDeclaration;
  if (!isBefore || ts.findAncestor(use, (each) => (each === statement.parent ? "quit" : isOutOfTurn(each))))
    return undefined;
  if (lookUp(scopeAround(module.scopes, use), variable.name) !== variable) return undefined;
  return { node, declaration: module.derive(describeDeclaration, variable) };
}

function describeDeclaration(module: SourceModule, variable: Variable): Declaration {
  const node = variable.declarations[0] as ts.VariableDeclaration;
  const statement = node.parent.parent as ts.VariableStatement;
  const stays =
    isNeeded(module, variable, statement) || hasDirective(module, statement) || separates(module, statement);
  const removal = stays ? undefined : removalOf(module, node, statement);
  return { name: variable.name, mentions: variable.uses.length, removal };
}

/** An annotation on a statement would pass to the next one if that went. */
function isNeeded(module: SourceModule, { name, scope }: Variable, statement: ts.Statement): boolean {
  const lineEnd = statement.end + module.file.text.slice(statement.end).search(/[\r\n]|$/);
  const { annotations } = subjectAt(module, statement.getStart(module.file));
  return (
    annotations.some(({ annotation: { span } }) => {
      return (statement.pos <= span.start && span.start < lineEnd) || hasWord(module.text(span), name);
    }) || findAll(scope.owner, ts.isTypeQueryNode).some((query) => hasWord(module.text(module.span(query)), name))
  );
}

export function hasWord(text: string, word: string): boolean {
  return wordsIn(text).includes(word);
}

const DIRECTIVE = /@\w|#__|\$Flow|lint|ignore|disable|suppress|nosonar|noinspection/i;

/** Whether a comment before or in it speaks to a tool, and so must stay with this very statement. */
export function hasDirective(module: SourceModule, { pos, end }: ts.Statement): boolean {
  return module.parsed.comments.some(
    (each) => pos <= each.start && each.start < end && DIRECTIVE.test(module.text(each)),
  );
}

/** In code without semicolons, a statement that starts with `[`, `(` or the like would join the one before. */
function separates({ file }: SourceModule, statement: ts.Statement): boolean {
  const { statements } = statement.parent as Partial<ts.Block>;
  const next = statements?.[statements.indexOf(statement) + 1];
  return !!next && !/[\p{ID_Start}$_]/u.test(file.text[next.getStart(file)]);
}

function removalOf(
  module: SourceModule,
  node: ts.VariableDeclaration,
  statement: ts.VariableStatement,
): Stretch | undefined {
  const all = statement.declarationList.declarations;
  const at = all.indexOf(node);
  const removal =
    all.length === 1
      ? withItsLine(module, module.span(statement))
      : at < all.length - 1
        ? { start: node.getStart(module.file), end: all[at + 1].getStart(module.file) }
        : { start: all[at - 1].end, end: node.end };
  const hasComment = module.parsed.comments.some(({ start }) => removal.start <= start && start < removal.end);
  return hasComment || !("statements" in statement.parent) ? undefined : removal;
}

function withItsLine({ file: { text } }: SourceModule, { start, end }: Stretch): Stretch {
  const [, spaces, newline] = /^([ \t]*)(\r\n?|\n)?/.exec(text.slice(end))!;
  const lineStart = indentStart(text, start);
  return newline && lineStart !== undefined
    ? { start: lineStart, end: end + spaces.length + newline.length }
    : { start, end: end + spaces.length };
}

/** Where the line starts, if only blanks come before `offset` on it. */
export function indentStart(text: string, offset: number): number | undefined {
  let start = offset;
  while (text[start - 1] === " " || text[start - 1] === "\t") start--;
  return text[start - 1] === "\n" || text[start - 1] === "\r" ? start : undefined;
}

/** Whether `read`, which is in `declaration`, would give the same number at `use`. */
export function keepsValue(module: SourceModule, read: ts.Node, declaration: ts.Node, use: ts.Node): boolean {
  const { scopes } = module;
  const around = scopeAround(scopes, use);
  const isName = (node: ts.Node): boolean =>
    ts.isIdentifier(node) && !(ts.isPropertyAccessExpression(node.parent) && node.parent.name === node);
  const names = findAll(read, isName) as ts.Identifier[];
  if (names.some((name) => lookUp(around, name.text) !== scopes.variables.get(name))) return false;
  if (ts.isIdentifier(unwrap(read)) && isFixed(module, scopes.variables.get(names[0]))) return true;

  const block = declaration.parent.parent.parent;
  let last = use;
  for (let node = use; node !== block; node = node.parent) {
    // A callback may run at any time, and a loop runs all of its body between two of its passes.
    if (isFunction(node) || ts.isClassLike(node)) return false;
    if (ts.isIterationStatement(node, false)) last = node;
  }
  const changes = (node: ts.Node): boolean => {
    if (node.end <= declaration.end || node.end > last.end) return false;
    const isStored = ts.isIdentifier(node) && (isWritten(node) || isDeclared(node));
    return isStored ? names.some(({ text }) => text === node.text) : mayRunOrStore(module, node);
  };
  return !contains(block, changes, (node) => node.end <= declaration.end || node.pos >= last.end);
}

function isFixed({ scopes }: SourceModule, variable: Variable | undefined): boolean {
  const isOwn = variable?.kind === "const" || variable?.kind === "let" || variable?.kind === "parameter";
  return isOwn && variable.declarations.length === 1 && !variable.opaque && !varies(scopes, variable);
}

function isDeclared(name: ts.Identifier): boolean {
  return (ts.isVariableDeclaration(name.parent) || ts.isBindingElement(name.parent)) && name.parent.name === name;
}

const RUNS_CODE = new Set([
  Kind.NewExpression,
  Kind.AwaitExpression,
  Kind.YieldExpression,
  Kind.TaggedTemplateExpression,
  Kind.SpreadElement,
  Kind.ForOfStatement,
  Kind.ArrayBindingPattern,
]);

function mayRunOrStore(module: SourceModule, node: ts.Node): boolean {
  if (ts.isCallExpression(node)) return mathMember(module, node.expression) === undefined;
  if (isAccess(node)) return isWritten(node) || mayRunGetter(module, node);
  return RUNS_CODE.has(node.kind);
}

/** The start of the statement that is little more than this formula, if a declaration can go on a line before it. */
export function roomBefore(module: SourceModule, formula: ts.Node): number | undefined {
  const { parent } = formula;
  const isFirst = ts.isVariableDeclaration(parent) && ts.isVariableDeclarationList(parent.parent);
  const statement = isFirst && parent.parent.declarations[0] === parent ? parent.parent.parent : parent;
  if (!ts.isReturnStatement(statement) && !ts.isVariableStatement(statement)) return undefined;
  const start = statement.getStart(module.file);
  // A comment above the statement would come to stand above the new one.
  const isBare = module.file.text.slice(statement.pos, start).trim() === "";
  return ts.isBlock(statement.parent) && isBare && indentStart(module.file.text, start) !== undefined
    ? start
    : undefined;
}
