import type { Comparator } from "../../ir/expression";
import type { Assumptions } from "../../rules/assumptions";
import type { Cause, Judgement } from "../../rules/judgement";
import type { Term } from "./term";

/** A test at which the computed and the exact run may go different ways. */
export interface Parting {
  readonly causes: readonly Cause[];
  /** For a comparison: its sides as both runs met them. Where they part, the sides are within their errors. */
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
  readonly partings: readonly Parting[];
  /** What that agreement, or a constant's value, rests on. */
  readonly rests: Assumptions;
  /** Its atoms, counted as in a tree. Parts are shared, so walk only small conditions. */
  readonly size: number;
} & (
  | { readonly kind: "constant"; readonly value: boolean }
  | { readonly kind: "compare"; readonly comparator: Comparator; readonly left: Term; readonly right: Term }
  | { readonly kind: "unknown" }
  | { readonly kind: "not"; readonly operand: Condition }
  | { readonly kind: "and" | "or"; readonly left: Condition; readonly right: Condition }
);

export const TRUE: Condition = { kind: "constant", value: true, partings: [], rests: 0, size: 1 };
export const FALSE: Condition = { kind: "constant", value: false, partings: [], rests: 0, size: 1 };

export function known(value: boolean, rests: Assumptions = 0): Condition {
  const plain = value ? TRUE : FALSE;
  return rests === 0 ? plain : { ...plain, rests };
}

/** Either way. With `causes`, the runs may disagree on it for those reasons. */
export function unknown(causes?: readonly Cause[], rests: Assumptions = 0): Condition {
  return { kind: "unknown", partings: causes ? [{ causes }] : [], rests, size: 1 };
}

export function not(operand: Condition): Condition {
  if (operand.kind === "constant") return known(!operand.value, operand.rests);
  if (operand.kind === "not" && operand.partings === operand.operand.partings) return operand.operand;
  return { kind: "not", operand, partings: operand.partings, rests: operand.rests, size: operand.size };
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
  const partings = joinPartings(left.partings, right.partings);
  return { kind, left, right, partings, rests: left.rests | right.rests, size: left.size + right.size };
}

/** Past this many, partings are kept as one with no boundary, which only loosens bounds. */
const MOST_PARTINGS = 12;

export function joinPartings(a: readonly Parting[], b: readonly Parting[]): readonly Parting[] {
  if (a.length === 0 || a === b) return b;
  if (b.length === 0) return a;
  const all = [...new Set([...a, ...b])];
  return all.length <= MOST_PARTINGS ? all : [{ causes: all[0].causes, several: true }];
}

/** The tests at which one run may have turned to the first path and the other run to the second. */
export function sharedPartings(a: readonly Parting[], b: readonly Parting[]): readonly Parting[] {
  if (a === b) return a;
  if (a.length === 0 || b.length === 0) return [];
  const several = [...a, ...b].find((parting) => parting.several);
  return several ? [several] : a.filter((parting) => b.includes(parting));
}

/** `whenTrue` where `test` holds, else `whenFalse`. */
export function either(test: Condition, whenTrue: Condition, whenFalse: Condition): Condition {
  if (whenTrue === TRUE) return or(test, whenFalse);
  if (whenFalse === FALSE) return and(test, whenTrue);
  if (whenTrue === FALSE) return and(not(test), whenFalse);
  if (whenFalse === TRUE) return or(not(test), whenTrue);
  return or(and(test, whenTrue), and(not(test), whenFalse));
}

/** Why the runs may disagree on it; `undefined` where they cannot. */
export function disagreement(partings: readonly Parting[]): readonly Cause[] | undefined {
  return partings.length === 0 ? undefined : [...new Set(partings.flatMap((parting) => parting.causes))];
}
