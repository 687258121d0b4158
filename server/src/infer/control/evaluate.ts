// Expressions.
import type { Arithmetic, Expression } from "../../ir/expression";
import { DOUBLE, roundoff } from "../../numeric/format";
import type { Span } from "../../text/span";
import { unsupported } from "../context/context";
import { known, not, unknown } from "../domain/condition";
import type { SummaryObject } from "../domain/objects";
import type { Scope } from "../domain/scope";
import { TYPED_ARRAYS } from "../domain/typed-arrays";
import { booleanValue, UNDEFINED, type Value } from "../domain/values";
import { branch, split } from "../flow/branch";
import { escapeVariable } from "../heap/escape";
import { arithmetic } from "../transfer/arithmetic";
import { collect } from "../transfer/array-making";
import { readGlobal } from "../transfer/built-ins";
import { construct, initialiseParent, isInstance } from "../transfer/classes";
import { compareValues, evaluateTest } from "../transfer/comparisons";
import { differences, isAbsent, isNullish, truthOf, typeOf } from "../transfer/conversions";
import { infinity } from "../transfer/math";
import { readMember, writeMember } from "../transfer/members";
import { makeObject } from "../transfer/object-literals";
import { runUnknownCode } from "../transfer/unknown-code";
import { readVariable, writeVariable } from "../transfer/variables";
import { evaluateCall, withArguments } from "./arguments";
import type { Interpreter } from "./interpreter";
import { observe } from "./observe";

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

const OBSERVED: ReadonlySet<Expression["kind"]> = new Set([
  "number",
  "variable",
  "member",
  "call",
  "conditional",
  "logical",
]);

function evaluatePlain(cx: Interpreter, expression: Exclude<Expression, Arithmetic>, scope: Scope): Value {
  const { span } = expression;
  const part = (inner: Expression): Value => evaluate(cx, inner, scope);
  switch (expression.kind) {
    case "number":
      return literal(cx, expression);
    case "literal":
      return typeof expression.value === "boolean"
        ? booleanValue(known(expression.value))
        : expression.value === undefined
          ? UNDEFINED
          : { kind: "constant", value: expression.value };
    case "text":
      return { kind: "text", causes: expression.parts.map((each) => differences(cx, part(each), span)).find(Boolean) };
    case "variable":
      return readVariable(cx, expression.binding, scope, span);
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
      const outcome = expression.operator === "instanceof" ? isInstance(cx, left, right) : undefined;
      if (outcome !== undefined) return booleanValue(known(outcome));
      const subject = expression.operator === "in" ? right : left;
      const isSameInBothRuns =
        subject.kind === "reference" &&
        !subject.object.escaped &&
        !subject.object.input?.outside &&
        subject.object.input &&
        !cx.heap.inputs.written.size;
      if (left.kind === "reference" && right.kind === "built-in") noteTyped(cx, left.object, right.name);
      const doubt = expression.operator === "in" ? differences(cx, left, span) : undefined;
      return booleanValue(
        unknown(isSameInBothRuns ? doubt : unsupported(cx, span, `\`${expression.operator}\``).causes),
      );
    }
    case "conditional":
      return branch(
        cx,
        evaluateTest(cx, expression.test, scope),
        () => part(expression.whenTrue),
        () => part(expression.whenFalse),
      );
    case "default": {
      const value = part(expression.value);
      const orDefault = (each: Value): Value =>
        branch(
          cx,
          isAbsent(cx, each, "undefined"),
          () => part(expression.fallback),
          () => each,
        );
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
      return readMember(cx, part(expression.object), part(expression.key), expression);
    case "store": {
      const [holder, key, value] = [part(expression.object), part(expression.key), part(expression.value)];
      writeMember(cx, holder, key, value, span);
      return value;
    }
    case "array":
      return collect(
        cx,
        span,
        expression.elements.map(({ value, spread }) => ({
          value: spread ? snapshot(cx, part(value), span, expression.elements.at(-1)!.value === value) : part(value),
          spread,
        })),
      );
    case "object":
      return makeObject(cx, expression.properties, scope, span);
    case "function":
      return made(cx, { kind: "closure", fn: expression.function, scope: scope.capture() }, scope);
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
    case "suspend": {
      const inputs = cx.heap.inputs.roots.map((input) => input.object.reference());
      return runUnknownCode(cx, unsupported(cx, span, expression.what), [
        expression.operand ? part(expression.operand) : UNDEFINED,
        ...inputs,
      ]);
    }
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

/** Later elements of a literal may change an array that was spread before them. */
function snapshot(cx: Interpreter, value: Value, span: Span, isLast: boolean): Value {
  return isLast ? value : collect(cx, span, [{ value, spread: true }]);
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
  const other = (): Value => evaluate(cx, right, scope);
  const combine = (each: Value): Value => {
    const same = (): Value =>
      each.kind === "boolean" && operator !== "??" ? booleanValue(known(operator === "||")) : each;
    if (operator === "??") return branch(cx, isNullish(cx, each), other, same);
    const truth = truthOf(cx, each, { span: left.span, operands: [left] });
    return operator === "&&" ? branch(cx, truth, other, same) : branch(cx, truth, same, other);
  };
  return split(cx, value, combine);
}
