// Names and `this`.
import { ts } from "ts-morph";
import type { Expression } from "../../ir/expression";
import { INTRINSICS } from "../../ir/program";
import { BUILT_IN_FILE, type Span } from "../../text/span";
import { literal, read, unsupported } from "../emit/build";
import type { Context } from "../emit/context";
import { scopeAround, type Variable, visibleFrom } from "../scopes/scopes";
import { accessedName, accessOn, isCalled, isConstructed } from "../syntax/accesses";
import { isFunction, isStatic, thisContainer } from "../syntax/nodes";
import { lowerArgumentsObject } from "./arguments";

export function lowerName(context: Context, node: ts.Identifier): Expression {
  const { scopes } = context.module;
  const span = context.span(node);
  const variable = scopes.variables.get(node);
  const dynamicScope = scopes.uncertain.get(node);
  if (dynamicScope) {
    const operands = variable ? [read(span, context.mention(variable))] : [];
    return unsupported(span, `a name whose meaning ${dynamicScope} may change`, operands);
  }
  if (variable && isReadTooEarly(context, variable, node))
    return unsupported(span, "a variable that is read before its declaration");
  if (variable) return context.read(variable, span);
  if (node.text === "") return unsupported(span, "code that does not parse");
  if (node.text === "undefined") return literal(span, undefined);
  if (node.text === "arguments") return lowerArgumentsObject(context, node);
  if (node.text === "eval") return handOverScope(context, node);
  if (INTRINSICS.has(node.text) && span.file !== BUILT_IN_FILE) return unsupported(span, `the global \`${node.text}\``);
  const access = accessOn(node);
  const isCallee = isCalled(node) || isConstructed(node);
  return lowerGlobal(context, node.text, span, access && (accessedName(access) ?? "*"), isCallee);
}

/** A read in the temporal dead zone, which throws. */
function isReadTooEarly({ owner }: Context, { kind, scope, declarations }: Variable, node: ts.Node): boolean {
  const isOwnLexical = (kind === "let" || kind === "const") && scope.owner === owner;
  return isOwnLexical && node.end <= declarations[0].pos && !ts.isExportSpecifier(node.parent);
}

/** `property` is the one that is read from it, if any. `called` says that it is only called. */
function lowerGlobal(
  context: Context,
  name: string,
  span: Span,
  property: string | undefined,
  called: boolean,
): Expression {
  const { patches } = context;
  const affects = (patch: string): boolean => {
    if (patch === name) return true;
    if (called || !patch.startsWith(`${name}.`)) return false;
    return property === undefined || property === "*" || patch === `${name}.*` || patch === `${name}.${property}`;
  };
  const patch = patches.size > 0 ? [...patches].find(affects) : undefined;
  if (patch === undefined) return { kind: "global", span, name };
  return unsupported(span, `\`${patch.replace(/\.\*$/, "")}\`, which the program changes`);
}

/** `eval` can read and assign every variable in sight. */
function handOverScope(context: Context, node: ts.Identifier): Expression {
  const span = context.span(node);
  const visible = [...visibleFrom(scopeAround(context.module.scopes, node))].filter(({ kind }) => kind !== "import");
  const bindings = visible.map((variable) => context.mention(variable));
  const values = bindings.map((binding) => read(span, binding));
  return unsupported(span, "`eval`", [lowerThis(context, node), ...values], bindings);
}

export function lowerThis(context: Context, node: ts.Node): Expression {
  const span = context.span(node);
  const container = thisContainer(node);
  if (ts.isSourceFile(container)) return unsupported(span, "`this` outside a function");
  if (isFunction(container) || !isStatic(container)) return context.thisValue(span);
  const owner = context.module.scopes.variables.get(container.parent);
  return owner ? context.read(owner, span) : unsupported(span, "`this` in a class with no name");
}
