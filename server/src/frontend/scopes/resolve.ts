// Joins each mention of a name to its variable, and works out which variables cannot be relied on.
import { ts } from "ts-morph";
import { memo } from "../../text/memo";
import { accessedName, accessOn, isCalled, isWritten } from "../syntax/accesses";
import { type FunctionNode, isFunction, rootDeclaration, thisContainer } from "../syntax/nodes";
import { isPlainAssignment } from "../syntax/operators";
import { bindCommonJs } from "./commonjs";
import { globalStores } from "./globals";
import { isInitialisedTwice } from "./initialisers";
import { lookUp, type Mention, newVariable, type Scope, type Scopes, type Variable, visibleFrom } from "./scopes";

/** Globals that an assignment does not make into a variable: it has no effect, or CommonJS provides them. */
const NOT_ASSIGNABLE = new Set(["undefined", "NaN", "Infinity", "arguments", "exports", "module"]);

export function resolveMentions(file: ts.SourceFile, scopes: Scopes, mentions: Mention[], declared: Variable[]): void {
  const sloppy = !ts.isExternalModule(file);
  if (sloppy) hoistBlockFunctions(scopes);
  for (const { node, name, scope, written } of mentions) {
    if (name === "eval" && isCalled(node) && !lookUp(scope, "eval")) exposeToEval(scope, sloppy);
    else if (written && !lookUp(scope, name) && !NOT_ASSIGNABLE.has(name)) {
      scopes.top.variables.set(name, { ...newVariable(name, "outside", scopes.top), declarations: [node] });
    }
  }
  for (const mention of mentions) resolve(scopes, mention);
  if (sloppy) for (const node of scopes.globals.get("arguments") ?? []) exposeToArguments(scopes, node);
  for (const variable of declared) markIfUnreliable(variable);
  for (const name of globalStores(file, scopes)) {
    const reached = name === "*" ? scopes.top.variables.values() : [scopes.top.variables.get(name)];
    for (const variable of reached)
      if (variable && (name === "*" || !isOwnValue(scopes, variable)))
        if (variable.kind === "var" || variable.kind === "function")
          variable.reassigned = variable.isSetAsGlobal = true;
  }
  bindCommonJs(scopes);
}

/** `window.f = f` changes nothing. */
function isOwnValue(scopes: Scopes, variable: Variable): boolean {
  const stores = scopes.stores.get(variable.name) ?? [];
  return (
    stores.length > 0 &&
    stores.every(({ parent }) => isPlainAssignment(parent) && scopes.variables.get(parent.right) === variable)
  );
}

function resolve(scopes: Scopes, mention: Mention): void {
  const { node, name, scope: from, written } = mention;
  for (let scope: Scope | undefined = from; scope; scope = scope.parent) {
    const variable = scope.variables.get(name);
    if (variable) {
      scopes.variables.set(node, variable);
      variable.uses.push(node);
      variable.captured ||= scope.owner !== from.owner;
      variable.reassigned ||= written;
      mention.isLocal = isFunction(scope.owner);
      return;
    }
    if (scope.dynamic) scopes.uncertain.set(node, scope.dynamic);
    if (name === "arguments" && isFunction(scope.owner) && !ts.isArrowFunction(scope.owner)) {
      if (scopes.opened.get(scope.owner) === scope) break;
    }
  }
  memo(scopes.globals, name, () => []).push(node);
}

/** Outside strict mode, a function declared in a block is also a `var` of the function around it. */
function hoistBlockFunctions(scopes: Scopes): void {
  for (const node of scopes.functions) {
    const inner = ts.isFunctionDeclaration(node) ? scopes.variables.get(node) : undefined;
    if (!inner || ts.isModuleBlock(node.parent)) continue;
    const { owner } = inner.scope;
    const body = isFunction(owner) ? owner.body : owner;
    if (node.parent === body) continue;
    const home = (body && scopes.opened.get(body)) ?? scopes.top;
    const outer = memo(home.variables, inner.name, () => ({
      ...newVariable(inner.name, "var", home),
      declarations: [node],
    }));
    if (outer.kind === "var" || outer.kind === "function") outer.opaque = "a function that is declared inside a block";
  }
}

function exposeToEval(from: Scope, sloppy: boolean): void {
  for (const variable of visibleFrom(from)) variable.opaque = "a variable that `eval` can reach";
  let outermost = from;
  while (outermost.parent?.owner === from.owner) outermost = outermost.parent;
  if (sloppy) outermost.dynamic = "`eval`";
}

/** Whether this mention of `arguments` only reads its length or its elements: by index, in a spread or a loop, or to copy them. */
export function onlyReadsArguments(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isSpreadElement(parent) || (ts.isForOfStatement(parent) && parent.expression === node)) return true;
  if (ts.isCallExpression(parent)) {
    const callee = parent.expression.getText();
    if (parent.arguments[1] === node) return callee.endsWith(".apply");
    return parent.arguments[0] === node && (/\bslice\.call$/.test(callee) || callee === "Array.from");
  }
  const access = accessOn(node);
  if (!access || isWritten(access) || isCalled(access)) return false;
  return ts.isElementAccessExpression(access) || accessedName(access) === "length";
}

/** Outside strict mode, a write to `arguments[0]` is a write to the first parameter. */
function exposeToArguments(scopes: Scopes, node: ts.Node): void {
  const container = thisContainer(node);
  if (onlyReadsArguments(node) || !isFunction(container)) return;
  for (const parameter of scopes.opened.get(container)!.variables.values()) {
    parameter.opaque = "a parameter that `arguments` can change";
  }
}

function markIfUnreliable(variable: Variable): void {
  const { kind, declarations, captured, uses, scope } = variable;
  if (declarations.length > 1 && isInitialisedTwice(variable)) variable.reassigned = true;
  // A `var` with a parameter's name is a copy of it, which a function in the list of parameters does not see.
  const redeclared = kind === "parameter" && declarations.length > 1;
  if (redeclared && captured && uses.some((use) => use.pos < (scope.owner as FunctionNode).parameters.end))
    variable.opaque = "a parameter that the body declares again";
  // The body of a class goes on seeing the class, whatever is assigned to its name.
  if (kind === "class" && variable.reassigned) variable.opaque = "a class whose name is assigned to";
  if (kind === "let" && captured && isCapturedInLoopHeader(variable))
    variable.opaque = "a loop variable that a function in the loop's header captures";
}

function isCapturedInLoopHeader({ declarations, uses }: Variable): boolean {
  const loop = rootDeclaration(declarations[0]).parent.parent;
  const closureAround = (use: ts.Node): ts.Node | undefined =>
    ts.findAncestor(use, (node) => (node === loop ? "quit" : isFunction(node) || ts.isClassLike(node)));
  return ts.isForStatement(loop) && uses.some((use) => use.pos < loop.statement.pos && closureAround(use));
}
