// Expressions.
import type { Arithmetic, Expression } from "../../ir/expression";
import { TYPED_ARRAYS } from "../../ir/typed-arrays";
import { DOUBLE, roundoff } from "../../numeric/format";
import { unsupported } from "../context/context";
import { type Condition, known, not, unknown } from "../domain/condition";
import type { SummaryObject } from "../domain/objects";
import type { Scope } from "../domain/scope";
import { alternativesOf, booleanValue, inputOf, UNDEFINED, type Value } from "../domain/values";
import { branch, split } from "../flow/branch";
import { escapeVariable } from "../heap/escape";
import { allocate } from "../heap/store";
import { arithmetic, withHazardRuledOut } from "../transfer/arithmetic";
import { collect } from "../transfer/array-making";
import { readGlobal } from "../transfer/built-ins";
import {
  asClass,
  askIfInstance,
  construct,
  initialiseParent,
  isInstance,
  mayRedefineInstanceOf,
} from "../transfer/classes";
import { compareValues, evaluateTest } from "../transfer/comparisons";
import { concatenation, differences, isAbsent, isNullish, truthOf, typeOf } from "../transfer/conversions";
import { runConversions } from "../transfer/implicit-calls";
import { infinity } from "../transfer/math";
import { lengthOfTextParameter, readMember, writeMember } from "../transfer/members";
import { makeObject } from "../transfer/object-literals";
import { fromStored } from "../transfer/stored";
import { hasKey } from "../transfer/tables";
import { giveUp, runUnknownCode } from "../transfer/unknown-code";
import { readVariable, writeVariable } from "../transfer/variables";
import { evaluateCall, withArguments } from "./arguments";
import type { Interpreter } from "./interpreter";
import { observe } from "./observe";
import { suspend } from "./suspend";

export type Of<Kind> = Expression & { kind: Kind };

/** `a + b + c + …` nests to the left without limit, so this does not recurse that way. */
function evaluateChain(cx: Interpreter, outermost: Arithmetic, scope: Scope): Value {
  const chain = [outermost];
  for (let first = outermost.operands[0]; first.kind === "arithmetic"; first = first.operands[0]) chain.push(first);
  let value = evaluate(cx, chain.at(-1)!.operands[0], scope);
  for (const link of chain.reverse()) {
    const second = link.operands[1] && evaluate(cx, link.operands[1], scope);
    value = arithmetic(cx, link, second ? [value, second] : [value]);
    observe(cx, "expression", link.span, value, scope, link.operatorSpan);
  }
  return value;
}

export function evaluate(cx: Interpreter, expression: Expression, scope: Scope): Value {
  cx.budget.spend();
  if (expression.kind === "arithmetic") return evaluateChain(cx, expression, scope);
  const value = evaluatePlain(cx, expression, scope);
  if (cx.options.observe && OBSERVED.has(expression.kind)) observe(cx, "expression", expression.span, value, scope);
  return value;
}

const OBSERVED = new Set<Expression["kind"]>(["number", "variable", "member", "call", "conditional", "logical"]);

function evaluatePlain(cx: Interpreter, expression: Exclude<Expression, Arithmetic>, scope: Scope): Value {
  const { span } = expression;
  const part = (inner: Expression): Value => evaluate(cx, inner, scope);
  switch (expression.kind) {
    case "number":
      return literal(cx, expression);
    case "literal":
      if (typeof expression.value === "boolean") return booleanValue(known(expression.value));
      return expression.value === undefined ? UNDEFINED : { kind: "constant", value: expression.value };
    case "bigint":
      return { kind: "text", of: "bigint", values: { lo: expression.value, hi: expression.value } };
    case "text": {
      // Each part is converted before the next is evaluated.
      const converted = (inner: Expression): Value => {
        const value = part(inner);
        runConversions(cx, [value], span);
        return value;
      };
      return concatenation(cx, expression.parts.map(converted), span);
    }
    case "variable":
      return withHazardRuledOut(cx, readVariable(cx, expression.binding, scope, span));
    case "global":
      return readGlobal(cx, expression.name, span);
    case "this":
      return scope.frame.receiver;
    case "compare": {
      const { comparator, loose, left, right } = expression;
      return booleanValue(
        compareValues(cx, comparator, loose, part(left), part(right), { span, operands: [left, right] }),
      );
    }
    case "logical":
      return evaluateLogical(cx, expression, scope);
    case "not":
      return booleanValue(not(evaluateTest(cx, expression.operand, scope)));
    case "typeof":
      return typeOf(cx, part(expression.operand));
    case "inspect": {
      const [left, right] = [part(expression.left), part(expression.right)];
      return split(cx, left, (one) => split(cx, right, (other) => booleanValue(inspect(cx, expression, one, other))));
    }
    case "conditional":
      return branch(cx, evaluateTest(cx, expression.test, scope), (holds) =>
        part(holds ? expression.whenTrue : expression.whenFalse),
      );
    case "default": {
      const value = part(expression.value);
      const orDefault = (each: Value): Value =>
        branch(cx, isAbsent(cx, each, "undefined"), (isOmitted) => (isOmitted ? part(expression.fallback) : each));
      return cx.mode.asPassed ? value : split(cx, value, orDefault);
    }
    case "sequence":
      return expression.expressions.map(part).at(-1) ?? UNDEFINED;
    case "assign": {
      const value = part(expression.value);
      writeVariable(cx, expression.binding, value, scope, span);
      if (expression.nameSpan) observe(cx, "declaration", expression.nameSpan, value, scope);
      return value;
    }
    case "member":
      return (
        lengthOfTextParameter(cx, expression, scope) ??
        readMember(cx, part(expression.object), part(expression.key), expression)
      );
    case "store": {
      const [holder, key, value] = [part(expression.object), part(expression.key), part(expression.value)];
      writeMember(cx, holder, key, value, span);
      return value;
    }
    case "array":
      return makeLiteralArray(cx, expression, part);
    case "object":
      return makeObject(cx, expression.properties, scope, span);
    case "function": {
      const properties = expression.hasProperties ? allocate(cx, "object", span).reference() : undefined;
      return made(cx, { kind: "closure", fn: expression.function, scope: scope.capture(), properties }, scope);
    }
    case "class":
      return made(cx, { kind: "class", ir: expression.class, scope: scope.capture() }, scope);
    case "namespace":
      return expression;
    case "call":
      return evaluateCall(cx, expression, scope);
    case "new": {
      const callee = part(expression.callee);
      return withArguments(cx, expression, scope, [callee], (args) => construct(cx, callee, args, span));
    }
    case "super": {
      const { receiver } = scope.frame;
      const child = { kind: "class", ir: expression.class, scope } as const;
      return withArguments(cx, expression, scope, [receiver], (args) =>
        initialiseParent(cx, child, receiver, args, span),
      );
    }
    case "suspend":
      return suspend(cx, expression, scope);
    case "stored":
      return fromStored(cx, expression.value, span);
    case "unsupported": {
      const unmodelled = unsupported(cx, span, expression.what);
      const reached = expression.operands.map(part);
      for (const cell of expression.assigns.map((binding) => scope.find(binding))) {
        if (cell) escapeVariable(cx, cell, unmodelled.causes);
        if (cell) cx.state.write(cell, unmodelled);
      }
      return reached.length > 0 || cx.mode.inTry ? runUnknownCode(cx, unmodelled, reached) : unmodelled;
    }
    case "result":
      return cx.state.read(scope.frame.result) ?? UNDEFINED;
    case "absolute":
    case "fold":
      return unsupported(cx, expression.span, "a bound");
    case "roundoff":
      return cx.terms.exactly(roundoff(cx.model));
  }
}

function literal(cx: Interpreter, { decimal, value, span }: Of<"number">): Value {
  // An integer is converted to the model's format only where it meets its arithmetic, so indices stay exact.
  const isWhole = Number.isSafeInteger(value) && /^\d+$/.test(decimal);
  const model =
    cx.mode.inAnnotation && cx.model !== DOUBLE ? ({ ...cx.model, rounding: "nearest" } as const) : cx.model;
  const term = cx.terms.literal(decimal, isWhole ? DOUBLE : model, span);
  return Number.isFinite(term.given.computed.lo)
    ? term
    : cx.terms.leaf({ ...cx.state.judge(infinity(cx, 1, span)), nan: true }, span);
}

function makeLiteralArray(cx: Interpreter, { elements, span }: Of<"array">, part: (inner: Expression) => Value): Value {
  const items = elements.map(({ value, spread }, at) => {
    const item = { value: part(value), spread };
    // Later elements may change an array that was spread before them, so it is copied at once.
    return spread && at < elements.length - 1 ? { value: collect(cx, span, [item]), spread } : item;
  });
  return collect(cx, span, items);
}

/** `instanceof` and `in`. */
function inspect(cx: Interpreter, { operator, span, isDoubtful }: Of<"inspect">, left: Value, right: Value): Condition {
  if (operator === "instanceof" && alternativesOf(right).some((each) => mayRedefineInstanceOf(cx, each, !!isDoubtful)))
    return unknown(giveUp(cx, span, "`instanceof`, which the class or a parent may redefine", [left, right]).causes);
  const outcome = operator === "instanceof" ? isInstance(cx, left, right) : undefined;
  if (outcome !== undefined) return known(outcome);
  const isListed = operator === "in" && hasKey(cx, right, left, span, false);
  if (isListed) return isListed;
  const input = inputOf(operator === "in" ? right : left);
  const isUnchanged = operator === "instanceof" ? right.kind !== "opaque" : cx.heap.inputs.written.size === 0;
  const isSameInBothRuns = input && !input.object.escaped && !input.outside && isUnchanged;
  if (left.kind === "reference" && right.kind === "built-in") noteTyped(cx, left.object, right.name);
  const maker = operator === "instanceof" && isSameInBothRuns ? asClass(cx, right) : undefined;
  if (maker?.kind === "class" && left.kind === "reference") return askIfInstance(left, maker);
  const doubt = operator === "in" ? differences(cx, left, span) : undefined;
  return unknown(isSameInBothRuns ? doubt : unsupported(cx, span, `\`${operator}\``).causes);
}

/** An input of no declared type is a plain array, unless the code itself asks whether it is a typed one. */
function noteTyped(cx: Interpreter, object: SummaryObject, name: string): void {
  if (object.kind !== "undeclared" || !TYPED_ARRAYS.has(name) || object.perhapsTyped.includes(name)) return;
  object.perhapsTyped = [...object.perhapsTyped, name];
  cx.heap.noteChange(object.age);
}

function made(cx: Interpreter, value: Value, scope: Scope): Value {
  if (scope.frame.own && !scope.frame.fn?.parent) cx.heap.moduleClosures.push(value);
  return value;
}

function evaluateLogical(cx: Interpreter, { operator, left, right }: Of<"logical">, scope: Scope): Value {
  const value = evaluate(cx, left, scope);
  return split(cx, value, (each) => {
    if (operator === "??")
      return branch(cx, isNullish(cx, each), (holds) => (holds ? evaluate(cx, right, scope) : each));
    return branch(cx, truthOf(cx, each, { span: left.span, operands: [left] }), (holds) => {
      if (holds === (operator === "&&")) return evaluate(cx, right, scope);
      return each.kind === "boolean" ? booleanValue(known(holds)) : each;
    });
  });
}
