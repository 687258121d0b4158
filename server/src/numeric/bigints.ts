// JavaScript's operators on bigints: their values, and their ranges.

export interface BigRange {
  readonly lo: bigint;
  readonly hi: bigint;
}

/** Far past the largest double, and still quick to multiply. */
const MAX_BITS = 4096;
const LIMIT = 1n << BigInt(MAX_BITS);

const abs = (a: bigint): bigint => (a < 0n ? -a : a);
const isSmallPower = (base: bigint, exponent: bigint): boolean =>
  exponent >= 0n && BigInt(base.toString(2).length) * exponent <= 2 * MAX_BITS;

/** By the operator's name in the IR. Each gives nothing where JavaScript throws, or would take long. */
const OPERATORS: Readonly<Record<string, ((a: bigint, b: bigint) => bigint | undefined) | undefined>> = {
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => a * b,
  divide: (a, b) => (b === 0n ? undefined : a / b),
  remainder: (a, b) => (b === 0n ? undefined : a % b),
  pow: (a, b) => (isSmallPower(a, b) ? a ** b : undefined),
  negate: (a) => -a,
  bitAnd: (a, b) => a & b,
  bitOr: (a, b) => a | b,
  bitXor: (a, b) => a ^ b,
  bitNot: (a) => ~a,
  shiftLeft: (a, b) => (abs(b) <= MAX_BITS ? a << b : undefined),
  shiftRight: (a, b) => (abs(b) <= MAX_BITS ? a >> b : undefined),
};

export function operateOnBigints(operator: string, [a, b = a]: readonly bigint[]): bigint | undefined {
  const result = abs(a) < LIMIT && abs(b) < LIMIT ? OPERATORS[operator]?.(a, b) : undefined;
  return result !== undefined && abs(result) < LIMIT ? result : undefined;
}

/** Encloses the results of the runs that do not throw. */
export function rangeOfBigints(operator: string, operands: readonly (BigRange | undefined)[]): BigRange | undefined {
  const [a, b] = [operands[0], operands.at(-1)];
  if (operator === "remainder" && b && (!a || a.lo < a.hi || b.lo < b.hi)) {
    const most = abs(b.lo) > abs(b.hi) ? abs(b.lo) : abs(b.hi);
    return most > 0n ? { lo: a && a.lo >= 0n ? 0n : 1n - most, hi: a && a.hi <= 0n ? 0n : most - 1n } : undefined;
  }
  if (!a || !b) return undefined;
  if (/^bit(And|Or|Xor)$/.test(operator) && (a.lo < a.hi || b.lo < b.hi)) return undefined;
  // The rest are monotone in each operand on each side of zero. A power's sign alternates, so the last but one counts too.
  const landmarks = ({ lo, hi }: BigRange): bigint[] =>
    [...new Set([lo, lo + 1n, -1n, 0n, 1n, hi - 1n, hi])].filter((each) => lo <= each && each <= hi);
  const seconds = landmarks(b).filter((each) => operator !== "divide" || each !== 0n);
  const results = landmarks(a).flatMap((first) => seconds.map((second) => operateOnBigints(operator, [first, second])));
  if (results.length === 0 || !results.every((each) => each !== undefined)) return undefined;
  return { lo: results.reduce((x, y) => (y < x ? y : x)), hi: results.reduce((x, y) => (y > x ? y : x)) };
}
