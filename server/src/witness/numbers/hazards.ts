import { FORMATS, type Model } from "../../numeric/format";
import { magnitude, point } from "../../numeric/interval";
import { type Operation, roundingModel } from "../../rules/operation";
import type { HazardCode } from "../../rules/causes";
import type { Culprit } from "../base/witness";

type Hazard = HazardCode | "underflow";

/** What went wrong in this very operation of the computed run, if anything did. */
export function hazardOf(
  operation: Operation,
  operands: readonly number[],
  result: number,
  model: Model,
): Hazard | undefined {
  const { name, accuracy, domain } = operation;
  const { minNormal, max } = FORMATS[roundingModel(operation, model).format];
  const size = Math.abs(result);
  if ((size > minNormal && size < max) || !operands.every(Number.isFinite)) return undefined;
  const [a, b] = operands;
  if (Number.isFinite(result)) {
    if (accuracy.kind === "exact" || operands.includes(0)) return undefined;
    if (size <= minNormal && isSum(operation)) return undefined;
    const image = operation.image(operands.map(point));
    // Rounding toward zero stops at the largest number instead of going on to infinity.
    if (size >= max) return size === max && magnitude(image) > max ? "overflow" : undefined;
    return image.lo === result && image.hi === result ? undefined : "underflow";
  }
  if (name === "pow" ? a === 0 : b === 0 && (name === "divide" || name === "remainder")) return "nonzero";
  return Number.isNaN(result) || a === domain?.lo || a === domain?.hi ? "domain" : "overflow";
}

export function isSum({ name }: Operation): boolean {
  return name === "add" || name === "subtract";
}

/** What to call it when this operation makes an error far larger than it found it. */
export function lossIn(operation: Operation): Extract<Culprit["kind"], "cancellation" | "narrowed" | "magnified"> {
  if (isSum(operation)) return "cancellation";
  return operation.name === "fround" || operation.name === "f16round" ? "narrowed" : "magnified";
}
