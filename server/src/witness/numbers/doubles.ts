import type { FunctionIR } from "../../ir/program";
import { MATH_CONSTANTS, readLiteral } from "../../numeric/exact";
import { DOUBLE, isDouble, type Model } from "../../numeric/format";
import type { NumberSystem } from "./number-system";

export function modelOf(fn: FunctionIR): Model {
  return fn.contract.model ?? DOUBLE;
}

/** The computed run: JavaScript's own numbers, or those of a `@model`, which doubles can all hold. */
export function doubles(model: Model): NumberSystem<number> {
  const isNative = isDouble(model);
  const literal = (decimal: string, nearest: number, wide: boolean): number =>
    isNative || wide ? nearest : readLiteral(decimal, model).value;
  return {
    fromDouble: (value) => value,
    literal,
    constant: (name, wide) => {
      const decimal = MATH_CONSTANTS.get(name);
      return decimal === undefined ? undefined : literal(decimal, Math[name as "PI"], wide);
    },
    apply: (operation, operands, wide) => operation.compute(operands, wide ? DOUBLE : model),
    compare: (left, right) => (left === right ? 0 : left - right),
    isFinite: Number.isFinite,
    toDouble: (value) => value,
  };
}
