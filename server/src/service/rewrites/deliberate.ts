// Code that is there for its rounding: a compensated sum, TwoSum, Veltkamp's split, rounding by a large constant.
import { addendsOf, EVERY_CONSTANT, type Expr, isSum, opened, partsOf } from "./expr";

/** Whether a sum in it adds a term and takes it away again. Over the reals that does nothing, so nobody means it so. */
export function roundsOnPurpose(formula: Expr): boolean {
  return partsOf(formula, true).some((part) => {
    if (!isSum(part)) return false;
    const addends = addendsOf(part, EVERY_CONSTANT);
    const undone = addends.filter(
      ({ expr, isNegative }) => isNegative && addends.some((other) => !other.isNegative && other.expr.key === expr.key),
    );
    // Within a larger formula, `q - 1` for `q = 1 + r` is only the textbook's way to write `r`.
    const isTextbook =
      part !== formula && undone.length === 1 && addends.length === 3 && opened(undone[0].expr).name === "1";
    return undone.length > 0 && !isTextbook;
  });
}

/** Whether `after` has a zero that `before` had not, or none of its inputs: the old value was all rounding error. */
export function collapses(before: Expr, after: Expr): boolean {
  const hasInput = (expr: Expr): boolean => partsOf(expr, true).some(({ op }) => op === "input");
  const isNewZero = ({ value, source }: Expr): boolean => value?.top === 0n && !source;
  const hasZero = partsOf(after).some(({ op, args }) => op !== "max" && op !== "min" && args.some(isNewZero));
  return hasZero || isNewZero(after) || (hasInput(before) && !hasInput(after));
}
