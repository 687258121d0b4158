/**
 * Directed rounding on top of round-to-nearest. Each function gives the nearest double on its side of the real
 * result, so exact results stay exact. They are made for the ends of intervals: none gives NaN or −0, zero times
 * anything and zero over anything are zero, and ∞ − ∞ and ∞ / ∞ go outward.
 */
import { exponentOf, powerOfTwo, scaleByPowerOfTwo } from "./bits";

const MAX = Number.MAX_VALUE;
/** Just over half an ULP of 1: adding |x| times this rounds to x's neighbour (Rump, Zimmermann, Boldo, Melquiond). */
export const NUDGE = powerOfTwo(-53) + powerOfTwo(-105);
const SPLITTER = powerOfTwo(27) + 1;
/** Between these, Dekker's product neither overflows nor loses bits to underflow. */
const TINY = powerOfTwo(-900);
const HUGE = powerOfTwo(900);
/** Below this, neighbouring doubles are `MIN_VALUE` apart. */
const EVENLY_SPACED = powerOfTwo(-1021);
/** Scales a number below `TINY` to where its nudge does not underflow. */
const LIFT = powerOfTwo(200);

export function nextUp(x: number): number {
  const size = Math.abs(x);
  if (size >= TINY) return x === -Infinity ? -MAX : x + size * NUDGE;
  if (size < EVENLY_SPACED) return x + Number.MIN_VALUE;
  return (x * LIFT + size * LIFT * NUDGE) / LIFT;
}

export function nextDown(x: number): number {
  return 0 - nextUp(-x);
}

export function addUp(a: number, b: number): number {
  const sum = a + b;
  if (Math.abs(sum) <= MAX) return sumError(a, b) > 0 ? nextUp(sum) : sum + 0;
  if (sum !== -Infinity) return Infinity;
  return a === -Infinity || b === -Infinity ? -Infinity : -MAX;
}

export function addDown(a: number, b: number): number {
  return 0 - addUp(-a, -b);
}

export function subUp(a: number, b: number): number {
  return addUp(a, -b);
}

export function subDown(a: number, b: number): number {
  return 0 - addUp(-a, b);
}

export function mulUp(a: number, b: number): number {
  if (a === 0 || b === 0) return 0;
  const product = a * b;
  if (product === 0) return a > 0 === b > 0 ? Number.MIN_VALUE : 0;
  if (Math.abs(product) <= MAX) return excess(a, b, product) > 0 ? nextUp(product) : product;
  if (product !== -Infinity) return Infinity;
  return Number.isFinite(a) && Number.isFinite(b) ? -MAX : -Infinity;
}

export function mulDown(a: number, b: number): number {
  return 0 - mulUp(-a, b);
}

/** A zero divisor counts as positive, whatever its sign bit. */
export function divUp(a: number, b: number): number {
  if (a === 0) return 0;
  if (b === 0) return a > 0 ? Infinity : -Infinity;
  const positive = a > 0 === b > 0;
  if (!Number.isFinite(b)) return positive && !Number.isFinite(a) ? Infinity : 0;
  const quotient = a / b;
  if (quotient === 0) return positive ? Number.MIN_VALUE : 0;
  if (Math.abs(quotient) > MAX) return positive || !Number.isFinite(a) ? quotient : -MAX;
  const over = excess(quotient, b, a);
  return (b > 0 ? over < 0 : over > 0) ? nextUp(quotient) : quotient;
}

export function divDown(a: number, b: number): number {
  return 0 - divUp(-a, b);
}

/** A negative operand counts as zero. */
export function sqrtUp(x: number): number {
  if (!(x > 0)) return 0;
  const root = Math.sqrt(x);
  return x <= MAX && excess(root, root, x) < 0 ? nextUp(root) : root;
}

export function sqrtDown(x: number): number {
  if (!(x > 0)) return 0;
  const root = Math.sqrt(x);
  return x <= MAX && excess(root, root, x) > 0 ? nextDown(root) : root;
}

/** a + b less its rounded value, exactly, where that is finite. */
export function sumError(a: number, b: number): number {
  const sum = a + b;
  return Math.abs(a) >= Math.abs(b) ? b - (sum - a) : a - (sum - b);
}

/** a·b less its rounded value, exactly, where all three are far from overflow and underflow. */
export function productError(a: number, b: number): number {
  return dekkerExcess(a, b, a * b);
}

/** A number with the sign of a·b − c, for finite nonzero operands where c is within a factor of two of a·b. */
function excess(a: number, b: number, c: number): number {
  const size = Math.abs(c);
  if (size > TINY && size < HUGE && Math.abs(a) < HUGE && Math.abs(b) < HUGE) return dekkerExcess(a, b, c);
  const aExponent = exponentOf(a);
  const bExponent = exponentOf(b);
  return dekkerExcess(
    scaleByPowerOfTwo(a, -aExponent),
    scaleByPowerOfTwo(b, -bExponent),
    scaleByPowerOfTwo(c, -aExponent - bExponent),
  );
}

function dekkerExcess(a: number, b: number, c: number): number {
  const aSpread = SPLITTER * a;
  const aHigh = aSpread - (aSpread - a);
  const aLow = a - aHigh;
  const bSpread = SPLITTER * b;
  const bHigh = bSpread - (bSpread - b);
  const bLow = b - bHigh;
  const product = a * b;
  return product - c + (aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow);
}
