// The coefficients of a formula. They are exact, as its literals are in the exact run.
import { withPlainExponent } from "../../text/numerals";

/** In lowest terms, with a positive denominator. */
export interface Rational {
  readonly top: bigint;
  readonly bottom: bigint;
}

export const ONE = rational(1n);
export const MINUS_ONE = rational(-1n);

export function rational(top: bigint, bottom = 1n): Rational {
  let [divisor, rest] = [top < 0n ? -top : top, bottom < 0n ? -bottom : bottom];
  while (rest > 0n) [divisor, rest] = [rest, divisor % rest];
  if (bottom < 0n) divisor = -divisor;
  return { top: top / divisor, bottom: bottom / divisor };
}

/** Nothing for an old octal, or for an exponent far beyond the doubles. */
export function parseNumeral(text: string): Rational | undefined {
  if (/^0[box]/i.test(text)) return rational(BigInt(text));
  const parts = /^(?!0\d)(\d{0,400})\.?(\d{0,400})(?:e([+-]?\d{1,3}))?$/i.exec(text);
  if (!parts) return undefined;
  const [, whole, fraction, exponent = "0"] = parts;
  return times(rational(BigInt(whole + fraction)), power(rational(10n), Number(exponent) - fraction.length));
}

/** A short literal that stands for exactly this number, if there is one. */
export function numeralOf(a: Rational): string | undefined {
  if (a.bottom === 1n && a.top >= 0n && a.top < 1_000_000n) return String(a.top);
  const text = withPlainExponent(String(Number(`${(a.top * 10n ** 340n) / a.bottom}e-340`)));
  const read = /^\d/.test(text) ? parseNumeral(text) : undefined;
  return read && equals(read, a)
    ? text.replace(/^(\d)(0{6,})$/, (_, digit, zeros) => `${digit}e${zeros.length}`)
    : undefined;
}

export function plus(a: Rational, b: Rational): Rational {
  return rational(a.top * b.bottom + b.top * a.bottom, a.bottom * b.bottom);
}

export function times(a: Rational, b: Rational): Rational {
  return b === ONE ? a : a === ONE ? b : rational(a.top * b.top, a.bottom * b.bottom);
}

/** `a` is not zero if the exponent is negative. */
export function power(a: Rational, exponent: number): Rational {
  const [top, bottom] = [a.top, a.bottom].map((part) => part ** BigInt(Math.abs(exponent)));
  return exponent < 0 ? rational(bottom, top) : { top, bottom };
}

/** Nothing if it is negative, or its root is not rational. */
export function root(a: Rational, degree: number): Rational | undefined {
  const [top, bottom] = [a.top, a.bottom].map((part) => Math.round(Number(part) ** (1 / degree)));
  if (!Number.isFinite(top + bottom)) return undefined;
  const guess = rational(BigInt(top), BigInt(bottom));
  return equals(power(guess, degree), a) ? guess : undefined;
}

export function absolute(a: Rational): Rational {
  return a.top < 0n ? { top: -a.top, bottom: a.bottom } : a;
}

export function equals(a: Rational, b: Rational): boolean {
  return a.top === b.top && a.bottom === b.bottom;
}
