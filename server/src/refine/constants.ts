/** Operations on constants: their computed values are known, and so are their errors, with the signs. */
import { Decimal } from "decimal.js";
import { exactValue } from "../numeric/exact";
import type { Model } from "../numeric/format";
import { type Interval, ZERO, isPoint, point, widen } from "../numeric/interval";
import { addUp, mulUp } from "../numeric/outward";
import type { Operation } from "../rules/operation";

const Precise = Decimal.clone({ defaults: true, precision: 30 });
/** Well above the relative errors of `Precise` and of the difference's conversion to a double. */
const VALUE_MARGIN = 1e-27;
const ERROR_MARGIN = 1e-15;

/** The result of an operation that the standard defines to the last bit, and that less the real result. */
export function foldConstants(
  operation: Operation,
  operands: readonly number[],
  model: Model,
): { value: number; error: Interval } | undefined {
  if (operation.accuracy.kind === "approximate" || operation.jumps) return undefined;
  const value = operation.compute(operands, model);
  if (!Number.isFinite(value)) return undefined;
  const image = operation.image(operands.map(point));
  if (isPoint(image) && image.lo === value) return { value, error: ZERO };
  const error = Precise.sub(exactValue(value), operation.exact(operands.map(exactValue), Precise)).toNumber();
  const margin = addUp(mulUp(Math.abs(value), VALUE_MARGIN), mulUp(Math.abs(error), ERROR_MARGIN));
  return Number.isFinite(error) ? { value, error: widen(point(error), addUp(margin, Number.MIN_VALUE)) } : undefined;
}
