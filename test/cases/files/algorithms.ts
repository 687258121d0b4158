// Classical algorithms in other spellings than those of textbook.ts, and what else a bound in sizes can be used for.

//= proved
// @pre x.length == y.length
// @ap return <= 1.01 * x.length * u * sum(Math.abs(x[i] * y[i]))
export function dotByMap(x: number[], y: number[]): number {
  return x.map((each, i) => each * y[i]).reduce((s, p) => s + p, 0);
}

//= proved
// @pre x.length == y.length
// @ap return <= 1.01 * y.length * u * sum(Math.abs(x[j]) * Math.abs(y[j]))
export function dotDownwards(x: Float64Array, y: Float64Array): number {
  let s = 0;
  for (let i = x.length; i-- > 0; ) s += x[i] * y[i];
  return s;
}

//= proved
// @ap return <= 6u * sum(Math.abs(a[i] * b[i]))
export function dotOfThree(a: number[], b: number[]): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

//= proved
// @ap return <= 1.01 * (items.length + 1) * u * sum(Math.abs(items[i].price * items[i].count))
export function ledger(items: { price: number; count: number }[]): number {
  let total = 0;
  items.forEach(({ price, count }) => (total += price * count));
  return total;
}

//= proved
// @ap return <= 1.01 * xs.length ** 2 * u * max(Math.abs(xs[i]))
export function sumByTheLargest(xs: number[]): number {
  let s = 0;
  for (const x of xs) s -= x;
  return s;
}

//= proved
// @ap return <= 1.01 * xs.length * u * sum(Math.abs(xs[i]))
export function sumOfSome(xs: number[], limit: number): number {
  let s = 0;
  for (const x of xs) {
    if (x > limit) break;
    if (x !== 1) s += x;
  }
  return s;
}

//= proved
// @ap return <= 1.01 * (ps.length + 2) * u * (sum(Math.abs(ps[i].x * ps[i + 1].y)) + sum(Math.abs(ps[i + 1].x * ps[i].y)))
export function shoelace(ps: { x: number; y: number }[]): number {
  let s = 0;
  for (let i = 1; i < ps.length; i++) s += ps[i - 1].x * ps[i].y - ps[i].x * ps[i - 1].y;
  return s;
}

//= proved
// @ap return <= 4.01u * (Math.abs((bx - ax) * (cy - ay)) + Math.abs((by - ay) * (cx - ax)))
export function orientation(ax: number, ay: number, bx: number, by: number, cx: number, cy: number): number {
  return (bx - ax) * (cy - ay) - (by - ay) * (cx - ax);
}

//= proved
// @ap return <= 4.01u * (Math.abs(a) * Math.abs(x) ** 2 + Math.abs(b * x) + Math.abs(c))
export function quadratic(a: number, b: number, c: number, x: number): number {
  return (a * x + b) * x + c;
}

//= proved
// @pre d != 0
// @ap return <= 3.01u * (Math.abs(a * b) + Math.abs(c)) / Math.abs(d)
export function overADivisor(a: number, b: number, c: number, d: number): number {
  return (a * b - c) / d;
}

//= proved
// @ap return.re <= 2.01u * (Math.abs(z.re * w.re) + Math.abs(z.im * w.im))
// @ap return.im <= 2.01u * (Math.abs(z.re * w.im) + Math.abs(z.im * w.re))
export function complexProduct(z: { re: number; im: number }, w: { re: number; im: number }) {
  return { re: z.re * w.re - z.im * w.im, im: z.re * w.im + z.im * w.re };
}

//= proved
// @ap return <= 2.02 * a.length * u * sum(Math.abs(a[i]) * Math.abs(x) ** (a.length - 1 - i))
// @backward a <= 2.02 * a.length * u
export function hornerFromTheFront(a: number[], x: number): number {
  return a.reduce((p, c) => p * x + c, 0);
}

//= proved
// @pre x in [-0.5, 0.5]
// @ap return <= 2.02 * a.length * u * sum(Math.abs(a[i]) * Math.abs(x) ** i)
export function hornerNearZero(a: number[], x: number): number {
  return a.reduceRight((p, c) => c + x * p, 0);
}

//= proved
// @pre a.length >= 1
// @ap return <= 2.02 * a.length * u * sum(Math.abs(a[i]) * Math.abs(x) ** i)
export function hornerFromTheLast(a: number[], x: number): number {
  let p = a[a.length - 1];
  for (let i = a.length - 2; i >= 0; i--) p = p * x + a[i];
  return p;
}

//= proved
// @rp xs <= u
// @ap return <= 1.01 * xs.length * u * sum(Math.abs(xs[i]))
export function sumOfDecimals(xs: number[]): number {
  return xs.reduce((s, x) => s + x, 0);
}

//= proved clean
// @ap x <= 2u * Math.abs(scale)
// @ap return <= 2.01u * Math.abs(scale) + 1.01u * (Math.abs(x) + Math.abs(y))
export function takesAnErrorInSizes(x: number, y: number, scale: number): number {
  return x - y;
}

//= clean
// @pre 0 < 1
export function passesAnErrorInSizes(a: number, b: number): number {
  return Math.sign(0) * takesAnErrorInSizes(a * b, 0, a * b);
}

//= warns:precondition
// @pre 0 < 1
export function passesTooLargeAnError(a: number, b: number, c: number): number {
  return takesAnErrorInSizes(a * b - c, 0, c);
}

//= proved
// @backward xs <= 1.01 * xs.length * u
export function sumBackward(xs: number[]): number {
  return xs.reduce((s, x) => s + x, 0);
}

//= proved
// @pre xs.length >= 1
// @backward xs <= 1.01 * xs.length * u
export function meanBackward(xs: number[]): number {
  return xs.reduce((s, x) => s + x, 0) / xs.length;
}

//= proved
// @backward a, c <= 2.01u
export function determinantBackward(a: number, b: number, c: number, d: number): number {
  return a * d - b * c;
}

//= proved
// @backward v <= (v.length / 2 + 1.01) * u
export function normBackward(v: number[]): number {
  let s = 0;
  for (const x of v) s += x * x;
  return Math.sqrt(s);
}

//= proved
// @pre xs.length <= 1e6
// @backward xs <= 3.1u
export function kahanBackward(xs: number[]): number {
  let [s, c] = [0, 0];
  for (let i = 0; i < xs.length; i++) {
    const y = xs[i] + c;
    const t = s + y;
    c = y - (t - s);
    s = t;
  }
  return s;
}

//= unproved
// One input cannot move two ways at once.
// @backward x <= 1000u
export function inputUsedTwice(a: number, b: number, x: number): number {
  return a * x + b * x;
}

//= unproved
// Near a = -0.5, no input gives a smaller result.
// @backward a <= 10u
export function atAMinimum(a: number): number {
  return a * a + a;
}

//= unproved
// Moving x may change the branch.
// @backward x <= 10u
export function backwardAcrossAJump(x: number): number {
  return x >= 1 ? x / 3 : x / 7;
}

//= proved
// @pre xs.length <= 1e6
// @ap return <= 1.01u * sum(Math.abs(xs[i]))
export function neumaier(xs: number[]): number {
  let [s, c] = [0, 0];
  for (const x of xs) {
    const t = s + x;
    c += Math.abs(s) >= Math.abs(x) ? s - t + x : x - t + s;
    s = t;
  }
  return s + c;
}

//= proved
// @pre xs in [0.5, 1] && 1 <= xs.length <= 1000
// @rp return <= 2u
export function sumWithTwoSum(xs: number[]): number {
  let [s, c] = [0, 0];
  for (const x of xs) {
    const t = s + x;
    const z = t - s;
    c += s - (t - z) + (x - z);
    s = t;
  }
  return s + c;
}

//= unproved
// The correction is computed the wrong way round.
// @pre xs.length <= 1e6
// @ap return <= 4u * sum(Math.abs(xs[i]))
export function neumaierMiswritten(xs: number[]): number {
  let [s, c] = [0, 0];
  for (const x of xs) {
    const t = s + x;
    c += Math.abs(s) >= Math.abs(x) ? s - t + x : x - t + s;
    s = t;
  }
  return s - c;
}

//= proved
// @pre a, b in [1, 1000]
// @ap return <= 1.2e-10
export function exactProductOnAWideRange(a: number, b: number): number {
  const split = (v: number) => {
    const t = v * 134217729;
    const high = t + (v - t);
    return [high, v - high];
  };
  const [[ah, al], [bh, bl], p] = [split(a), split(b), a * b];
  return ah * bh - p + ah * bl + al * bh + al * bl;
}

//= proved clean
// @pre xs in [0, 1] && 2 <= xs.length <= 1000
// @ap return <= 1e-10
export function welford(xs: number[]): number {
  let [n, mean, m2] = [0, 0, 0];
  for (const x of xs) {
    const d = x - mean;
    mean += d / ++n;
    m2 += d * (x - mean);
  }
  return m2 / xs.length;
}

//= proved clean
// @pre xs in [-1, 1] && alpha in [0.05, 1]
// @ap return <= 200u
export function smoothingByAParameter(xs: number[], alpha: number): number {
  let level = 0;
  for (const x of xs) level = (1 - alpha) * level + alpha * x;
  return level;
}

//= proved clean
// @pre xs in [-1, 1]
// @ap return <= 5000u
export function biquad(xs: number[]): number[] {
  let [x1, x2, y1, y2] = [0, 0, 0, 0];
  return xs.map((x) => {
    const y = 0.02 * x + 0.04 * x1 + 0.02 * x2 + 1.56 * y1 - 0.64 * y2;
    [x2, x1, y2, y1] = [x1, x, y1, y];
    return y;
  });
}

//= proved clean
// @pre xs in [-1, 1]
// @ap return <= 1e-11
export function fourthOrder(xs: number[]): number {
  const y = [0, 0, 0, 0];
  for (const x of xs) {
    const next = 0.005 * x + 3.18 * y[0] - 3.86 * y[1] + 2.11 * y[2] - 0.438 * y[3];
    for (let k = 3; k > 0; k--) y[k] = y[k - 1];
    y[0] = next;
  }
  return y[0];
}

//= proved clean
// @pre angle in [-4, 4] && Number.isInteger(n) && 0 <= n <= 10000
// @ap return <= 33 * n * u
export function rotation(angle: number, n: number): number[] {
  const [c, s] = [Math.cos(angle), Math.sin(angle)];
  let [x, y] = [1, 0];
  for (let i = 0; i < n; i++) [x, y] = [c * x - s * y, s * x + c * y];
  return [x, y];
}

//= proved clean
// @pre t in [0.1, 1] && Number.isInteger(n) && 1 <= n <= 1000
// @ap return <= 10 * (n + 7) * u
export function eulerGrowth(t: number, n: number): number {
  const h = t / n;
  let y = 1;
  for (let i = 0; i < n; i++) y += h * y;
  return y;
}

//= proved clean
// @pre t in [0.1, 1] && Number.isInteger(n) && 1 <= n <= 1000
// @ap return <= 3 * (n + 14) * u
export function rungeKutta(t: number, n: number): number {
  const [h, f] = [t / n, (y: number) => -y];
  let y = 1;
  for (let i = 0; i < n; i++) {
    const k1 = f(y);
    const k2 = f(y + (h / 2) * k1);
    const k3 = f(y + (h / 2) * k2);
    const k4 = f(y + h * k3);
    y += (h / 6) * (k1 + 2 * k2 + 2 * k3 + k4);
  }
  return y;
}

//= proved clean
// @pre t in [0.1, 2] && Number.isInteger(n) && 10 <= n <= 1000
// @ap return <= 1e-11
export function oscillator(t: number, n: number): number {
  const h = t / n;
  let [x, v] = [1, 0];
  for (let i = 0; i < n; i++) {
    v -= h * x;
    x += h * v;
  }
  return x;
}

//= proved clean
// @pre a in [1e-3, 1e6]
// @rp return <= 1e-9
export function newtonUntilItSettles(a: number): number {
  let [x, previous] = [a, 0];
  do {
    previous = x;
    x = 0.5 * (x + a / x);
  } while (Math.abs(x - previous) > 1e-10 * x);
  return x;
}

//= proved clean
// @pre a in [1, 100]
// @ap return <= 1e-8
export function cubeRootWithACap(a: number): number {
  let x = a;
  for (let i = 0; i < 50; i++) {
    const next = (2 * x + a / (x * x)) / 3;
    if (Math.abs(next - x) < 1e-9) return next;
    x = next;
  }
  throw new Error("It does not converge");
}

//= proved clean
// @pre mean in [0, 3] && e in [0, 0.5]
// @ap return <= 1e-11
export function kepler(mean: number, e: number): number {
  let anomaly = mean;
  for (let i = 0; i < 30; i++) {
    const step = (anomaly - e * Math.sin(anomaly) - mean) / (1 - e * Math.cos(anomaly));
    anomaly -= step;
    if (Math.abs(step) < 1e-12) break;
  }
  return anomaly;
}

//= unproved warns:unstable
// The computed run may never end.
// @pre a in [1, 4]
// @ap return <= 1e-6
export function toleranceTooFine(a: number): number {
  let x = a;
  while (Math.abs(x * x - a) > 1e-16) x = (x + a / x) / 2;
  return x;
}

//= proved clean
// @pre x in [-1.5, 1.5]
// @ap return <= 2e-12
export function sineSeries(x: number): number {
  let [sum, term] = [x, x];
  for (let k = 1; k < 100; k++) {
    term *= (-x * x) / (2 * k * (2 * k + 1));
    if (Math.abs(term) < 1e-12) break;
    sum += term;
  }
  return sum;
}

//= unproved
// Each pass adds more than its term, so one pass more is a jump.
// @pre x in [0, 1]
// @ap return <= 1e-6
export function seriesWithAnOffset(x: number): number {
  let [sum, term] = [1, 1];
  for (let k = 1; term > 1e-12; k++) {
    term *= x / k;
    sum += term + 1e-3;
  }
  return sum;
}

//= proved clean
// @pre xs in [-700, 700] && xs.length <= 1000
// @ap return <= 1e-12
export function softmax(xs: number[]): number[] {
  const top = Math.max(...xs);
  const weights = xs.map((x) => Math.exp(x - top));
  const total = weights.reduce((s, w) => s + w, 0);
  return weights.map((w) => w / total);
}

//= proved clean
// @pre xs in [-1000, 1000] && 1 <= xs.length <= 100
// @ap return <= 1e-12
export function logSumExpFromInfinity(xs: number[]): number {
  let top = -Infinity;
  for (const x of xs) if (x > top) top = x;
  return top + Math.log(xs.reduce((s, x) => s + Math.exp(x - top), 0));
}

//= proved clean
// @pre xs in [-1000, 1000] && xs.length >= 1
// @ap return <= 1e-15
export function minMaxScaled(xs: number[]): number[] {
  const [lo, hi] = [Math.min(...xs), Math.max(...xs)];
  return hi > lo ? xs.map((x) => (x - lo) / (hi - lo)) : [];
}

//= proved clean
// @rp return <= 3u
export function uniformDistribution(x: number, a: number, b: number): number {
  return x < a ? 0 : x < b ? (x - a) / (b - a) : 1;
}

//= proved clean
// @pre a, b, c, d in [0, 1]
// @ap return <= 1e-15
export function distanceOfRoundedPoints(a: number, b: number, c: number, d: number): number {
  return Math.sqrt((a / 3 - b) ** 2 + (c / 3 - d) ** 2);
}

//= proved clean
// @pre xs in [0, 1] && 2 <= xs.length <= 1000
// @ap return <= 1e-11
export function standardDeviation(xs: number[]): number {
  const mean = xs.reduce((s, x) => s + x, 0) / xs.length;
  return Math.sqrt(xs.reduce((s, x) => s + (x - mean) ** 2, 0) / xs.length);
}

//= proved clean
// @pre x in [-1, 1]
// @ap return <= 1e-15
export function sinc(x: number): number {
  return x === 0 ? 1 : Math.sin(x) / x;
}

//= refuted
// @pre x, y in [1, 2] && Number.isInteger(n) && n in [0, 10]
// @ap return <= u * Math.abs(x * y) + Math.abs(x) / (n - 5)
export function boundWithANegativePart(x: number, y: number, n: number) {
return x * y;
}

//= unproved
// @pre xs in [-1, 1] && 3 <= xs.length <= 100 && ys.length <= 1
// @ap return <= 200u * sum(Math.abs(xs[i]) + Math.abs(ys[i]))
export function sumOverTheShorter(xs: number[], ys: number[]) {
  let s = 0;
  for (const x of xs) s += x;
return s;
}

//= refuted
// @pre xs in [-1, 1] && 3 <= xs.length <= 100 && ws in [1, 2]
// @ap return <= 200u * sum(Math.abs(xs[i]) * ws[i])
export function shorterArrayOutsideAbs(xs: number[], ws: number[]) {
  let s = 0;
  for (const x of xs) s += x;
return s;
}

//= refuted
// @pre xs in [-1, 1] && 3 <= xs.length <= 100
// @ap return <= 200u * sum(Math.abs(xs[i] + (ys[i] - ys[i])))
export function shorterArrayThatCancels(xs: number[], ys: number[]) {
  let s = 0;
  for (const x of xs) s += x;
return s;
}

//= unproved
// @pre xs in [-1, 1] && 3 <= xs.length <= 100 && ys.length >= xs.length
// @ap return <= 200u * sum(Math.abs(xs[i]) + Math.abs(ys[i].w))
export function sumOverOptionalFields(xs: number[], ys: { w?: number }[]) {
  let s = 0;
  for (const x of xs) s += x;
return s;
}

//= refuted
// @pre xs in [-1, 1] && 3 <= xs.length <= 100
export function sumOverAShortenedInput(xs: number[]) {
  let s = 0;
  for (const x of xs) s += x;
xs.pop();
// @ap 200u * sum(Math.abs(xs[i]))
return s;
}

//= refuted
// @pre xs in [-1, 1] && 3 <= xs.length <= 100
export function sumOverACopyOfAPart(xs: number[]) {
const out: number[] = [];
for (let i = 0; i < xs.length - 1; i++) out.push(xs[i]);
  let s = 0;
  for (const x of xs) s += x;
// @ap 200u * sum(Math.abs(out[i]))
return s;
}

//= unproved
// @pre x in [1, 1.5]
// @backward x <= 4u
export function backwardThroughAnIndex(x: number) {
return x * [100, 0.3][Math.floor(x)];
}

//= unproved
// @pre x in [1, 1.5]
// @backward x <= 4u
export function backwardThroughAWrite(x: number) {
const t = [0, 0];
t[Math.floor(x)] = x * 0.3;
return t[1];
}

//= unproved
// @pre x in [1, 1.5]
// @backward x <= 4u
export function backwardThroughALength(x: number) {
return new Float64Array(Math.floor(x))[0] === undefined ? x * 7 : x * 0.3;
}

//= unproved
// @pre x in [1, 1.5]
// @backward x <= 4u
export function backwardOutOfADomain(x: number) {
return Math.sqrt(x - 1) * 0 + x * 0.3;
}

//= unproved
// Runs that stop in different passes draw different numbers.
// @pre a in [0.1, 0.9]
// @ap return <= 1e-6
export function drawInTheLastPass(a: number) {
let [s, t] = [0, 1];
for (;;) {
const z = Math.random();
s += t;
t *= a / 2;
if (t < 1e-9) return s + z;
}
}

//= proved
// @pre xs in [0, 1] && xs.length <= 10
// @ap return <= 1e-11
export function manyTestsInOnePass(xs: number[]) {
let s = 0;
for (const x of xs) {
if (x > 1 / 32) s += 0.1 * x;
if (x > 2 / 32) s += 0.1 * x;
if (x > 3 / 32) s += 0.1 * x;
if (x > 4 / 32) s += 0.1 * x;
if (x > 5 / 32) s += 0.1 * x;
if (x > 6 / 32) s += 0.1 * x;
if (x > 7 / 32) s += 0.1 * x;
if (x > 8 / 32) s += 0.1 * x;
if (x > 9 / 32) s += 0.1 * x;
if (x > 10 / 32) s += 0.1 * x;
if (x > 11 / 32) s += 0.1 * x;
if (x > 12 / 32) s += 0.1 * x;
if (x > 13 / 32) s += 0.1 * x;
if (x > 14 / 32) s += 0.1 * x;
if (x > 15 / 32) s += 0.1 * x;
if (x > 16 / 32) s += 0.1 * x;
if (x > 17 / 32) s += 0.1 * x;
if (x > 18 / 32) s += 0.1 * x;
if (x > 19 / 32) s += 0.1 * x;
if (x > 20 / 32) s += 0.1 * x;
if (x > 21 / 32) s += 0.1 * x;
if (x > 22 / 32) s += 0.1 * x;
if (x > 23 / 32) s += 0.1 * x;
if (x > 24 / 32) s += 0.1 * x;
if (x > 25 / 32) s += 0.1 * x;
if (x > 26 / 32) s += 0.1 * x;
if (x > 27 / 32) s += 0.1 * x;
if (x > 28 / 32) s += 0.1 * x;
if (x > 29 / 32) s += 0.1 * x;
if (x > 30 / 32) s += 0.1 * x;
}
return s;
}
