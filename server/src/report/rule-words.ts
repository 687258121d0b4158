// The rules behind a bound, for a reader who has not met them.

/** The paper's rules keep their numbers too, by which the manual lists them. */
const NUMBERED = new Map([
  ["RP III", "an exact factor adds no relative error"],
  ["RP IV", "a power scales the relative error"],
  ["RP V", "relative errors add in a product"],
  ["AP III", "an exact term adds no error"],
  ["AP IV", "an exact factor scales the error"],
  ["AP V", "absolute errors add in a sum"],
]);

const NAMED = new Map([
  ["across branches", "rounding may pick the other branch"],
  ["addition corollary", "terms of one sign keep the larger relative error"],
  ["addition theorem", "terms of one sign average their relative errors"],
  ["ap product", "each factor scales the other's error"],
  ["ap quotient", "dividing scales both errors"],
  ["ap to rp", "the absolute error over the smallest value"],
  ["ap to rp by the exponential", "an error in an exponent is a relative error in the power"],
  ["assumed", "an @assume says so"],
  ["cancelling errors", "errors from one source partly cancel"],
  ["decimal", "a decimal is stored as the nearest double"],
  ["declared contract", "the callee's contract says so"],
  ["exit condition", "the loop stops only this near its limit"],
  ["given", "an annotation gives it"],
  ["induction", "the function's own claim holds of the inner call"],
  ["length", "a vector's length errs no more than its parts"],
  ["limited exponent", "a small power has a small error, whatever its exponent"],
  ["linear recurrence", "the loop's errors summed over all passes"],
  ["loop recurrence", "each pass of the loop adds its error"],
  ["Math accuracy", "the Math function's own error"],
  ["min and max", "choosing a number keeps the larger error"],
  ["moving each term", "each rounding counts as a change in an input"],
  ["ranges", "no error is wider than the value's range"],
  ["refinement", "the worst case over small parts of the input ranges"],
  ["regrouping", "an equal formula has this error"],
  ["rounded literal", "the number is not stored exactly as written"],
  ["rp to ap", "the relative error times the largest value"],
  ["rp to ap by the logarithm", "a relative error is an absolute one in the logarithm"],
  ["scaling the inputs", "the error counts as a scaling of all inputs"],
  ["sensitivity", "the function's slope scales the error"],
  ["signed errors", "each rounding is followed with its sign"],
  ["size of the terms", "each rounding is in proportion to its term"],
  ["small steps", "the passes left out add almost nothing"],
  ["steps", "a number rounded to a step may be off by a step"],
  ["subtraction", "subtracting magnifies relative errors"],
  ["vertical tangent", "the function is very steep here"],
]);

/** `rules` are joined by commas, as in `AP IV, rounding`. */
export function rulesInWords(rules: string): string {
  return rules
    .split(", ")
    .map((rule) => (NUMBERED.has(rule) ? `${rule} (${NUMBERED.get(rule)})` : (NAMED.get(rule) ?? rule)))
    .join(", ");
}
