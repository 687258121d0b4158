// Order between values, and lengths.

//= proved clean sound
// @pre xs in [0, 100] && xs.length <= 100
// @ap return[i] <= 4u
export function rescaledPerhapsEmpty(xs: number[]): number[] {
  const lo = Math.min(...xs), hi = Math.max(...xs);
  return xs.map((x) => hi === lo ? 0 : (x - lo) / (hi - lo));
}

//= proved clean sound
// @pre xs in [0, 100] && 1 <= xs.length <= 100
// @ap return[i] <= 4u
export function rescaledAfterOneSearch(xs: number[]): number[] {
  let lo = Infinity, hi = -Infinity;
  for (const x of xs) { if (x < lo) lo = x; if (x > hi) hi = x; }
  const span = hi - lo;
  if (span === 0) return xs.map(() => 0);
  return xs.map((x) => (x - lo) / span);
}

//= proved clean sound
// @pre xs in [-1000, 1000] && xs.length <= 100
// @ap return[i] <= 1e-10
export function softmaxFromMinusInfinity(xs: number[]): number[] {
  const m = xs.reduce((a, b) => Math.max(a, b), -Infinity);
  let s = 0; const out = new Float64Array(xs.length);
  for (let i = 0; i < xs.length; i++) { out[i] = Math.exp(xs[i] - m); s += out[i]; }
  for (let i = 0; i < xs.length; i++) out[i] /= s;
  return Array.from(out);
}

//= proved clean sound
// @pre x, lo, hi in [-100, 100] && lo < hi
// @ap return <= 1e-14
export function smoothstepOfAClamp(x: number, lo: number, hi: number): number {
  const t = (Math.min(Math.max(x, lo), hi) - lo) / (hi - lo);
  return t * t * (3 - 2 * t);
}

//= proved clean sound
// @pre x, y in [-1000, 1000] && x != 0
// @ap return <= 8u
export function directionCosine(x: number, y: number): number {
  return x / Math.sqrt(x * x + y * y);
}

//= proved clean sound
// @pre xs in [-1000, 1000] && 1 <= xs.length <= 100
// @ap return[i] <= 1e-12
export function rescaledByASpanOrOne(xs: number[]): number[] {
  const hi = Math.max(...xs), lo = Math.min(...xs), span = hi - lo || 1;
  return xs.map((x) => (x - lo) / span);
}

//= proved clean sound
// @pre xs in [-1000, 1000] && xs.length <= 100
// @ap return[i] <= 1e-14
export function unitVector(xs: number[]): number[] {
  let squares = 0;
  for (const x of xs) squares += x * x;
  const length = Math.sqrt(squares);
  return length === 0 ? [] : xs.map((x) => x / length);
}

//= false
// @pre xs in [-1000, 1000] && 2 <= xs.length <= 100
// @ap return[i] <= 1e-10
export function vectorOverAPartOfItsLength(xs: number[]): number[] {
  let squares = 0;
  for (let i = 1; i < xs.length; i++) squares += xs[i] * xs[i];
  const length = Math.sqrt(squares);
  return length === 0 ? [] : xs.map((x) => x / length);
}

//= proved clean sound
// @pre x, y in [-1000, 1000]
// @ap return <= 8u
export function componentByAnInverse(x: number, y: number): number {
  const length = Math.sqrt(x * x + y * y);
  return length > 0 ? x * (1 / length) : 0;
}

//= proved clean sound
// @rp return <= 10u
export function clampedLength(x: number, y: number): number {
  const length = Math.sqrt(x * x + y * y);
  return length > 1 ? x / length : x;
}

//= false
// @rp return <= 1e-3
export function lengthClampedTooFar(x: number, y: number): number {
  const length = Math.sqrt(x * x + y * y);
  return length > 2 ? x / length : x;
}

//= false
// @pre m in [-10, 10] && m.length in [501, 1000] && m[i].length in [2, 500]
// @ap return <= 0
export function largestOfADiagonal(m: number[][]): number {
  let top = -10, i = 0;
  for (; i < m[i].length; i++) top = Math.max(top, m[i][i]);
  return Math.max(top, m[i][0]) - m[i][1] < 0 ? 0.1 : 0;
}

//= false
// @pre x.length in [4, 40] && x in [1, 2] && Number.isInteger(k) && k in [0, 3]
// @ap return <= 0
export function largestOfAnArrayThatChanges(x: number[], k: number): number {
  const m = [...x];
  let top = 0;
  for (let i = 0; i < m.length; i++) {
    if (i > 0) m[i - 1] = i;
    top = Math.max(top, m[i]);
  }
  return Math.max(top, m[0]) - m[k] < 0 ? 0.1 : 0;
}
