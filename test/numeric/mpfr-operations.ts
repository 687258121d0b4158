// The table's operations over the reals, by MPFR.
import { DOUBLE } from "../../server/src/numeric/format";
import type { Operation } from "../../server/src/rules/operation";
import { type Big, apply, big, toDouble } from "./mpfr";

export const BITS = 400;
export const MPFR_NAMES: Record<string, string> = {
  subtract: "sub",
  multiply: "mul",
  divide: "div",
  square: "sqr",
  negate: "neg",
  plus: "set",
  fround: "set",
  f16round: "set",
  remainder: "fmod",
  floor: "rint_floor",
  ceil: "rint_ceil",
  trunc: "rint_trunc",
};
/** MPFR has none of these; on doubles JavaScript's own result is the real one. */
export const isIntegerOperation = ({ name }: Operation) => /^(bit|shift|imul|clz32|sign$|round$)/.test(name);

export function real(entry: Operation, operands: Big[], bits = BITS): Big {
  if (isIntegerOperation(entry))
    return big(
      entry.compute(
        operands.map((x) => toDouble(x)),
        DOUBLE,
      ),
    );
  return apply(MPFR_NAMES[entry.name] ?? entry.name, operands, bits);
}
