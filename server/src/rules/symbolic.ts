// The parts of a result that are polynomials in lengths and counts.
import { interval, magnitude, mignitude } from "../numeric/interval";
import { dividedBy } from "./growth";
import { formOf, growingSize, type Judgement } from "./judgement";
import { largerSize, sizeOf } from "./lattice";
import type { Operation } from "./operation";
import { hasExactCoefficients, plus, plusNumber, type Polynomial, ringOperation, times } from "./polynomial";
import { bothRuns } from "./propagation";
import { TO_INTEGER } from "./steps";

/** The real result as a polynomial with integer values. */
export function formAfter({ name }: Operation, operands: readonly Judgement[]): Polynomial | undefined {
  if (!operands.some((operand) => operand.form)) return undefined;
  const [a, b] = [formOf(operands[0]), formOf(operands[1] ?? operands[0])];
  if (!a || !b) return undefined;
  const form = ringOperation(name, a, b);
  return form && hasExactCoefficients(form) ? form : undefined;
}

/** At least the magnitude of the real result, in each run. */
export function sizeAfter({ name }: Operation, operands: readonly Judgement[]): Polynomial | undefined {
  if (!operands.some(growingSize)) return undefined;
  const [first, second = first] = operands;
  const [a, b] = [sizeOf(first), sizeOf(second)];
  if (!a || !b) return undefined;
  if (TO_INTEGER.has(name)) return plusNumber(a, 1);
  switch (name) {
    case "add":
    case "subtract":
      return plus(a, b);
    case "multiply":
    case "square":
      return times(a, b);
    case "divide": {
      const divisor = bothRuns(second);
      if (mignitude(divisor) === 0 || !growingSize(first)) return undefined;
      return dividedBy(a, divisor.lo > 0 ? second.form : undefined, interval(mignitude(divisor), magnitude(divisor)));
    }
    case "min":
    case "max":
      return largerSize(first, second);
    case "negate":
    case "plus":
    case "abs":
    case "fround":
    case "f16round":
      return a;
    default:
      return undefined;
  }
}
