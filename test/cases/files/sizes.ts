// Bounds where the inputs have no range.

//= proved sound
// @ap return[i] <= 1.01 * (xs.length + 1) * u * sum(Math.abs(xs[j]))
export function runningTotals(xs: number[]): number[] {
  let s = 0;
  return xs.map((x) => (s += x));
}

//= proved clean sound
// @ap return[i] <= 20u * max(Math.abs(xs[j]))
export function smoothedSeries(xs: number[]): number[] {
  let level = 0;
  return xs.map((x) => (level += 0.1 * (x - level)));
}

//= proved sound
// @ap return <= 1.01 * (xs.length + 2) * xs.length * u * max(Math.abs(xs[i]))
export function sumOfAFilteredArray(xs: number[]): number {
  return xs.filter((x) => x !== 3).reduce((a, b) => a + b, 0);
}

//= sound
// @pre xs.length == ys.length
export function addedInPlace(xs: number[], ys: number[]): void {
  for (let i = 0; i < xs.length; i++) xs[i] += 3 * ys[i];
}

//= proved sound
// @pre ws > 0 && xs.length >= 1 && xs.length == ws.length
// @ap return <= 2.1 * (xs.length + 1) * u * sum(Math.abs(ws[i] * xs[i])) / sum(Math.abs(ws[i]))
export function weightedMean(xs: number[], ws: number[]): number {
  let s = 0, w = 0;
  for (let i = 0; i < xs.length; i++) { s += ws[i] * xs[i]; w += ws[i]; }
  return s / w;
}

//= false
// The first weight is left out of the total.
// @pre ws > 0 && xs.length >= 2 && xs.length == ws.length
// @ap return <= 3 * (xs.length + 1) * u * sum(Math.abs(ws[i] * xs[i])) / sum(Math.abs(ws[i]))
export function meanOverSomeWeights(xs: number[], ws: number[]): number {
  let s = 0, w = 0;
  for (let i = 0; i < xs.length; i++) s += ws[i] * xs[i];
  for (let i = 1; i < xs.length; i++) w += ws[i];
  return s / w;
}

//= proved clean sound
// @rp return <= 3000u
export function sigmoid(x: number, k: number): number {
  return 1 / (1 + Math.exp(3 - k * x));
}

//= unproved
// False at (10000000001, 1e9), where the product errs by 2e-8.
// @rp return <= 3000u
export function exponentOfTwoLargeTerms(x: number, y: number): number {
  return Math.exp(0.1 * x - y);
}

//= proved sound
// @rp return <= 2000u
export function fromDecibels(x: number): number {
  return Math.pow(10, x / 20);
}

//= proved sound
// @ap return <= 1e-11 + 2u * Math.abs(x)
export function taxBrackets(x: number): number {
  const y = x * 0.9;
  if (y <= 10000) return y * 0.1;
  if (y <= 40000) return 1000 + (y - 10000) * 0.2;
  return 7000 + (y - 40000) * 0.3;
}

//= false
// @ap return <= 1e-11 + 2u * Math.abs(x)
export function bracketsWithAStep(x: number): number {
  const y = x * 0.7;
  return y <= 2.1 ? y * 0.1 : 1 + (y - 2.1) * 0.2;
}

//= false
// @pre x.length in [4, 40] && y.length == x.length
// @ap return <= 2 * x.length * u * (Math.abs(y[0]) + Math.abs(y[x.length - 1])) * sum(Math.abs(x[i]))
export function mapInsideALoop(x: number[], y: number[]): number {
  let p = y[0], s = 0;
  for (let i = 1; i < x.length; i++) {
    const m = x.map((v) => v * p);
    s += m[i];
    p = y[i];
  }
  return s;
}

//= false
// @pre x in [1, 1.5]
// @backward x <= 8u
export function backwardPastANaNTest(x: number): number {
  return Number.isNaN(Math.sqrt(x - 1)) ? 0 : 0.3 * x;
}

//= false
// @pre x in [1, 1.5]
// @backward x <= 8u
export function backwardPastAFiniteTest(x: number): number {
  return Number.isFinite(Math.sqrt(x - 1)) ? 0.3 * x : 0;
}

//= false
// @ap return <= 4u * Math.abs(p.a.b)
export function fieldWithADotInItsName(p: { "a.b": number; a: { b: number } }): number {
  return p["a.b"] * 3;
}

//= unproved
// False where the first is -1e-31 and the second 0.
// @rp return <= 1e-3
export function twoFieldsThatPrintAlike(p: { "a.b": number; a: { b: number } }): number {
  return (p["a.b"] - p.a.b) * 1e30 + 0.1;
}

//= assumes:in-bounds
// @pre x.length <= 10
// @ap return <= 100u * sum(Math.abs(x[i]) * Math.abs(y[0]) + Math.abs(x[i]))
export function sumOverAnElementThatMayBeMissing(x: number[], y: number[]): number {
  let s = 0; for (let i = 0; i < x.length; i++) s += x[i]; return s;
}

//= false
// At y = 1 the result is above the exact one for any input.
// @pre y in [0.5, 1]
// @backward y <= 3u
export function backwardPastAPenalty(y: number): number {
  return y * 0.1 - Math.max(0, y - 1);
}

//= unproved
// False at -0, which less -0 is 0.
// @pre y in [-1, 1]
// @ap return <= 1e-9
export function turnFromANegativeZero(y: number): number {
  const origin = -0;
  return Math.atan2(y - origin, -1) - Math.atan2(y, -1);
}
