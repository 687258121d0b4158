// Whether a variable holds what its declaration gave it, and what that is.
import { ts } from "ts-morph";
import { isFunction, rootDeclaration, wrapped } from "../syntax/nodes";
import { isPlainAssignment } from "../syntax/operators";
import type { Scopes, Variable } from "./scopes";

/** The expression, function or class that its declaration gives it. A name in a pattern has none. */
export function initialiserOf({ declarations }: Variable): ts.Node | undefined {
  const node = declarations.findLast(initialises) ?? declarations[0];
  if (!node) return undefined;
  if (isFunction(node) || ts.isClassLike(node)) return node;
  if (ts.isVariableDeclaration(node) || ts.isPropertyAssignment(node)) return node.initializer;
  if (ts.isShorthandPropertyAssignment(node)) return node.name;
  if (ts.isExportAssignment(node)) return node.expression;
  return isPlainAssignment(node) ? node.right : undefined;
}

/** Whether code that did not run its declaration may find anything but its initialiser in it. */
export function varies(scopes: Scopes, variable: Variable): boolean {
  if (variable.reassigned) return true;
  if (variable.kind !== "var" || !(variable.captured || ts.isSourceFile(variable.scope.owner))) return false;
  return (variable.readEarly ??= !variable.declarations
    .filter(initialises)
    .every((declaration) => runsOnceBeforeUse(scopes, variable, declaration)));
}

export function isInitialisedTwice({ declarations }: Variable): boolean {
  const initialisers = declarations.filter(initialises);
  // Of several functions with one name, the last is hoisted over the others.
  return initialisers.length > 1 && !initialisers.every(ts.isFunctionDeclaration);
}

function initialises(declaration: ts.Node): boolean {
  if (ts.isVariableDeclaration(declaration)) {
    return declaration.initializer !== undefined || !ts.isVariableStatement(declaration.parent.parent);
  }
  return (
    !ts.isModuleDeclaration(declaration) && !ts.isEnumDeclaration(declaration) && !ts.isImportSpecifier(declaration)
  );
}

/** A `var` is `undefined` until its initialiser has run, so that is its value only if nothing reads it earlier. */
function runsOnceBeforeUse(scopes: Scopes, variable: Variable, declaration: ts.Node): boolean {
  const root = rootDeclaration(declaration);
  const statement = root.parent.parent;
  const list = statement?.parent;
  if (!list || !ts.isVariableStatement(statement) || scopes.opened.get(list)?.owner !== variable.scope.owner)
    return false;
  if (ts.isBlock(list) && !isFunction(list.parent)) return false;
  const reached = new Set([variable]);
  for (const { uses } of reached) {
    for (const use of uses) {
      if (ts.isExportSpecifier(use.parent)) continue;
      const holder = holderOfUncalled(scopes, use, list);
      if (holder === undefined && use.pos < root.end) return false;
      if (holder) reached.add(holder);
    }
  }
  return true;
}

/**
 * Where `use` lies in a function or class that a statement of `list` declares but does not call: the variable through
 * which it can be called, or `null` if it is only exported. `undefined` where `use` may run in its turn.
 */
function holderOfUncalled(scopes: Scopes, use: ts.Node, list: ts.Node): Variable | null | undefined {
  let outermost: ts.Node | undefined;
  let node = use;
  for (; node.parent && node.parent !== list; node = node.parent) if (isFunction(node)) outermost = node;
  if (ts.isFunctionDeclaration(node) || (outermost && ts.isClassDeclaration(node))) return scopes.variables.get(node);
  if (!outermost) return isExportOf(use) ? null : undefined;
  let value = wrapped(ts.isMethodDeclaration(outermost) ? outermost.parent : outermost);
  while (ts.isPropertyAssignment(value.parent)) value = wrapped(value.parent.parent);
  if (ts.isVariableDeclaration(value.parent)) return scopes.variables.get(value.parent);
  if (ts.isExportAssignment(value.parent) || isExportOf(value)) return null;
  if (!ts.isBinaryExpression(value.parent) || value.parent.right !== value) return undefined;
  let target: ts.Node = value.parent.left;
  while (ts.isPropertyAccessExpression(target)) target = target.expression;
  return scopes.variables.get(target);
}

/** `exports.f = f`, where `f` is a function: it is handed over, not run. */
function isExportOf(value: ts.Node): boolean {
  const { parent } = value;
  return ts.isBinaryExpression(parent) && parent.right === value && /^(module\.)?exports\b/.test(parent.left.getText());
}
