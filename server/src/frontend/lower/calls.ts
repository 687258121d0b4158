// Member reads and calls, with optional chains and `super`.
import { ts } from "ts-morph";
import type { Argument, Expression } from "../../ir/expression";
import { BUILT_IN_FILE, type Span } from "../../text/span";
import * as ir from "../emit/build";
import type { Context } from "../emit/context";
import { required } from "../modules/entities";
import { memberKey } from "../modules/hierarchy";
import { numberMethodsInSight } from "../mutation/number-methods";
import { replacedInvokers } from "../mutation/prototypes";
import { requiredSpecifier } from "../scopes/commonjs";
import { globalPath } from "../scopes/globals";
import { accessedName, isAccess, isCalled } from "../syntax/accesses";
import {
  type FunctionNode,
  hasModifier,
  isStatic,
  Kind,
  nameOf,
  parentClassOf,
  thisContainer,
  unwrap,
} from "../syntax/nodes";
import { viewOf } from "./bindings";
import { inheritedMember } from "./classes";
import { storeParameterProperties } from "./parameter-properties";
import { lowerExpression } from "./expressions";
import { lowerHook } from "./hooks";
import { lowerAsList } from "./iteration";
import { lowerThis } from "./mentions";

export function lowerArguments(context: Context, nodes: readonly ts.Expression[]): Argument[] {
  return nodes.map((node) => {
    if (!ts.isSpreadElement(node)) return ir.positional(lowerExpression(context, node));
    return { value: lowerAsList(context, node.expression), spread: true };
  });
}

/** `value`, unless the program may have replaced the iterator of arrays. */
export function iterable(context: Context, value: Expression): Expression {
  return context.patches.has(".*")
    ? ir.unsupported(value.span, "iteration, in a program that changes a built-in prototype", [value])
    : value;
}

export function usedAs(use: "awaited" | "iterated" | "asserted", value: Expression): Expression {
  return value.kind === "call" ? { ...value, use } : value;
}

/** An async function waits for a promise that it returns, but not inside its own `try`. */
export function lowerReturned(context: Context, node: ts.Expression): Expression {
  const value = lowerExpression(context, node);
  const around = ts.findAncestor(node.parent, (each) => ts.isTryStatement(each) || each === context.owner)!;
  return hasModifier(around, Kind.AsyncKeyword) ? usedAs("awaited", value) : value;
}

export function lowerAccessKey(context: Context, node: ts.AccessExpression): Expression {
  if (ts.isElementAccessExpression(node)) return lowerExpression(context, node.argumentExpression);
  return ir.literal(context.span(node.name), memberKey(context.module, node.name));
}

/** The tests of the `?.`s in a chain. Where one is true, the whole chain is `undefined`. */
type ShortCircuits = Expression[];

export function lowerChain(context: Context, node: ts.AccessExpression | ts.CallExpression): Expression {
  const cuts: ShortCircuits = [];
  return shortCircuited(context.span(node), cuts, lowerLink(context, node, cuts));
}

function shortCircuited(span: Span, cuts: ShortCircuits, value: Expression): Expression {
  const skipped = ir.literal(span, undefined);
  return cuts.reduceRight(
    (whenFalse, test) => ({ kind: "conditional", span, test, whenTrue: skipped, whenFalse }),
    value,
  );
}

/** What stands before a `.`, `[` or `(`. Parentheses end an optional chain; `!` does not. */
function lowerHead(context: Context, node: ts.Node, cuts: ShortCircuits): Expression {
  if (ts.isNonNullExpression(node)) return usedAs("asserted", lowerHead(context, node.expression, cuts));
  return isAccess(node) || ts.isCallExpression(node) ? lowerLink(context, node, cuts) : lowerExpression(context, node);
}

function unlessNullish(context: Context, value: Expression, cuts: ShortCircuits): Expression {
  const { span } = value;
  const steps: Expression[] = [];
  // Nothing runs between the test and the use, so a variable can be read twice.
  const held = value.kind === "variable" ? value : context.spill(value, steps);
  cuts.push({ ...ir.compare(span, "==", ir.sequence(span, [...steps, held]), ir.literal(span, null)), loose: true });
  return held;
}

function lowerObjectOf(context: Context, node: ts.AccessExpression, cuts: ShortCircuits): Expression {
  const object = lowerHead(context, node.expression, cuts);
  return node.questionDotToken ? unlessNullish(context, object, cuts) : object;
}

function lowerLink(context: Context, node: ts.AccessExpression | ts.CallExpression, cuts: ShortCircuits): Expression {
  if (ts.isCallExpression(node)) return lowerCall(context, node, cuts);
  const span = context.span(node);
  const exported = context.module.scopes.variables.get(node);
  if (exported) return context.read(exported, span);
  if (node.expression.kind === Kind.SuperKeyword) return lowerSuperMember(context, node);
  const object = lowerObjectOf(context, node, cuts);
  const key = lowerAccessKey(context, node);
  const name = accessedName(node);
  const ofNumber = isCalled(node) ? context.module.derive(numberMethodsInSight).get(name!) : undefined;
  if (ofNumber)
    return {
      kind: "member",
      span,
      object,
      key,
      ofNumber: () => ofNumber.module.functionOf(ofNumber.node as FunctionNode),
    };
  if ((name === "call" || name === "apply") && context.module.derive(replacedInvokers).includes(name))
    return ir.unsupported(span, `\`${name}\`, in a file that may give a function its own`, [object]);
  if (!isPatchedMember(context, node)) return ir.member(span, object, key);
  return ir.unsupported(span, "a member of a prototype that the program changes", [object, key]);
}

function isPatchedMember(context: Context, node: ts.AccessExpression): boolean {
  const { patches, module } = context;
  if (patches.size === 0 || globalPath(module.scopes, node.expression) === "Math") return false;
  const name = accessedName(node);
  if (mayBeInherited(context, name)) return true;
  if (!isCalled(node)) return false;
  return (
    patches.has(".*") ||
    (name === undefined ? [...patches].some((patch) => patch.startsWith(".")) : patches.has(`.${name}()`))
  );
}

/** Whether reading this key may find what the program put on a built-in prototype. */
export function mayBeInherited({ patches }: Context, name: string | undefined): boolean {
  return patches.has(name === undefined || /^\d/.test(name) ? ".[]" : `.${name}`);
}

function lowerCall(context: Context, node: ts.CallExpression, cuts: ShortCircuits): Expression {
  const span = context.span(node);
  const target = unwrap(node.expression);
  if (target.kind === Kind.SuperKeyword) return lowerSuperCall(context, node);
  const special = lowerRequire(context, node) ?? lowerHook(context, node);
  if (special) return special;
  // In the prelude, `f.call` is always the real `Function.prototype.call`.
  if (span.file === BUILT_IN_FILE && isAccess(target) && accessedName(target) === "call") {
    const [{ value: receiver }, ...args] = lowerArguments(context, node.arguments);
    return ir.call(span, lowerExpression(context, target.expression), args, receiver);
  }
  const isMethod = isAccess(target) && !context.module.scopes.variables.has(target);
  let receiver = isMethod && target.expression.kind === Kind.SuperKeyword ? lowerThis(context, target) : undefined;
  // `(a?.f)()` ends the chain, yet calls `f` on `a`.
  const ownCuts = ts.isOptionalChain(node) ? cuts : [];
  let callee = isMethod ? lowerLink(context, target, ownCuts) : lowerHead(context, node.expression, cuts);
  const mayCut = node.questionDotToken || (ownCuts !== cuts && ownCuts.length > 0);
  // Behind a `?.` the callee is no longer a plain member, so its object must be passed as the receiver.
  if (isMethod && callee.kind === "member" && mayCut) {
    const holder = context.temporary(span);
    receiver = ir.read(callee.object.span, holder);
    callee = { ...callee, object: ir.assign(callee.object.span, holder, callee.object) };
  }
  if (ownCuts !== cuts) callee = shortCircuited(callee.span, ownCuts, callee);
  if (node.questionDotToken) callee = unlessNullish(context, callee, cuts);
  const [first] = node.arguments;
  const iterates = iteratesFirstArgument(context, node) && !ts.isSpreadElement(first);
  const args = lowerArguments(context, node.arguments.slice(Number(iterates)));
  // A callback could change a `Map` or a generator's state between two of its items, so that is not listed first.
  if (iterates)
    args.unshift(
      ir.positional(onlyIfArray(context, (args.length > 0 ? lowerExpression : lowerAsList)(context, first))),
    );
  return ir.call(span, callee, args, receiver);
}

/** `Array.from` and its like prefer an iterator to indices, and only a plain literal surely has none. */
function iteratesFirstArgument({ module }: Context, { expression, arguments: [first] }: ts.CallExpression): boolean {
  if (!first || !isAccess(expression) || accessedName(expression) !== "from") return false;
  const source = unwrap(first);
  const isPlain =
    ts.isObjectLiteralExpression(source) && source.properties.every(({ name }) => nameOf(name) !== undefined);
  return !isPlain && /Array\.from$/.test(globalPath(module.scopes, expression) ?? "");
}

/** `value`, after a first step of iteration: on anything but an array, that runs unknown code. */
export function onlyIfArray(context: Context, value: Expression): Expression {
  const { span } = value;
  const steps: Expression[] = [];
  const held = context.spill(iterable(context, value), steps);
  return ir.sequence(span, [...steps, ir.iterated(span, held, ir.literal(span, "length")), held]);
}

function lowerRequire(context: Context, node: ts.CallExpression): Expression | undefined {
  const { module } = context;
  if (!ts.isIdentifier(node.expression) || globalPath(module.scopes, node.expression) !== "require") return undefined;
  const specifier = requiredSpecifier(node.expression);
  const source = specifier !== undefined && !ts.isExpressionStatement(node.parent) && module.import(specifier);
  const span = context.span(node);
  return source ? ir.read(span, viewOf(module, required(source), specifier, span, [node])) : undefined;
}

function lowerSuperCall(context: Context, node: ts.CallExpression): Expression {
  const span = context.span(node);
  const constructor = thisContainer(node);
  const args = lowerArguments(context, node.arguments);
  const self = context.thisValue(span);
  if (!ts.isConstructorDeclaration(constructor) || !parentClassOf(constructor.parent)) {
    return ir.unsupported(span, "`super`", [self, ...args.map(({ value }) => value)]);
  }
  const construct: Expression = {
    kind: "super",
    span,
    class: context.module.classOf(constructor.parent),
    arguments: args,
  };
  const stores = storeParameterProperties(context, constructor);
  return stores.length === 0 ? construct : ir.sequence(span, [construct, ...stores, self]);
}

/** A method of the parent class, or the value of its getter. */
function lowerSuperMember(context: Context, node: ts.AccessExpression): Expression {
  const span = context.span(node);
  const container = thisContainer(node);
  const name = accessedName(node);
  const receiver = lowerThis(context, node);
  const inClass = container.parent && ts.isClassLike(container.parent) && !isStatic(container);
  const found = inClass && name !== undefined ? inheritedMember(context.module, container.parent, name) : undefined;
  const target = found?.method ?? found?.getter;
  if (!target || context.patches.has(`.${name}()`))
    return ir.unsupported(span, "a member of `super` that is out of sight", [receiver, lowerAccessKey(context, node)]);
  const callee: Expression = { kind: "function", span, function: target() };
  return found?.method ? callee : ir.call(span, callee, [], receiver);
}
