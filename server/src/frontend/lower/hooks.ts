// React's `useMemo` and `useCallback`. What they keep from an earlier render is what they would make again, provided that
// their list of dependencies is complete.
import { ts } from "ts-morph";
import type { Expression } from "../../ir/expression";
import { assign, call, compare, literal, read, sequence, unsupported } from "../emit/build";
import type { Context } from "../emit/context";
import type { SourceModule } from "../modules/source-module";
import { contentsAt, contentsOf } from "../mutation/contents";
import { depthOf } from "../mutation/depth";
import { isQuiet } from "../mutation/loading";
import type { Variable } from "../scopes/scopes";
import { accessOn, isCalled, isWritten, pathOf } from "../syntax/accesses";
import { findAll, type FunctionNode, isFunction, Kind, namesDeclaredBy, unwrap } from "../syntax/nodes";
import { lowerExpression } from "./expressions";

export function lowerHook(context: Context, node: ts.CallExpression): Expression | undefined {
  const name = hookCalled(context.module, node);
  const [callback, list, ...more] = node.arguments.map(unwrap);
  if (!name || !callback || !isFunction(callback) || more.length > 0) return undefined;
  if (list && !(ts.isArrayLiteralExpression(list) && isComplete(context.module, callback, list))) return undefined;
  const span = context.span(node);
  const made = lowerExpression(context, callback);
  return sequence(span, [
    ...(list ? [lowerExpression(context, list)] : []),
    name === "useMemo" ? kept(context, node, callback, call(span, made, [])) : made,
  ]);
}

/** Whether it is data that is only read, or a function that is written here and keeps no state. */
function staysAsMade(module: SourceModule, hook: ts.Node, callback: FunctionNode): boolean {
  const { body } = callback;
  const returns = findAll(callback, ts.isReturnStatement) as ts.ReturnStatement[];
  const results = body && !ts.isBlock(body) ? [body] : returns.flatMap(({ expression }) => expression ?? []);
  const mentioned = findAll(callback, ts.isIdentifier).flatMap((name) => module.scopes.variables.get(name) ?? []);
  const locals = [...new Set(mentioned)].filter(({ scope }) => scope.owner === callback);
  // An object's definition does not show what is put into it afterwards.
  const isFilled = locals.some((variable) => module.derive(contentsOf, variable) === "changed");
  const depth = isFilled ? Infinity : Math.max(0, ...results.map((result) => depthOf(module, result)));
  const mayHaveState = mayCaptureState(module, callback, locals) || (depth === Infinity && isEverCalled(module, hook));
  return !mayHaveState && contentsAt(module, [hook], depth) === "fixed";
}

/** Whether a closure may keep one of `locals` that changes, or an object that a call has made. */
function mayCaptureState(module: SourceModule, callback: FunctionNode, locals: readonly Variable[]): boolean {
  const held = locals.filter(({ captured }) => captured);
  if (held.length === 0) return false;
  const mayGiveObject = (node: ts.Node): boolean => ts.isCallOrNewExpression(node) && depthOf(module, node) > 0;
  return held.some((each) => !isQuiet(module, each)) || findAll(callback, mayGiveObject).length > 0;
}

/** Whether the value, or a part or an alias of it, is called. */
function isEverCalled(module: SourceModule, hook: ts.Node): boolean {
  const values = new Set([hook]);
  for (const value of values) {
    const holder = ts.findAncestor(value.parent, (node) => ts.isVariableDeclaration(node) || ts.isStatement(node));
    const names = holder && ts.isVariableDeclaration(holder) ? namesDeclaredBy(holder.name) : [];
    for (const { parent } of names) for (const use of module.scopes.variables.get(parent)?.uses ?? []) values.add(use);
  }
  return [...values].some(isCalled);
}

/** An object or a closure is the very one of an earlier render, with all that has been done to it since. */
function kept(context: Context, node: ts.Node, callback: FunctionNode, made: Expression): Expression {
  if (staysAsMade(context.module, node, callback)) return made;
  const span = context.span(node);
  const value = context.temporary(span);
  const is = (type: string): Expression =>
    compare(span, "==", { kind: "typeof", span, operand: read(span, value) }, literal(span, type));
  const test: Expression = { kind: "logical", span, operator: "||", left: is("object"), right: is("function") };
  const whenTrue = unsupported(span, "a value from `useMemo` that may have been changed since", [read(span, value)]);
  return sequence(span, [
    assign(span, value, made),
    { kind: "conditional", span, test, whenTrue, whenFalse: read(span, value) },
  ]);
}

function hookCalled({ scopes }: SourceModule, { expression }: ts.CallExpression): string | undefined {
  const { root, names } = pathOf(expression);
  const { imported } = scopes.variables.get(root) ?? {};
  if (!imported || !/^(react|preact\/(hooks|compat))$/.test(imported.specifier)) return undefined;
  const name = [imported.name ?? "default", ...names].join(".").replace(/^default\./, "");
  return name === "useMemo" || name === "useCallback" ? name : undefined;
}

/** Each path into the component's variables is listed, or lies under one that is; and the callback writes none. */
function isComplete({ scopes }: SourceModule, callback: FunctionNode, list: ts.ArrayLiteralExpression): boolean {
  const listed = list.elements.map(pathOf).filter(({ names }) => !names.includes("*"));
  const isCovered = (mention: ts.Node): boolean => {
    const variable = scopes.variables.get(mention);
    if (!variable) return mention.kind !== Kind.ThisKeyword && (mention as ts.Identifier).text !== "arguments";
    const { owner } = variable.scope;
    if (owner.pos >= callback.pos && owner.end <= callback.end) return true;
    let path = mention;
    while (accessOn(path)) path = accessOn(path)!;
    const { names } = pathOf(path);
    const isListed = listed.some(
      (each) => scopes.variables.get(each.root) === variable && each.names.every((name, at) => name === names[at]),
    );
    return !isWritten(path) && !variable.reassigned && (isListed || ts.isSourceFile(owner));
  };
  return findAll(callback, (node) => ts.isIdentifier(node) || node.kind === Kind.ThisKeyword).every(isCovered);
}
