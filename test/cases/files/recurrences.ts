// Recurrences, spelt as people write them.

//= proved clean sound
// @pre xs in [-1, 1] && xs.length <= 100000
// @ap return <= 1e-9
export function meanFromItsTotal(xs: number[]): number { let m = 0; for (let i = 0; i < xs.length; i++) m = (m * i + xs[i]) / (i + 1); return m; }

//= proved clean sound
// @pre xs in [-1, 1] && xs.length <= 100000
// @ap return <= 1e-9
export function meanByShares(xs: number[]): number { let m = 0, n = 0; for (const x of xs) { n++; m = m * (n - 1) / n + x / n; } return m; }

//= proved clean sound
// @pre xs in [-1, 1] && xs.length <= 100000
// @ap return <= 1e-9
export function meanByAWeight(xs: number[]): number { let m = 0, n = 0; for (const x of xs) { n++; m = m * (1 - 1 / n) + x / n; } return m; }

//= proved clean sound
// @pre xs in [-1, 1] && xs.length <= 100000
// @ap return <= 1e-9
export function meanByARatio(xs: number[]): number { return xs.reduce((m, x, i) => m * (i / (i + 1)) + x / (i + 1), 0); }

//= proved clean sound
// @pre xs in [-1, 1]
// @ap return[i] <= 400u
export function filterThatPushes(xs: number[]): number[] {
  const y = [0, 0];
  for (let i = 0; i < xs.length; i++) y.push(0.2 * xs[i] + 1.2 * y[i + 1] - 0.5 * y[i]);
  return y;
}

//= proved clean sound
// @pre xs in [-1, 1]
// @ap return[i] <= 400u
export function filterIntoATypedArray(xs: number[]) {
  const y = new Float64Array(xs.length);
  for (let i = 2; i < xs.length; i++) y[i] = 0.2 * xs[i] + 1.2 * y[i - 1] - 0.5 * y[i - 2];
  return y;
}

//= proved clean sound
// @pre xs in [-1, 1]
// @ap return[i] <= 400u
export function filterThatTestsItsIndex(xs: number[]) {
  const y: number[] = [];
  for (let i = 0; i < xs.length; i++) y[i] = 0.2 * xs[i] + 1.2 * (i >= 1 ? y[i - 1] : 0) - 0.5 * (i >= 2 ? y[i - 2] : 0);
  return y;
}

//= proved clean sound
// @pre xs in [-1, 1]
// @ap return[i] <= 1000u
export function filterWithALoopOverItsTaps(xs: number[]) {
  const a = [1.2, -0.5], y = [0, 0];
  for (let i = 0; i < xs.length; i++) { let s = 0.2 * xs[i]; for (let k = 0; k < a.length; k++) s += a[k] * y[i + 1 - k]; y.push(s); }
  return y;
}

//= proved clean sound
// @pre xs in [-1, 1]
// @ap return[i] <= 1000u
export function filterInPlace(xs: number[]) {
  for (let i = 2; i < xs.length; i++) xs[i] = 0.2 * xs[i] + 1.2 * xs[i - 1] - 0.5 * xs[i - 2];
  return xs;
}

//= false sound
// @pre xs in [-1, 1] && xs.length <= 2000
// @ap return[i] <= 1e-6
export function unstableFilterInAnArray(xs: number[]) {
  const y = new Float64Array(xs.length);
  for (let i = 2; i < xs.length; i++) y[i] = 0.2 * xs[i] + 1.2 * y[i - 1] - 1.1 * y[i - 2];
  return y;
}

//= proved sound
// @pre t in [0.1, 1] && Number.isInteger(n) && 1 <= n <= 1000 && y0 in [0.1, 0.9]
// @ap return <= 1e-11
export function logisticEuler(t: number, n: number, y0: number): number {
  const h = t / n; let y = y0;
  for (let i = 0; i < n; i++) y += h * y * (1 - y);
  return y;
}

//= proved sound
// @pre t in [0.1, 1] && Number.isInteger(n) && 1 <= n <= 1000 && k in [0.1, 2] && y0 in [0, 100]
// @ap return <= 1e-9
export function coolingByHeun(t: number, n: number, k: number, y0: number): number {
  const h = t / n; let y = y0;
  for (let i = 0; i < n; i++) { const k1 = -k * (y - 20), k2 = -k * (y + h * k1 - 20); y += h * (k1 + k2) / 2; }
  return y;
}

//= proved sound
// @pre t in [0.1, 1] && Number.isInteger(n) && 1 <= n <= 1000 && a in [0.1, 0.9]
// @ap return <= 1e-11
export function pendulum(t: number, n: number, a: number): number {
  const h = t / n; let x = a, v = 0;
  for (let i = 0; i < n; i++) { v -= h * Math.sin(x); x += h * v; }
  return x;
}

//= proved sound
// @pre t in [0.1, 1] && Number.isInteger(n) && 1 <= n <= 1000
// @ap return <= 10 * (n + 3) * u
export function rungeKutta(t: number, n: number): number {
  const h = t / n, f = (y: number) => -y;
  let y = 1;
  for (let i = 0; i < n; i++) {
    const k1 = f(y), k2 = f(y + h * k1 / 2), k3 = f(y + h * k2 / 2), k4 = f(y + h * k3);
    y += h * (k1 + 2 * k2 + 2 * k3 + k4) / 6;
  }
  return y;
}

//= proved clean sound
// @pre xs in [-1, 1] && 1 <= xs.length <= 10000
// @ap return <= 1e-9
export function welford(xs: number[]): number {
  let n = 0, mean = 0, m2 = 0;
  for (const x of xs) { n++; const d = x - mean; mean += d / n; m2 += d * (x - mean); }
  return m2 / n;
}

//= false
// The second write doubles what the next pass reads.
// @pre xs in [-1, 1] && xs.length <= 200
// @ap return[i] <= 1000u
export function filterThatRewritesItsPast(xs: number[]): number[] {
  const y = [0, 0];
  for (let i = 0; i < xs.length; i++) {
    y.push(0.2 * xs[i] + 1.2 * y[i + 1] - 0.5 * y[i]);
    y[i + 1] *= 3;
  }
  return y;
}

//= false
// The weights add up to more than 1.
// @pre xs in [0.5, 1] && xs.length <= 1000
// @ap return <= 1e-12
export function meanThatDrifts(xs: number[]): number {
  let m = 0;
  for (let i = 0; i < xs.length; i++) m = (m * (i + 3) + xs[i]) / (i + 1);
  return m;
}

//= proved clean sound
// @pre Number.isInteger(n) && n in [1, 1e6] && a, b in [-10, 10]
// @ap return[i] <= 1e-13
export function stepsOfAGrid(a: number, b: number, n: number): number[] {
  const h = (b - a) / n, points = [];
  for (let i = 0; i <= n; i++) points.push(a + i * h);
  return points;
}

//= proved sound
// @rp return <= Math.max(0, Math.ceil(n)) * u
export function powerUpToAnyLimit(x: number, n: number): number {
  let p = 1;
  for (let i = 0; i < n; i++) p *= x;
  return p;
}

//= proved
// @pre Number.isInteger(n)
// @rp return <= Math.max(0, n) * u
export function powerUpToAWholeLimit(x: number, n: number): number {
  let p = 1;
  for (let i = 0; i < n; i++) p *= x;
  return p;
}

//= refuted
// At n = 1.5 it makes two passes, and rounds four times.
// @pre n in [1, 2]
// @rp return <= (Math.ceil(n) - 2) * 2u + u
export function powerCountedTooShort(x: number, n: number): number {
  let p = x;
  for (let i = 0; i < n; i++) p = p * x * x;
  return p;
}

//= proved
// @pre n <= xs.length
// @ap return <= 1.01 * xs.length * u * sum(Math.abs(xs[i]))
export function sumOfAPrefix(xs: number[], n: number): number {
  let s = 0;
  for (let i = 0; i < n; i++) s += xs[i];
  return s;
}

//= proved
// @pre Number.isInteger(n)
// @pre 1 <= n <= 50
// @pre a, b, c in [0.1, 1]
// @ap return <= (7.45 * n - 5.49) * u
export function eulerInItsFirstStep(a: number, b: number, c: number, n: number) {
  const h = c / n, f = (v: number) => a - v;
  let y = 1, v = b;
  for (let i = 0; i < n; i++) { y += h * f(y); }
  return y;
}

//= proved
// @pre xs, ys in [-1, 1]
// @pre xs.length <= 4
// @pre a, b, c in [-1000, 1000]
// @ap return <= 4.04e-16
export function filterOverAFewSamples(a: number, b: number, c: number, xs: number[], ys: number[]) {
  let y = 0, z = 0, w = 0, p = 0;
  for (let i = xs.length - 1; i >= 0; i--) { const x = xs[i]; [y, z, w, p] = [0.1 * x + 1.2 * y - 0.9 * z - 0.3 * p, y, z, x]; }
  return y * z;
}

//= proved
// @pre a, b in [0.5, 1]
// @rp return <= 6.75e-11
// @ap return <= 7.24e-11
export function seriesThatIsTighterUnrolled(a: number, b: number, c: number) {
  let s = 0, t = 1;
  for (let k = 1; t > 1e-9; k++) { t *= a / k; s += t; }
  return s;
}

//= proved
// @pre a, b in [-1, 1]
// @rp return <= 1e-5
// @ap return <= 1.01e-5
export function seriesWithACapOnItsTerms(a: number, b: number, c: number) {
  let s = 1, t = a;
  for (let k = 1; k < 5 && t > 1e-5; k++) { s += t; t *= a / 2; }
  return s;
}
