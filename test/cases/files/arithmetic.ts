// Olver's rules on straight-line code. ../expectations.ts explains the `//=` lines.

//= proved clean assumes:no-underflow assumes:no-overflow
// @rp return <= u
export function oneRounding(a: number, b: number): number {
  return a * b;
}

//= proved clean
// @rp return <= u / (1 - u)
export function roundingModelOfThePaper(a: number, b: number): number {
  return a + b;
}

//= proved clean unconditional
// @pre a, b in [-1e6, 1e6]
// @rp return <= u
export function differenceOfExactInputs(a: number, b: number): number {
  return a - b;
}

//= proved clean unconditional
// @pre a, b in [0.5, 100]
// @rp a <= 3u
// @rp b <= 5u
// @rp return <= 9u
export function composition(a: number, b: number): number {
  return a * b;
}

//= false
// @pre a, b in [0.5, 100]
// @rp a <= 3u
// @rp b <= 5u
// @rp return <= 8u
export function compositionForgetsTheRounding(a: number, b: number): number {
  return a * b;
}

//= proved clean
// @pre b != 0
// @rp a, b <= 2u
// @rp return <= 5u
export function quotient(a: number, b: number): number {
  return a / b;
}

//= unproved warns:nonzero
// @pre a, b in [-1, 1]
// @rp return <= u
export function divisorMayBeZero(a: number, b: number): number {
  return a / b;
}

//= proved clean unconditional
// @pre x in [1, 1e6]
// @rp x <= 1e-9
// @rp return <= 1e-9
export function scalingByAPowerOfTwo(x: number): number {
  return -0.25 * x;
}

//= proved clean
// @pre a > 0 && b > 0
// @rp a <= 3u
// @rp b <= 5u
// @rp return <= 6u
export function positiveSum(a: number, b: number): number {
  return a + b;
}

//= proved clean
// @pre a < 0 && b > 0
// @rp a, b <= 5u
// @rp return <= 6u
export function negativeMinusPositive(a: number, b: number): number {
  return a - b;
}

//= proved clean
// @pre a in [1000, 2000]
// @pre b in [0.001, 0.002]
// @rp b <= 1e-6
// @rp return <= 2.1e-12
export function additionTheoremWeighsItsTerms(a: number, b: number): number {
  return a + b;
}

//= false warns:sign
// @pre a, b in [1, 2]
// @rp a, b <= u
// @rp return <= 1000u
export function signsMayDiffer(a: number, b: number): number {
  return a - b;
}

//= proved clean
// @pre a in [10, 20]
// @pre b in [1, 2]
// @rp a, b <= 1e-10
// @rp return <= 3e-10
export function differenceKeptFromZero(a: number, b: number): number {
  return a - b;
}

//= proved clean
// @pre a, b in [1, 2]
// @rp a, b <= u
// @ap return <= 5.1u
export function absoluteClaimNeedsNoSign(a: number, b: number): number {
  return a - b;
}

//= proved clean assumes:no-underflow
// @rp return <= 2u
export function hypotenuse(x: number, y: number): number {
  const squares = x * x + y * y; // @rp 2u
  return Math.sqrt(squares);
}

//= proved clean assumes:math-accuracy
// @pre x in [0.01, 100]
// @rp x <= 1e-10
// @rp return <= 2.51e-10
export function exponentiation(x: number): number {
  return x ** -2.5;
}

//= proved clean
// @pre x in [-100, -0.01]
// @rp x <= 1e-10
// @rp return <= 0.26e-10
export function powerOfTheAbsoluteValue(x: number): number {
  return Math.pow(Math.abs(x), 0.25);
}

//= false warns:domain
// @pre x in [-100, -0.01]
// @rp x <= 1e-10
// @rp return <= 0.26e-10
export function powerOfANegativeBase(x: number): number {
  return Math.pow(x, 0.25);
}

//= proved clean
// @pre x in [-1000, -0.001]
// @rp x <= 1e-10
// @ap return <= 1.01e-10
export function logarithmTurnsRpIntoAp(x: number): number {
  return Math.log(Math.abs(x));
}

//= false warns:domain
// @pre x in [-1, 1]
// @ap return <= 1e-10
export function logarithmOfAnySign(x: number): number {
  return Math.log(x);
}

//= proved clean
// @pre x in [-50, 50]
// @ap x <= 1e-10
// @rp return <= 1.01e-10
export function exponentialTurnsApIntoRp(x: number): number {
  return Math.exp(x);
}

//= proved clean unconditional
// @pre a, b in [-10, 10]
// @ap a <= 1e-6
// @ap b <= 2e-6
// @ap return <= 5.001e-6
export function absoluteShiftScaleAndSum(a: number, b: number): number {
  return 3 * (a + 7) - b;
}

//= false
// @pre a in [-10, 10]
// @ap a <= 1e-6
// @rp return <= 1e-3
export function shiftKeepsApButNotRp(a: number): number {
  return a + 7;
}

//= proved clean unconditional
// @pre a in [-2, 2]
// @pre b in [-3, 3]
// @ap a, b <= 0.01
// @ap return <= 0.0502
export function absoluteProduct(a: number, b: number): number {
  return a * b;
}

//= proved clean unconditional
// @pre a in [-2, 2]
// @pre b in [4, 5]
// @ap a, b <= 0.01
// @ap return <= 0.00377
export function absoluteQuotient(a: number, b: number): number {
  return a / b;
}

//= false
// @pre x in [1, 2]
// @ap return <= 0
export function literalsAreRounded(x: number): number {
  return x * 0.1;
}

//= proved clean unconditional
// @pre r in [0.001, 1000]
// @rp return <= 3u
export function circleArea(r: number): number {
  return Math.PI * r * r;
}

//= proved clean unconditional
// @pre Number.isInteger(n) && 0 <= n <= 1e6
// @ap return <= 0
export function smallIntegersAreExact(n: number): number {
  return (n * (n + 1)) / 2;
}

//= false
// @pre Number.isInteger(n) && 0 <= n <= 1e9
// @ap return <= 0
export function largeIntegersAreNot(n: number): number {
  return n * (n + 1) + 1;
}

//= proved clean
// @pre x in [1, 1e6]
// @rp return <= 2 ** -24
export function singlePrecision(x: number): number {
  return Math.fround(x);
}

//= false
// @pre x in [1, 1e6]
// @rp return <= 1e-8
export function singlePrecisionIsCoarse(x: number): number {
  return Math.fround(x);
}

//= proved clean
// @model binary32 toward-zero
// @pre a, b, c in [1, 100]
// @rp return <= 2u / (1 - u)
// @rp return <= 2.4e-7
export function directedRounding(a: number, b: number, c: number): number {
  return a * b + c;
}

//= unproved
// @model binary32 toward-zero
// @pre a, b in [1, 100]
// @rp return <= 7e-8
export function directedRoundingCostsTwice(a: number, b: number): number {
  return a * b;
}

//= assumes:no-underflow
// @pre a, b in [1e-200, 1]
// @rp return <= u
export function productMayUnderflow(a: number, b: number): number {
  return a * b;
}

//= false warns:overflow
// @pre x, y in [1, 1e200]
// @rp return <= 2u
export function squaresOverflow(x: number, y: number): number {
  return Math.sqrt(x * x + y * y);
}

//= warns:cancellation
// @pre x in [1e-10, 1]
export function cancellationWithoutAClaim(x: number): number {
  return Math.exp(x) - 1;
}

declare function readSensor(): number;

//= unproved
// @rp return <= 1e-3
export function unknownCallsAreNotTrusted(): number {
  return readSensor() * 3;
}

//= proved clean assumes:assume
// @rp return <= 1.01e-4
export function assumptionsAreListed(): number {
  // @assume rp reading <= 1e-4
  const reading = readSensor();
  return reading * 3;
}

//= unproved
// @pre x in [1, 2]
// @rp return <= 2u
export function shadowedMath(x: number, Math: { sqrt(x: number): number }): number {
  return Math.sqrt(x);
}

//= unproved warns:annotation
// @pre x > 2 && x < 1
// @rp return <= 0
export function contradictoryPrecondition(x: number): number {
  return x * 0.1;
}

//= warns:annotation
// @rp z <= 2u
export function unknownName(x: number): number {
  return x * x;
}

//= warns:annotation
// @rp return <= two roundings
export function malformedBound(x: number): number {
  return x * x;
}

//= clean
export function unannotatedCodeStaysQuiet(a: number, b: number): number {
  return Math.sqrt(a * 0.1 - b) / b;
}

//= proved clean sound
// @pre x in [0.5, 20]
// @rp return <= 6u
export function secantOfADouble(x: number): number {
  return 1 / Math.cos(x);
}

//= proved clean sound
// @pre x in [0.5, 20]
// @rp return <= 11u
export function cotangentOfADouble(x: number): number {
  return 1 / Math.tan(x) / Math.sin(x);
}

//= false warns:nonzero sound
// @pre x in [0, 20]
// @rp return <= 6u
export function cotangentFromZero(x: number): number {
  return 1 / Math.tan(x);
}

//= false warns:nonzero sound
// @pre x in [0.25, 1]
// @rp return <= 1e-3
export function secantOfARoundedAngle(x: number): number {
  return 1 / Math.cos(x * Math.PI);
}

//= false sound
// @pre x in [1, 2]
// @ap x <= 1e-15
// @rp return <= 1e-3
export function tangentOfAnInexactInput(x: number): number {
  return Math.tan(x);
}

//= false sound
// @pre x in [1, 2]
// @ap return <= 1e-3
export function tangentBesideItsPole(x: number): number {
  return Math.tan(x);
}

//= proved assumes:no-underflow sound
// @pre x, y in [1, 4]
// @rp return <= 26u
export function refinedOnlyWithoutUnderflow(x: number, y: number): number {
  return Math.sin(x) / (Math.cos(x) + Math.cosh(y));
}
