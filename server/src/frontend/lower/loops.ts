// Every kind of loop, as the IR's one `loop`.
import { ts } from "ts-morph";
import type { Expression } from "../../ir/expression";
import type { Binding } from "../../ir/program";
import type { Block, Loop, Statement } from "../../ir/statement";
import type { StatementContract } from "../contracts/statements";
import * as ir from "../emit/build";
import type { Context, JumpTarget } from "../emit/context";
import { shapeOfVariable } from "../shapes/declared";
import { isWritten } from "../syntax/accesses";
import { unwrap } from "../syntax/nodes";
import { assignTo } from "./assignments";
import { lowerEffect, lowerExpression } from "./expressions";
import { callsGenerator, lowerIterated, runGenerator } from "./iteration";
import { lowerDeclarator } from "./patterns";
import { lowerBlock, lowerDeclarations } from "./statements";

type Parts = Pick<Loop, "test" | "body" | "update">;

/** What the kinds of loop share. */
interface Looping {
  context: Context;
  /** The statement that is repeated, as a block that `continue` leaves. */
  body(): Block;
  /** Lowers the invariants, so call it where the header's variables mean what they do at the test. */
  finish(parts: Parts): Loop;
}

export function lowerLoop(
  context: Context,
  node: ts.IterationStatement,
  names: string[],
  contract?: StatementContract,
): Statement {
  const span = context.span(node);
  const label = context.newLabel();
  const target: JumpTarget = { names, kind: "loop", breaks: label };
  const looping: Looping = {
    context,
    body: () => ({ ...context.asTarget(target, () => lowerBlock(context, node.statement)), label: target.continues }),
    finish: (parts) => ({ kind: "loop", span, label, ...parts, invariants: contract?.invariants() ?? [] }),
  };
  if (ts.isForStatement(node)) return lowerFor(looping, node);
  if (ts.isForOfStatement(node) || ts.isForInStatement(node)) return lowerForEach(looping, node);
  const test = lowerExpression(context, (node as ts.WhileStatement | ts.DoStatement).expression);
  if (ts.isWhileStatement(node)) return looping.finish({ test, body: looping.body() });
  const fails: Expression = { kind: "not", span: test.span, operand: test };
  const exit: Statement = { kind: "jump", span, label };
  const update: Statement & { kind: "if" } = { kind: "if", span: test.span, test: fails, whenTrue: exit };
  const loop = looping.finish({ body: looping.body(), update });
  // As in any other loop, an invariant must still hold when the test ends it.
  const claims = claimsOf(loop);
  if (claims.length > 0) update.whenTrue = ir.block(test.span, [...claims, exit]);
  return loop;
}

function claimsOf({ invariants }: Loop): Statement[] {
  return invariants.map((claim) => ({ kind: "claim", span: claim.span, claim }));
}

/**
 * Each pass has its own copy of a `let` in the header, which shows only when a closure keeps one. Such a variable is
 * declared in the body, and the header works on a carrier.
 */
function lowerFor(looping: Looping, node: ts.ForStatement): Statement {
  const { context } = looping;
  const span = context.span(node);
  const variables = [...context.scopeOf(node)!.variables.values()];
  const copied = variables.filter(({ kind, captured, opaque }) => kind === "let" && captured && !opaque);
  const copies = copied.map((variable) => context.module.bindingOf(variable));
  const carriers = copies.map((copy): Binding => ({ ...copy }));
  const inHeader = <Lowered>(lower: () => Lowered): Lowered => {
    copied.forEach((variable, index) => context.carriers.set(variable, carriers[index]));
    const lowered = lower();
    for (const variable of copied) context.carriers.delete(variable);
    return lowered;
  };
  const declares = inHeader(() => variables.map((variable) => context.mention(variable)));
  return context.inBlock(span, declares, (out) => {
    const { initializer, condition, incrementor } = node;
    const test = inHeader(() => {
      if (initializer && ts.isVariableDeclarationList(initializer)) lowerDeclarations(context, initializer, out);
      else if (initializer) out.push(ir.evaluate(lowerEffect(context, initializer)));
      return condition && lowerExpression(context, condition);
    });
    let body = looping.body();
    if (copied.length > 0) {
      const copyIn = copies.map((copy, index) =>
        ir.evaluate(ir.assign(copy.span, copy, ir.read(copy.span, carriers[index]))),
      );
      const copyOut = copies.flatMap((copy, index) => {
        const assigned = copied[index].uses.some((use) => use.pos >= node.statement.pos && isWritten(use));
        return assigned ? [ir.evaluate(ir.assign(copy.span, carriers[index], ir.read(copy.span, copy)))] : [];
      });
      body = ir.block(body.span, [...copyIn, body, ...copyOut], copies);
    }
    const update = inHeader(() => incrementor && ir.evaluate(lowerEffect(context, incrementor)));
    out.push(inHeader(() => looping.finish({ test, body, update })));
  });
}

function lowerForEach(looping: Looping, node: ts.ForInOrOfStatement): Statement {
  const { context } = looping;
  const span = context.span(node.expression);
  const isAwaited = ts.isForOfStatement(node) && node.awaitModifier !== undefined;
  if (ts.isForOfStatement(node) && !isAwaited && callsGenerator(context, node.expression))
    return lowerForYields(looping, node);
  return context.inBlock(context.span(node), [], (out) => {
    const steps: Expression[] = [];
    const enumerated = ts.isForOfStatement(node) ? arrayOfEntries(context, node.expression) : undefined;
    const listed = ts.isForInStatement(node)
      ? lowerKeys(context, node.expression)
      : lowerIterated(context, enumerated ?? node.expression);
    const source = context.spill(listed, steps);
    out.push(...steps.map(ir.evaluate));
    if (isAwaited) {
      const next = (): Expression => ({ kind: "suspend", span, what: "for await", operand: source });
      return void out.push(looping.finish({ test: next(), body: bodyWith(looping, node, next()) }));
    }
    const counter = context.temporary(span, "(index)");
    const index = ir.read(span, counter);
    const element = ir.iterated(context.span(node.initializer), source, index);
    const value: Expression = enumerated
      ? { kind: "array", span, elements: [index, element].map(ir.positional) }
      : element;
    const test = ir.compare(span, "<", index, ir.iterated(span, source, ir.literal(span, "length")));
    const update = ir.evaluate(ir.assign(span, counter, ir.increment(span, "add", span, index)));
    out.push(
      ir.evaluate(ir.assign(span, counter, ir.integer(span, 0))),
      looping.finish({ test, body: bodyWith(looping, node, value), update }),
    );
  });
}

function lowerKeys(context: Context, node: ts.Node): Expression {
  const object = lowerExpression(context, node);
  const isPatched = [...context.patches].some((patch) => patch.startsWith(".") && !patch.endsWith("()"));
  return isPatched
    ? ir.unsupported(object.span, "`for…in`, in a program that changes a built-in prototype", [object])
    : ir.intrinsic("enumerableKeys", object);
}

/** The body runs at each `yield`. Where the generator cannot be followed, it runs in a loop over unknown values. */
function lowerForYields(looping: Looping, node: ts.ForOfStatement): Statement {
  const { context } = looping;
  const span = context.span(node.expression);
  const unknown = ir.unsupported(span, "a generator");
  let loop!: Loop;
  const whole = context.inBlock(context.span(node), [], (out) => {
    const { failed, binding, body } = runGenerator(context, node.expression, (item) => {
      loop = looping.finish({ test: unknown, body: bodyWith(looping, node, item) });
      return ir.block(span, [loop.body, ...claimsOf(loop)]);
    });
    const otherwise = { ...loop, body: ir.block(span, [ir.evaluate(ir.assign(span, binding, unknown)), body]) };
    out.push(...claimsOf(loop), { kind: "if", span, test: failed, whenTrue: otherwise });
  });
  return { ...whole, label: loop.label };
}

/** `xs` in `xs.entries()`, where it is declared to be an array. */
function arrayOfEntries({ module, patches }: Context, expression: ts.Node): ts.Node | undefined {
  const call = unwrap(expression);
  if (!ts.isCallExpression(call) || call.arguments.length > 0 || ts.isOptionalChain(call)) return undefined;
  const callee = call.expression;
  if (!ts.isPropertyAccessExpression(callee) || callee.name.text !== "entries" || patches.has(".entries"))
    return undefined;
  const variable = module.scopes.variables.get(callee.expression);
  return variable && shapeOfVariable(module, variable).kind === "array" ? callee.expression : undefined;
}

function bodyWith(looping: Looping, node: ts.ForInOrOfStatement, value: Expression): Block {
  const { context } = looping;
  const declares = context.bindingsOf(context.scopeOf(node));
  return context.inBlock(context.span(node.statement), declares, (out) => {
    const target = node.initializer;
    if (!ts.isVariableDeclarationList(target))
      out.push(ir.evaluate(assignTo(context, context.span(target), target, () => value)));
    else for (const declarator of target.declarations) lowerDeclarator(context, declarator, value, out);
    out.push(looping.body());
  });
}
