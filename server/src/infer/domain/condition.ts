import { type Assumptions, assumptionsOf, dependingOn, type Evidence } from "../../rules/assumptions";
import type { Cause } from "../../rules/causes";
import type { Relation } from "../../rules/comparison";
import type { Judgement } from "../../rules/judgement";
import type { Term } from "./term";
import { MAX_UNSTABLE_TESTS } from "./tuning";

/** A test at which the computed and the exact run may go different ways. */
export interface UnstableTest {
  readonly causes: readonly Cause[];
  /** For a comparison: its sides as both runs met them. Where they disagree, the sides are within their errors. */
  readonly boundary?: Boundary;
  /** It stands for many, which are no longer told apart. */
  readonly several?: boolean;
}

export interface Boundary {
  readonly terms: readonly [Term, Term];
  readonly sides: readonly [Judgement, Judgement];
  /** A term with a later id may have been made by one run alone. */
  readonly madeAt: number;
}

/** Something that is true or false in each run. `and` and `or` look at `right` only as JavaScript would. */
export type Condition = {
  /** Empty where the two runs always agree on it. */
  readonly unstable: readonly UnstableTest[];
  /** Under which they agree, or a constant has its value. */
  readonly assumptions: Assumptions;
  /** Its atoms, counted as in a tree. Parts are shared, so walk only small conditions. */
  readonly size: number;
} & (
  | { readonly kind: "constant"; readonly value: boolean }
  | { readonly kind: "compare"; readonly comparator: Relation; readonly left: Term; readonly right: Term }
  | { readonly kind: "unknown" }
  | { readonly kind: "not"; readonly operand: Condition }
  | { readonly kind: "and" | "or"; readonly left: Condition; readonly right: Condition }
);

export type Comparison = Condition & { kind: "compare" };
export type Constant = Condition & { kind: "constant" };

export const TRUE: Condition = { kind: "constant", value: true, unstable: [], assumptions: 0, size: 1 };
export const FALSE: Condition = { kind: "constant", value: false, unstable: [], assumptions: 0, size: 1 };

export function known(value: boolean, ...evidence: readonly Evidence[]): Condition {
  return dependingOn(value ? TRUE : FALSE, ...evidence);
}

/** Either way. With `causes`, the runs may disagree on it for those reasons. */
export function unknown(causes?: readonly Cause[], evidence?: Evidence): Condition {
  return { kind: "unknown", unstable: causes ? [{ causes }] : [], assumptions: assumptionsOf(evidence), size: 1 };
}

export function not(operand: Condition): Condition {
  if (operand.kind === "constant") return known(!operand.value, operand);
  if (operand.kind === "not" && operand.unstable === operand.operand.unstable) return operand.operand;
  return { kind: "not", operand, unstable: operand.unstable, assumptions: operand.assumptions, size: operand.size };
}

export function and(left: Condition, right: Condition): Condition {
  return connect("and", left, right);
}

export function or(left: Condition, right: Condition): Condition {
  return connect("or", left, right);
}

function connect(kind: "and" | "or", left: Condition, right: Condition): Condition {
  const [neutral, deciding] = kind === "and" ? [TRUE, FALSE] : [FALSE, TRUE];
  if (left === neutral) return right;
  if (right === neutral) return left;
  if (left === deciding || right === deciding) return deciding;
  const unstable = joinUnstable(left.unstable, right.unstable);
  return { kind, left, right, unstable, assumptions: assumptionsOf(left, right), size: left.size + right.size };
}

export function joinUnstable(a: readonly UnstableTest[], b: readonly UnstableTest[]): readonly UnstableTest[] {
  if (a.length === 0 || a === b) return b;
  if (b.length === 0) return a;
  const all = a.concat(b.filter((test) => !a.includes(test)));
  return all.length <= MAX_UNSTABLE_TESTS ? all : [{ causes: all[0].causes, several: true }];
}

/** The tests at which one run may have turned to the first path and the other run to the second. */
export function sharedUnstable(a: readonly UnstableTest[], b: readonly UnstableTest[]): readonly UnstableTest[] {
  if (a === b) return a;
  if (a.length === 0 || b.length === 0) return [];
  const several = [...a, ...b].find((test) => test.several);
  return several ? [several] : a.filter((test) => b.includes(test));
}

/** `whenTrue` where `test` holds, else `whenFalse`. */
export function either(test: Condition, whenTrue: Condition, whenFalse: Condition): Condition {
  if (whenTrue.kind === "constant" && whenFalse.kind === "constant" && whenTrue.value === whenFalse.value)
    return dependingOn(whenTrue, whenFalse);
  if (whenTrue === TRUE) return or(test, whenFalse);
  if (whenFalse === FALSE) return and(test, whenTrue);
  if (whenTrue === FALSE) return and(not(test), whenFalse);
  if (whenFalse === TRUE) return or(not(test), whenTrue);
  return or(and(test, whenTrue), and(not(test), whenFalse));
}

/** Why the runs may disagree on it; `undefined` where they cannot. */
export function disagreement(unstable: readonly UnstableTest[]): readonly Cause[] | undefined {
  return unstable.length === 0 ? undefined : [...new Set(unstable.flatMap((test) => test.causes))];
}
