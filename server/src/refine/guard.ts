/** Conditions on the nodes of a tape: the facts, and the tests of selections. */
import type { Condition } from "../infer/domain/condition";
import type { Term } from "../infer/domain/term";
import type { Assumptions } from "../rules/assumptions";
import type { Relation } from "../rules/comparison";
import type { Node } from "./node";
import { SIZE } from "./tuning";

export const enum Truth {
  Open,
  True,
  False,
  /** As a box's choice: true in one run and false in the other. */
  Unstable,
}

export type Test =
  | { readonly kind: "fixed"; readonly truth: Truth }
  | { readonly kind: "compare"; readonly comparator: Relation; readonly left: Node; readonly right: Node }
  | { readonly kind: "not"; readonly operand: Test }
  | { readonly kind: "and" | "or"; readonly left: Test; readonly right: Test };

/** `larger ≥ smaller`, in a run that is at the place. */
export interface Inequality {
  readonly larger: Node;
  readonly smaller: Node;
}

/** The test of one or more selections. A box may choose its outcome, as it chooses a part of each input's range. */
export interface Guard {
  /** Its place among a box's choices. */
  readonly index: number;
  readonly test: Test;
  readonly compared: readonly Node[];
  readonly assumptions: Assumptions;
  readonly whenTrue: readonly Inequality[];
  readonly whenFalse: readonly Inequality[];
  /** Whether the two runs may disagree on it. */
  mayBeUnstable: boolean;
  /** On the box in hand. */
  truth: Truth;
}

const UNKNOWN: Test = { kind: "fixed", truth: Truth.Open };

export function compileTest(condition: Condition, nodeOf: (term: Term) => Node): Test {
  if (condition.size > SIZE.condition) return UNKNOWN;
  switch (condition.kind) {
    case "constant":
      return { kind: "fixed", truth: condition.value ? Truth.True : Truth.False };
    case "unknown":
      return UNKNOWN;
    case "compare":
      return { ...condition, left: nodeOf(condition.left), right: nodeOf(condition.right) };
    case "not":
      return { kind: "not", operand: compileTest(condition.operand, nodeOf) };
    default:
      return { ...condition, left: compileTest(condition.left, nodeOf), right: compileTest(condition.right, nodeOf) };
  }
}

function opposite(truth: Truth): Truth {
  return truth === Truth.True ? Truth.False : truth === Truth.False ? Truth.True : truth;
}

/** What the test gives in every run on the box in hand. */
export function truthOf(test: Test): Truth {
  switch (test.kind) {
    case "fixed":
      return test.truth;
    case "compare":
      return test.left.broken || test.right.broken ? Truth.Open : compare(test.comparator, test.left, test.right);
    case "not":
      return opposite(truthOf(test.operand));
    default: {
      const deciding = test.kind === "and" ? Truth.False : Truth.True;
      const left = truthOf(test.left);
      const right = truthOf(test.right);
      return left === deciding || right === deciding ? deciding : left === right ? left : Truth.Open;
    }
  }
}

function compare(comparator: Relation, left: Node, right: Node): Truth {
  const a = left.value;
  const b = right.value;
  switch (comparator) {
    case "<":
      return a.hi < b.lo ? Truth.True : a.lo >= b.hi ? Truth.False : Truth.Open;
    case "==":
      return a.hi < b.lo || b.hi < a.lo ? Truth.False : a.lo === b.hi && a.hi === b.lo ? Truth.True : Truth.Open;
    case ">":
      return compare("<", right, left);
    case "<=":
      return opposite(compare("<", right, left));
    case ">=":
      return opposite(compare("<", left, right));
    case "!=":
      return opposite(compare("==", left, right));
  }
}

/** What follows from the test's outcome, provided that neither operand is NaN. */
export function inequalitiesOf(test: Test, holds: boolean): Inequality[] {
  switch (test.kind) {
    case "fixed":
      return [];
    case "not":
      return inequalitiesOf(test.operand, !holds);
    case "compare": {
      const falling = { larger: test.left, smaller: test.right };
      const rising = { larger: test.right, smaller: test.left };
      if (test.comparator === "==") return holds ? [falling, rising] : [];
      if (test.comparator === "!=") return holds ? [] : [falling, rising];
      return [test.comparator.startsWith(">") === holds ? falling : rising];
    }
    default:
      if (holds !== (test.kind === "and")) return [];
      return [...inequalitiesOf(test.left, holds), ...inequalitiesOf(test.right, holds)];
  }
}
