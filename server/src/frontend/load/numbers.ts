// Numbers in a run of the top level. A test is decided only where the computed and the exact run surely agree on it.
import type { Expression } from "../../ir/expression";
import type { StoredNumber } from "../../ir/stored";
import { DOUBLE } from "../../numeric/format";
import { hull, magnitude } from "../../numeric/interval";
import { apply } from "../../rules/apply";
import { assumptionsOf, MATH_ACCURACY } from "../../rules/assumptions";
import { exactNumber, knownValue, mayNotBeFinite } from "../../rules/judgement";
import { judgeLiteral } from "../../rules/literal";
import type { Operation } from "../../rules/operation";
import { range } from "../../rules/range";
import type { Span } from "../../text/span";
import { LOAD } from "../base/tuning";
import { arithmetic, integer } from "../emit/build";
import { type Loaded, LoadedNumber, UNDECIDED, Unknown } from "./memory";

export function literalNumber(expression: Expression, decimal: string): Loaded {
  return Number.isFinite(Number(decimal))
    ? new LoadedNumber(expression, judgeLiteral(decimal, DOUBLE).judgement)
    : new Unknown("`Infinity`");
}

export function wholeNumber(span: Span, value: number): LoadedNumber {
  const size = integer(span, Math.abs(value));
  return new LoadedNumber(
    value < 0 ? arithmetic(span, "negate", span, [size]) : size,
    exactNumber(range(value, value)),
  );
}

/** Its value, if both runs have the same. */
export function certain(value: Loaded): number | undefined {
  const judgement = value instanceof LoadedNumber ? value.judgement : undefined;
  return judgement && assumptionsOf(judgement, judgement.ap) === 0 ? knownValue(judgement) : undefined;
}

export function operate(span: Span, operation: Operation, operands: readonly Loaded[]): Loaded {
  if (!operands.every((operand) => operand instanceof LoadedNumber))
    return operands.find((operand) => operand instanceof Unknown) ?? new Unknown("arithmetic on what is no number");
  if (operation.name === "plus") return operands[0];
  const depth = 1 + Math.max(...operands.map((operand) => operand.depth));
  if (depth > LOAD.operations) return new Unknown("a long chain of operations at the top level");
  const given = operands.map((operand) => operand.judgement);
  const { judgement } = apply(operation, given, { model: DOUBLE, together: true });
  const value: StoredNumber = { kind: "number", operation, operands: operands.map(({ expression }) => expression) };
  const made = new LoadedNumber({ kind: "stored", span, value }, judgement, depth);
  const known = certain(made);
  // A zero may be negative, which no numeral says.
  const isPlainDifference =
    operation.name === "subtract" && (operands[0].expression.kind === "number" || !!certain(operands[0]));
  const isWhole = Number.isSafeInteger(known) && (known !== 0 || isPlainDifference);
  return isWhole ? wholeNumber(span, known!) : made;
}

export function isSurelyFinite({ judgement }: LoadedNumber): boolean {
  return !mayNotBeFinite(judgement) && !(judgement.assumptions & ~MATH_ACCURACY);
}

/** The sign of `left - right`. */
export function order(left: LoadedNumber, right: LoadedNumber): number {
  const [x, y] = [certain(left), certain(right)];
  if (x !== undefined && y !== undefined) return x < y ? -1 : Number(x > y);
  if (!isSurelyFinite(left) || !isSurelyFinite(right)) throw UNDECIDED;
  const [a, b] = [left, right].map(({ judgement }) => hull(judgement.computed, judgement.exact));
  // With this much room, the outcome does not hang on how accurate a `Math` function is.
  const room = 2 ** -20 * Math.max(magnitude(a), magnitude(b));
  if (a.hi + room < b.lo) return -1;
  if (b.hi + room < a.lo) return 1;
  throw UNDECIDED;
}
