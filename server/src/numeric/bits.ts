const float = new Float64Array(1);
const words = new Uint32Array(float.buffer);
const HIGH = new Uint8Array(Uint16Array.of(1).buffer)[0];
const LOW = 1 - HIGH;

const MIN_EXPONENT = -1074;
const MAX_EXPONENT = 1023;

// From 0 to Infinity. Built by doubling, which is exact; `2 ** n` is only as good as the engine's pow.
const POWERS = new Float64Array(MAX_EXPONENT - MIN_EXPONENT + 3);
POWERS[1] = Number.MIN_VALUE;
for (let i = 2; i < POWERS.length; i++) POWERS[i] = 2 * POWERS[i - 1];

/** 2ⁿ for an integer n; 0 or Infinity past the doubles. */
export function powerOfTwo(n: number): number {
  return POWERS[Math.min(Math.max(n - MIN_EXPONENT + 1, 0), POWERS.length - 1)];
}

/** ⌊log₂|x|⌋ of a finite, nonzero x. */
export function exponentOf(x: number): number {
  float[0] = x;
  const biased = (words[HIGH] >>> 20) & 0x7ff;
  if (biased !== 0) return biased - 1023;
  const high = words[HIGH] & 0xfffff;
  return MIN_EXPONENT + (high !== 0 ? 63 - Math.clz32(high) : 31 - Math.clz32(words[LOW]));
}

/** The exponent of the lowest set bit of a finite, nonzero x. */
export function lowestExponentOf(x: number): number {
  float[0] = x;
  const biased = (words[HIGH] >>> 20) & 0x7ff;
  const low = words[LOW];
  const high = words[HIGH] | 0x100000;
  const zeros = low !== 0 ? 31 - Math.clz32(low & -low) : 63 - Math.clz32(high & -high);
  return Math.max(biased, 1) - 1075 + zeros;
}

/** x · 2ⁿ for |n| up to about 3000; exact whenever the result is a double. */
export function scaleByPowerOfTwo(x: number, n: number): number {
  const third = Math.trunc(n / 3);
  return x * powerOfTwo(third) * powerOfTwo(third) * powerOfTwo(n - 2 * third);
}
