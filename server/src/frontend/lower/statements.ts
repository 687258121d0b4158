// Statements, as IR. Each function adds to the list `out`, since one statement may become several.
import { ts } from "ts-morph";
import type { Expression } from "../../ir/expression";
import type { Block, Statement } from "../../ir/statement";
import { lowerAnnotationsOn } from "../contracts/statements";
import { assign, block, evaluate, returning, unsupported } from "../emit/build";
import type { Context, JumpTarget } from "../emit/context";
import { initialiserOf } from "../scopes/initialisers";
import type { Variable } from "../scopes/scopes";
import { hasModifier, Kind } from "../syntax/nodes";
import { lowerReturned } from "./calls";
import { lowerEffect, lowerExpression } from "./expressions";
import { havocReachedBy } from "./havoc";
import { lowerLoop } from "./loops";
import { lowerDeclarator } from "./patterns";
import { lowerSwitch } from "./switch";

/** Any statement as a block: the body of an `if`, a loop or a `try`. */
export function lowerBlock(context: Context, node: ts.Statement): Block {
  const declares = ts.isBlock(node) ? context.bindingsOf(context.scopeOf(node)) : [];
  return context.inBlock(context.span(node), declares, (out) =>
    lowerList(context, ts.isBlock(node) ? node.statements : [node], out),
  );
}

export function lowerList(context: Context, nodes: readonly ts.Statement[], out: Statement[]): void {
  hoistFunctions(context, nodes, out);
  const body = nodes.some(disposes) ? [] : out;
  for (const node of nodes) lowerStatement(context, node, body);
  if (body === out) return;
  const span = context.span(nodes.find(disposes)!);
  const finalizer = evaluate(unsupported(span, "the clean-up of `using`"));
  out.push({ kind: "try", span, body: block(span, body), finalizer });
}

function disposes(node: ts.Statement): boolean {
  return ts.isVariableStatement(node) && (node.declarationList.flags & ts.NodeFlags.Using) !== 0;
}

export function hoistFunctions(context: Context, nodes: readonly ts.Statement[], out: Statement[]): void {
  for (const node of nodes) {
    const variable = ts.isFunctionDeclaration(node) ? context.module.scopes.variables.get(node) : undefined;
    if (!variable || variable.declarations.findLast(ts.isFunctionDeclaration) !== node) continue;
    const binding = context.mention(variable);
    const sole = initialiserOf(variable) === node && !(node as ts.FunctionDeclaration).body && binding.definition;
    out.push(evaluate(assign(context.span(node), binding, sole ? sole() : lowerExpression(context, node))));
  }
}

/** `names` are the labels that stand before it. */
export function lowerStatement(context: Context, node: ts.Statement, out: Statement[], names: string[] = []): void {
  if (ts.isLabeledStatement(node)) return lowerStatement(context, node.statement, out, [...names, node.label.text]);
  const contract = lowerAnnotationsOn(context, node);
  for (const before of contract?.before ?? []) out.push(before);
  if (ts.isIterationStatement(node, false)) out.push(lowerLoop(context, node, names, contract));
  else if (ts.isSwitchStatement(node)) out.push(lowerSwitch(context, node, names));
  else if (ts.isReturnStatement(node)) {
    const given = node.expression && lowerReturned(context, node.expression);
    const value = contract ? contract.returned(given, out) : given;
    const { claims = [], assumed = [] } = contract ?? {};
    out.push({ kind: "return", span: context.span(node), value, claims, assumed });
  } else if (names.length > 0) {
    const target: JumpTarget = { names, kind: "labelled" };
    const labelled = context.asTarget(target, () =>
      context.inBlock(context.span(node), [], (body) => lowerPlain(context, node, body)),
    );
    out.push({ ...labelled, label: target.breaks });
  } else lowerPlain(context, node, out);
  for (const after of contract?.after ?? []) out.push(after);
}

function lowerPlain(context: Context, node: ts.Statement, out: Statement[]): void {
  const span = context.span(node);
  const variable = context.module.scopes.variables.get(node);
  if (ts.isExpressionStatement(node))
    out.push({ kind: "evaluate", span, expression: lowerEffect(context, node.expression) });
  else if (ts.isVariableStatement(node)) lowerDeclarations(context, node.declarationList, out);
  else if (ts.isBlock(node)) out.push(lowerBlock(context, node));
  else if (ts.isIfStatement(node)) {
    const test = lowerExpression(context, node.expression);
    const whenTrue = lowerBlock(context, node.thenStatement);
    const whenFalse = node.elseStatement && lowerElse(context, node.elseStatement);
    out.push({ kind: "if", span, test, whenTrue, whenFalse });
  } else if (ts.isBreakOrContinueStatement(node)) out.push(lowerJump(context, node));
  else if (ts.isThrowStatement(node))
    out.push({ kind: "throw", span, value: lowerExpression(context, node.expression) });
  else if (ts.isTryStatement(node)) out.push(lowerTry(context, node));
  else if (ts.isWithStatement(node)) {
    out.push(
      evaluate(unsupported(span, "`with`", [lowerExpression(context, node.expression)])),
      lowerBlock(context, node.statement),
    );
  } else if (ts.isModuleDeclaration(node) || ts.isEnumDeclaration(node)) lowerNamespace(context, node, variable, out);
  else if (variable && (ts.isClassDeclaration(node) || ts.isExportAssignment(node))) {
    const value = lowerExpression(context, ts.isClassDeclaration(node) ? node : node.expression);
    out.push(evaluate(assign(span, context.mention(variable), value)));
  }
}

/** An `else if` stays one level deep. */
function lowerElse(context: Context, node: ts.Statement): Statement {
  const lowered = lowerBlock(context, node);
  return ts.isIfStatement(node) && lowered.declares.length === 0 && lowered.body.length === 1
    ? lowered.body[0]
    : lowered;
}

export function lowerDeclarations(context: Context, list: ts.VariableDeclarationList, out: Statement[]): void {
  for (const declarator of list.declarations) {
    if (!declarator.initializer || context.module.scopes.variables.get(declarator)?.kind === "import") continue;
    lowerDeclarator(context, declarator, lowerExpression(context, declarator.initializer), out);
  }
}

function lowerJump(context: Context, node: ts.BreakOrContinueStatement): Statement {
  const span = context.span(node);
  const breaks = node.kind === Kind.BreakStatement;
  const target = context.targets.findLast(({ names, kind }) => {
    if (node.label) return names.includes(node.label.text) && (breaks || kind === "loop");
    return kind === "loop" || (breaks && kind === "switch");
  });
  if (!target) return returning(unsupported(span, "a jump to nowhere"));
  const label = breaks ? (target.breaks ??= context.newLabel()) : (target.continues ??= context.newLabel());
  return { kind: "jump", span, label };
}

function lowerTry(context: Context, node: ts.TryStatement): Statement {
  const { tryBlock, catchClause, finallyBlock } = node;
  const body = lowerBlock(context, tryBlock);
  const handler = catchClause && lowerCatch(context, catchClause);
  const finalizer = finallyBlock && lowerBlock(context, finallyBlock);
  return { kind: "try", span: context.span(node), body, handler, finalizer };
}

function lowerCatch(context: Context, clause: ts.CatchClause): Statement {
  const span = context.span(clause);
  return context.inBlock(span, context.bindingsOf(context.scopeOf(clause)), (out) => {
    const caught = clause.variableDeclaration;
    if (caught) lowerDeclarator(context, caught, unsupported(context.span(caught), "a caught error"), out);
    out.push(lowerBlock(context, clause.block));
  });
}

function lowerNamespace(
  context: Context,
  node: ts.ModuleDeclaration | ts.EnumDeclaration,
  variable: Variable | undefined,
  out: Statement[],
): void {
  if (!variable) return;
  const span = context.span(node);
  const binding = context.mention(variable);
  const first = variable.declarations.find((other) => other.kind === node.kind) === node;
  if (first && (variable.kind === "enum" || variable.kind === "namespace"))
    out.push(evaluate(assign(span, binding, binding.definition!())));
  if (ts.isEnumDeclaration(node)) {
    // Only an initialiser with a call, an assignment or an update has an effect to keep.
    for (const { initializer } of node.members)
      if (initializer && /[(=]|\+\+|--/.test(initializer.getText()))
        out.push(evaluate(lowerExpression(context, initializer)));
    return;
  }
  const { body } = node;
  if (!body || hasModifier(node, Kind.DeclareKeyword)) return;
  if (first) context.declares.push(...context.bindingsOf(variable.members));
  if (ts.isModuleDeclaration(body))
    return lowerNamespace(context, body, context.module.scopes.variables.get(body), out);
  if (!ts.isModuleBlock(body)) return;
  context.declares.push(...context.bindingsOf(context.scopeOf(body)));
  lowerList(context, body.statements, out);
  out.push(
    ...havocReachedBy(context, body.statements, "a namespace").map((effect) =>
      evaluate({ ...effect, isStandIn: true } as Expression),
    ),
  );
}
