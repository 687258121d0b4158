/** Operations on 32-bit integers. Each first truncates its operands and wraps them, over the reals as in doubles. */
import type { Decimal } from "decimal.js";
import { type Interval, ZERO, includes, interval, isPoint, magnitude, multiply, point } from "../../numeric/interval";
import type { Operation } from "../operation";
import { staircase } from "./entry";

const WRAP = 0x1_0000_0000;
const INT32 = interval(-WRAP / 2, WRAP / 2 - 1);
const UINT32 = interval(0, WRAP - 1);
const SHIFTS = interval(0, 31);

function wrapExact(x: Decimal): number {
  // A multiple of 10³² is one of 2³², however many digits it would take to write out.
  if (!x.isFinite() || x.e - x.precision() >= 32) return 0;
  return Number(BigInt.asIntN(32, BigInt(x.trunc().toFixed())));
}

/** The range after truncation and wrapping into `target`, whose size is a power of two. */
function wrapped(x: Interval, target: Interval): Interval {
  const size = target.hi - target.lo + 1;
  const width = Math.trunc(x.hi) - Math.trunc(x.lo);
  if (!(width < size)) return target;
  const lo = target.lo + (((Math.trunc(x.lo) % size) - target.lo + size) % size);
  return lo + width <= target.hi ? interval(lo, lo + width) : target;
}

/** The range of all integers that need no more bits than those of `a` and `b`. */
function sameWidth(a: Interval, b: Interval): Interval {
  const largest = Math.max(a.hi, b.hi, ~a.lo, ~b.lo);
  const ones = largest === 0 ? 0 : -1 >>> Math.clz32(largest);
  return interval(a.lo < 0 || b.lo < 0 ? ~ones : 0, ones);
}

function andRange(a: Interval, b: Interval): Interval {
  if (a.lo < 0 && b.lo < 0) return sameWidth(a, b);
  return interval(0, Math.min(a.lo < 0 ? Infinity : a.hi, b.lo < 0 ? Infinity : b.hi));
}

function orRange(a: Interval, b: Interval): Interval {
  return magnitude(b) === 0 ? a : magnitude(a) === 0 ? b : sameWidth(a, b);
}

function productRange(a: Interval, b: Interval): Interval {
  const product = multiply(a, b);
  return includes(INT32, product) ? product : INT32;
}

function leftShiftRange(a: Interval, b: Interval): Interval {
  const { lo, hi } = wrapped(b, SHIFTS);
  return productRange(a, interval((1 << lo) >>> 0, (1 << hi) >>> 0));
}

function rightShiftRange(a: Interval, b: Interval): Interval {
  const { lo, hi } = wrapped(b, SHIFTS);
  return interval(Math.min(a.lo >> lo, a.lo >> hi), Math.max(a.hi >> lo, a.hi >> hi));
}

function unsignedShiftRange(a: Interval, b: Interval): Interval {
  const bits = wrapped(a, UINT32);
  const { lo, hi } = wrapped(b, SHIFTS);
  return interval(bits.lo >>> hi, bits.hi >>> lo);
}

function leadingZerosRange(a: Interval): Interval {
  const { lo, hi } = wrapped(a, UINT32);
  return interval(Math.clz32(hi), Math.clz32(lo));
}

function bitwise(
  name: string,
  label: string,
  arity: number,
  compute: (a: number, b: number) => number,
  range: (a: Interval, b: Interval) => Interval,
  firstOperand: Interval = INT32,
): Operation {
  return staircase({
    name,
    label,
    arity,
    compute: ([a, b]) => compute(a, b),
    exact: (operands, real) => {
      const [a, b] = operands.map(wrapExact);
      return new real(compute(a, b));
    },
    image: ([first, second = ZERO]) => {
      const a = wrapped(first, firstOperand);
      const b = wrapped(second, INT32);
      return isPoint(a) && isPoint(b) ? point(compute(a.lo, b.lo)) : range(a, b);
    },
  });
}

export const BITWISE: readonly Operation[] = [
  bitwise("bitAnd", "&", 2, (a, b) => a & b, andRange),
  bitwise("bitOr", "|", 2, (a, b) => a | b, orRange),
  bitwise("bitXor", "^", 2, (a, b) => a ^ b, orRange),
  bitwise(
    "bitNot",
    "~",
    1,
    (a) => ~a,
    (a) => interval(~a.hi, ~a.lo),
  ),
  bitwise("shiftLeft", "<<", 2, (a, b) => a << b, leftShiftRange),
  bitwise("shiftRight", ">>", 2, (a, b) => a >> b, rightShiftRange),
  bitwise("shiftRightUnsigned", ">>>", 2, (a, b) => a >>> b, unsignedShiftRange, UINT32),
  bitwise("imul", "Math.imul", 2, Math.imul, productRange),
  bitwise("clz32", "Math.clz32", 1, Math.clz32, leadingZerosRange, UINT32),
];
