// No double is a zero or a pole of sin, cos or tan, zero itself aside. Intervals cannot tell, since they hold the reals between.
import { ulp } from "../numeric/format";
import { contains, isFiniteRange } from "../numeric/interval";
import type { Operation } from "./operation";
import { leastNonzero, NEVER_ZERO, type Range, range } from "./range";

/** Every double is further than this from each multiple of π/2 but zero. The nearest misses by 4.7e-19. */
export const RIGHT_ANGLE_GAP = 2 ** -61;

/** Whether the `image` of an interval may have a zero or a pole in it that no double gives. */
export function spansRightAngle({ name }: Operation, image: Range): boolean {
  return (name === "sin" || name === "cos" || name === "tan") && (contains(image, 0) || !isFiniteRange(image));
}

/** The part of such an image that doubles give. */
export function imageOfDoubles({ name }: Operation, operand: Range, image: Range): Range {
  const most = 1 / RIGHT_ANGLE_GAP;
  const nonzero = name === "cos" ? NEVER_ZERO : Math.max(image.nonzero, operand.nonzero);
  return range(Math.max(image.lo, -most), Math.min(image.hi, most), nonzero);
}

/** A computed result that is never zero is at least half the real one, so what is divided by it need not overflow. */
export function clearOfZero({ name }: Operation, operand: Range, computed: Range): Range {
  if (computed.nonzero !== NEVER_ZERO) return computed;
  const angle = name === "cos" ? RIGHT_ANGLE_GAP : Math.min(leastNonzero(operand), RIGHT_ANGLE_GAP);
  return range(computed.lo, computed.hi, NEVER_ZERO, Math.max(computed.grid, ulp(angle / 4, "binary64")));
}
