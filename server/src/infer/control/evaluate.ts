// Expressions.
import type { Arithmetic, Expression } from "../../ir/expression";
import { DOUBLE, roundoff } from "../../numeric/format";
import { type Span } from "../../text/span";
import { type Condition, known, not, unknown } from "../domain/condition";
import { branch, split } from "../flow/branch";
import type { Machine } from "../context/context";
import { escapeVariable } from "../heap/escape";
import type { Family } from "../domain/objects";
import { asNumber } from "../heap/input-numbers";
import { TYPED_ARRAYS } from "../domain/typed-arrays";
import { type Observation, sighting } from "../context/findings";
import type { Scope } from "../domain/scope";
import { alternativesOf, booleanValue, UNDEFINED, type Value } from "../domain/values";
import { evaluateCall, withArguments } from "./arguments";
import { evaluateChain } from "../transfer/arithmetic";
import { collect } from "../transfer/array-making";
import { readGlobal } from "../transfer/built-ins";
import { construct, initialiseParent, isInstance } from "../transfer/classes";
import { compareValues } from "../transfer/comparisons";
import { differences, isAbsent, isNullish, lostTerm, truthOf, typeOf } from "../transfer/conversions";
import { infinity } from "../transfer/math";
import { readMember, writeMember } from "../transfer/members";
import { makeObject } from "../transfer/object-literals";
import { runUnknownCode } from "../transfer/unknown-code";
import { readVariable, writeVariable } from "../transfer/variables";

export type Of<Kind> = Expression & { kind: Kind };

export function evaluate(m: Machine, expression: Expression, scope: Scope): Value {
  m.tick();
  if (expression.kind === "arithmetic") return evaluateChain(m, expression, scope);
  const value = evaluatePlain(m, expression, scope);
  if (m.options.observe && OBSERVED.has(expression.kind)) observe(m, "expression", expression.span, value, scope);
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

export function observe(
  m: Machine,
  kind: Observation["kind"],
  span: Span,
  value: Value,
  scope: Scope,
  operatorSpan?: Span,
): void {
  if (!m.options.observe || !m.recording || !scope.frame.own || (m.inAnnotation && kind !== "annotation")) return;
  const isNumeric = alternativesOf(value).every(
    (each) => each.kind !== "reference" || each.family.input?.children.size === 0,
  );
  const isCall = value.kind === "opaque" && (kind !== "expression" || value.causes[0]?.span === span);
  const term = isCall ? lostTerm(m, value, span) : isNumeric && asNumber(m, m.state, value);
  if (term) m.notes.observe(kind, span, sighting(m.state, term), operatorSpan);
}

export function evaluateTest(m: Machine, test: Expression, scope: Scope): Condition {
  if (test.kind !== "logical" || test.operator === "??")
    return truthOf(m, evaluate(m, test, scope), { span: test.span, operands: [test] });
  const right = (): Value => booleanValue(evaluateTest(m, test.right, scope));
  const settled = (): Value => booleanValue(known(test.operator === "||"));
  const left = evaluateTest(m, test.left, scope);
  const both = test.operator === "&&" ? branch(m, left, right, settled) : branch(m, left, settled, right);
  return truthOf(m, both, test);
}

function evaluatePlain(m: Machine, expression: Exclude<Expression, Arithmetic>, scope: Scope): Value {
  const { span } = expression;
  const part = (inner: Expression): Value => evaluate(m, inner, scope);
  switch (expression.kind) {
    case "number":
      return literal(m, expression);
    case "literal":
      return typeof expression.value === "boolean"
        ? booleanValue(known(expression.value))
        : expression.value === undefined
          ? UNDEFINED
          : { kind: "constant", value: expression.value };
    case "text":
      return { kind: "text", causes: expression.parts.map((each) => differences(m, part(each), span)).find(Boolean) };
    case "variable":
      return readVariable(m, expression.binding, scope, span);
    case "global":
      return readGlobal(m, expression.name, span);
    case "this":
      return scope.frame.receiver;
    case "compare": {
      const { comparator, loose, left, right } = expression;
      return booleanValue(
        compareValues(m, comparator, loose, part(left), part(right), { span, operands: [left, right] }),
      );
    }
    case "logical":
      return evaluateLogical(m, expression, scope);
    case "not":
      return booleanValue(not(evaluateTest(m, expression.operand, scope)));
    case "typeof":
      return typeOf(m, part(expression.operand));
    case "inspect": {
      const [left, right] = [part(expression.left), part(expression.right)];
      const outcome = expression.operator === "instanceof" ? isInstance(m, left, right) : undefined;
      if (outcome !== undefined) return booleanValue(known(outcome));
      const subject = expression.operator === "in" ? right : left;
      const isSteady =
        subject.kind === "reference" &&
        !subject.family.escaped &&
        !subject.family.input?.outside &&
        subject.family.input &&
        !m.inputs.written.size;
      if (left.kind === "reference" && right.kind === "built-in") noteTyped(m, left.family, right.name);
      const doubt = expression.operator === "in" ? differences(m, left, span) : undefined;
      return booleanValue(unknown(isSteady ? doubt : m.unsupported(span, `\`${expression.operator}\``).causes));
    }
    case "conditional":
      return branch(
        m,
        evaluateTest(m, expression.test, scope),
        () => part(expression.whenTrue),
        () => part(expression.whenFalse),
      );
    case "default": {
      const value = part(expression.value);
      const orDefault = (each: Value): Value =>
        branch(
          m,
          isAbsent(m, each, "undefined"),
          () => part(expression.fallback),
          () => each,
        );
      return m.pristine ? value : split(m, value, orDefault);
    }
    case "sequence":
      return expression.expressions.map(part).at(-1) ?? UNDEFINED;
    case "assign": {
      const value = part(expression.value);
      writeVariable(m, expression.binding, value, scope, span);
      if (expression.nameSpan) observe(m, "declaration", expression.nameSpan, value, scope);
      return value;
    }
    case "member":
      return readMember(m, part(expression.object), part(expression.key), expression);
    case "store": {
      const [object, key, value] = [part(expression.object), part(expression.key), part(expression.value)];
      writeMember(m, object, key, value, span);
      return value;
    }
    case "array":
      return collect(
        m,
        span,
        expression.elements.map(({ value, spread }) => ({
          value: spread ? snapshot(m, part(value), span, expression.elements.at(-1)!.value === value) : part(value),
          spread,
        })),
      );
    case "object":
      return makeObject(m, expression.properties, scope, span);
    case "function":
      return made(m, { kind: "closure", fn: expression.function, scope: scope.capture() }, scope);
    case "class":
      return made(m, { kind: "class", ir: expression.class, scope: scope.capture() }, scope);
    case "namespace":
      return expression;
    case "call":
      return evaluateCall(m, expression, scope);
    case "new": {
      const callee = part(expression.callee);
      return withArguments(m, expression, scope, [callee], (args) => construct(m, callee, args, span));
    }
    case "super": {
      const { receiver } = scope.frame;
      const child = { kind: "class", ir: expression.class, scope } as const;
      return withArguments(m, expression, scope, [receiver], (args) =>
        initialiseParent(m, child, receiver, args, span),
      );
    }
    case "suspend": {
      const inputs = m.inputs.roots.map((input) => input.family.reference());
      return runUnknownCode(m, m.unsupported(span, expression.what), [
        expression.operand ? part(expression.operand) : UNDEFINED,
        ...inputs,
      ]);
    }
    case "unsupported": {
      const lost = m.unsupported(span, expression.what);
      const reached = expression.operands.map(part);
      for (const cell of expression.assigns.map((binding) => scope.find(binding))) {
        if (cell) escapeVariable(m, cell, lost.causes);
        if (cell) m.state.write(cell, lost);
      }
      return reached.length > 0 || m.handlers > 0 ? runUnknownCode(m, lost, reached) : lost;
    }
    case "result":
      return m.state.read(scope.frame.result) ?? UNDEFINED;
    case "roundoff":
      return m.terms.exactly(roundoff(m.model));
  }
}

function literal(m: Machine, { decimal, value, span }: Of<"number">): Value {
  // An integer is converted to the model's format only where it meets its arithmetic, so indices stay exact.
  const isWhole = Number.isSafeInteger(value) && /^\d+$/.test(decimal);
  const model = m.inAnnotation && m.model !== DOUBLE ? ({ ...m.model, rounding: "nearest" } as const) : m.model;
  const term = m.terms.literal(decimal, isWhole ? DOUBLE : model, span);
  return Number.isFinite(term.given.computed.lo)
    ? term
    : m.terms.leaf({ ...m.state.judge(infinity(m, 1, span)), nan: true }, span);
}

/** Later elements of a literal may change an array that was spread before them. */
function snapshot(m: Machine, value: Value, span: Span, isLast: boolean): Value {
  return isLast ? value : collect(m, span, [{ value, spread: true }]);
}

/** An input of no declared type is a plain array, unless the code itself asks whether it is a typed one. */
function noteTyped(m: Machine, family: Family, name: string): void {
  if (family.kind !== "undeclared" || !TYPED_ARRAYS.has(name) || family.perhapsTyped.includes(name)) return;
  family.perhapsTyped = [...family.perhapsTyped, name];
  m.marked.push(family.age);
}

function made(m: Machine, value: Value, scope: Scope): Value {
  if (scope.frame.own && !scope.frame.fn?.parent) m.moduleClosures.push(value);
  return value;
}

function evaluateLogical(m: Machine, { operator, left, right }: Of<"logical">, scope: Scope): Value {
  const value = evaluate(m, left, scope);
  const other = (): Value => evaluate(m, right, scope);
  const combine = (each: Value): Value => {
    const same = (): Value =>
      each.kind === "boolean" && operator !== "??" ? booleanValue(known(operator === "||")) : each;
    if (operator === "??") return branch(m, isNullish(m, each), other, same);
    const truth = truthOf(m, each, { span: left.span, operands: [left] });
    return operator === "&&" ? branch(m, truth, other, same) : branch(m, truth, same, other);
  };
  return split(m, value, combine);
}
