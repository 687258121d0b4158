// Loops of many shapes. Each true claim is close to the best that holds, and most have a false twin.

//= proved clean
// @pre xs > 0
// @rp return <= xs.length * u
export function countDown(xs: number[]): number {
  let sum = 0;
  let i = xs.length;
  while (i--) sum += xs[i];
  return sum;
}

//= proved clean
// @pre xs > 0
// @rp return <= xs.length * u
export function untilEqual(xs: number[]): number {
  let sum = 0;
  for (let i = 0; i !== xs.length; ++i) sum += xs[i];
  return sum;
}

//= proved clean
// @pre xs > 0 && xs.length >= 1
// @rp return <= (xs.length - 1) * u
export function doWhile(xs: number[]): number {
  let sum = 0;
  let i = 0;
  do {
    sum += xs[i];
    i++;
  } while (i < xs.length);
  return sum;
}

//= proved clean
// @rp return <= xs.length * u
export function skipsNegatives(xs: number[]): number {
  let sum = 0;
  for (const x of xs) {
    if (x < 0) continue;
    if (x > 1e6) break;
    sum += x;
  }
  return sum;
}

//= proved clean
// @pre xs > 0
// @rp return <= (xs.length / 2 + 1) * u
export function everyOther(xs: number[]): number {
  let sum = 0;
  for (let i = 0; i < xs.length; i += 2) sum += xs[i];
  return sum;
}

//= false
// @pre xs in [1, 2]
// @rp return <= 3u
export function everyOtherIsNotConstant(xs: number[]): number {
  let sum = 0;
  for (let i = 0; i < xs.length; i += 2) sum += xs[i];
  return sum;
}

//= proved clean
// @pre xs > 0
// @rp xs <= 5u
// @rp return <= (xs.length + 5) * u
export function startsFromOne(xs: number[]): number {
  let sum = 1;
  xs.forEach((x) => {
    sum += x;
  });
  return sum;
}

//= proved clean
// @pre a, b > 0
// @rp return <= a.length * u
export function shorterOfTwo(a: number[], b: number[]): number {
  const n = Math.min(a.length, b.length);
  let sum = 0;
  for (let i = 0; i < n; i++) sum += a[i] * b[i];
  return sum;
}

//= proved clean
// @pre rows > 0 && rows.length <= 100 && rows[i].length <= 50
// @rp return <= 5000u
export function sumOfRows(rows: number[][]): number {
  let sum = 0;
  for (const row of rows) for (const x of row) sum += x;
  return sum;
}

//= proved clean
// @pre m, v > 0
// @pre m[i].length == v.length
// @rp return <= v.length * u
export function matrixTimesVector(m: number[][], v: number[]): number[] {
  return m.map((row) => row.reduce((sum, x, j) => sum + x * v[j], 0));
}

//= proved clean
// @pre a, b > 0
// @pre Number.isInteger(n) && 1 <= n <= 100
// @rp return <= n * u
export function nestedMatrixProduct(a: number[][], b: number[][], n: number): number[][] {
  const c: number[][] = [];
  for (let i = 0; i < n; i++) {
    const row: number[] = [];
    for (let j = 0; j < n; j++) {
      let sum = 0;
      for (let k = 0; k < n; k++) sum += a[i][k] * b[k][j];
      row.push(sum);
    }
    c.push(row);
  }
  return c;
}

//= proved clean
// @pre a, b > 0
// @pre Number.isInteger(n) && 1 <= n <= 100
// @rp return <= n * u
export function accumulatesInPlace(a: number[], b: number[], n: number): Float64Array {
  const c = new Float64Array(n * n);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) {
      for (let k = 0; k < n; k++) c[i * n + j] += a[i * n + k] * b[k * n + j];
    }
  }
  return c;
}

//= proved clean
// @pre xs, k in [1, 2]
// @rp return <= u
export function scalesInPlace(xs: number[], k: number): number[] {
  for (let i = 0; i < xs.length; i++) xs[i] *= k;
  return xs;
}

//= false
// @pre xs in [1, 2]
// @rp return <= 2u
export function runningTotalInPlace(xs: number[]): number[] {
  for (let i = 1; i < xs.length; i++) xs[i] += xs[i - 1];
  return xs;
}

//= proved clean
// @pre xs in [1, 2]
// @rp return <= (xs.length + 1) * u
export function runningTotalInPlaceGrows(xs: number[]): number[] {
  for (let i = 1; i < xs.length; i++) xs[i] += xs[i - 1];
  return xs;
}

//= proved clean
// @pre xs in [-1, 1]
// @ap return <= 4e-15
export function smoothing(xs: number[]): number {
  let level = 0;
  for (const x of xs) level = 0.9 * level + 0.1 * x;
  return level;
}

//= proved clean
// @pre xs in [0, 100] && xs.length <= 1000
// @ap return <= 1e-10
export function runningMean(xs: number[]): number {
  let mean = 0;
  let n = 0;
  for (const x of xs) {
    n += 1;
    mean += (x - mean) / n;
  }
  return mean;
}

//= proved clean
// @pre xs in [-1, 1] && xs.length <= 1000
// @ap return <= 6e-10
export function compensatedSum(xs: number[]): number {
  let sum = 0;
  let lost = 0;
  for (const x of xs) {
    const y = x - lost;
    const t = sum + y;
    lost = t - sum - y;
    sum = t;
  }
  return sum;
}

//= proved clean
// @pre xs.length >= 1
// @rp xs <= 3u
// @rp return <= 3u
export function largest(xs: number[]): number {
  let best = -Infinity;
  for (const x of xs) if (x > best) best = x;
  return best;
}

//= proved clean
// @pre xs.length >= 1
// @rp return <= u
export function spreadIntoMax(xs: number[]): number {
  return Math.max(...xs.map((x) => x / 3));
}

//= proved clean
// @ap return <= 0
export function countsExactly(xs: number[]): number {
  let count = 0;
  for (const x of xs) if (x > 0) count++;
  return count;
}

//= false warns:unstable
// @pre xs in [0, 1]
// @ap return <= 0
export function countsRoundedValues(xs: number[]): number {
  let count = 0;
  for (const x of xs) if (x * 3 >= 1) count++;
  return count;
}

//= proved clean
// @pre xs in [1, 2]
// @rp return <= (xs.length + 1) * u
export function meanOfTheLarge(xs: number[]): number {
  const large = xs.filter((x) => x > 1.5);
  if (large.length === 0) return 0;
  return large.reduce((a, b) => a + b) / large.length;
}

//= proved clean
// @pre Number.isInteger(n) && 0 <= n <= 170
// @rp return <= n * u
export function factorial(n: number): number {
  let product = 1;
  for (let i = 2; i <= n; i++) product *= i;
  return product;
}

//= false warns:overflow
// @pre Number.isInteger(n) && 0 <= n <= 200
// @rp return <= n * u
export function factorialOverflows(n: number): number {
  let product = 1;
  for (let i = 2; i <= n; i++) product *= i;
  return product;
}

//= proved clean
// @pre Number.isInteger(n) && n >= 1
// @rp return <= n * u
export function harmonic(n: number): number {
  let sum = 0;
  for (let k = 1; k <= n; k++) sum += 1 / k;
  return sum;
}

//= proved clean unconditional
// @pre x in [1, 2]
// @rp return <= 1e9 * u
export function aBillionPasses(x: number): number {
  let sum = 0;
  for (let i = 0; i < 1e9; i++) sum += x;
  return sum;
}

//= proved clean
// @pre x in [0, 1]
// @rp return <= 30u
export function series(x: number): number {
  let term = 1;
  let sum = 1;
  for (let k = 1; k < 20; k++) {
    term *= x / k;
    sum += term;
  }
  return sum;
}

interface Point {
  x: number;
  y: number;
}

//= proved clean
// @rp return <= (path.length + 2) * u
export function pathLength(path: Point[]): number {
  let length = 0;
  for (let i = 1; i < path.length; i++) {
    const dx = path[i].x - path[i - 1].x;
    const dy = path[i].y - path[i - 1].y;
    length += Math.sqrt(dx * dx + dy * dy);
  }
  return length;
}

//= proved clean
// @pre points > 0 && points.length >= 1
// @rp return <= points.length * u
export function centroid(points: Point[]): Point {
  const total = points.reduce((sum, p) => ({ x: sum.x + p.x, y: sum.y + p.y }), { x: 0, y: 0 });
  return { x: total.x / points.length, y: total.y / points.length };
}

//= proved clean
// @pre points, k in [1, 2]
// @rp return <= u
export function movesEachPoint(points: Point[], k: number): Point[] {
  for (const p of points) p.x *= k;
  return points;
}

//= proved clean
// @pre xs in [0, 1000] && 1 <= xs.length <= 1000
// @ap return <= 3e-7
export function twoPassVariance(xs: number[]): number {
  const mean = xs.reduce((a, b) => a + b, 0) / xs.length;
  return xs.reduce((sum, x) => sum + (x - mean) ** 2, 0) / xs.length;
}

//= proved clean
// @pre xs in [-10, 10] && 1 <= xs.length <= 100
// @rp return <= (xs.length + 10) * u
export function softmax(xs: number[]): number[] {
  const weights = xs.map(Math.exp);
  const total = weights.reduce((a, b) => a + b, 0);
  return weights.map((w) => w / total);
}

//= proved clean
// @pre x in [1, 1000]
// @ap return <= 0
export function halvesDown(x: number): number {
  while (x >= 2) x /= 2;
  return x;
}

//= false
// @pre a in [1, 4]
// @rp return <= 1e-15
export function stopsOnATolerance(a: number): number {
  let x = a;
  while (Math.abs(x * x - a) > 1e-6) x = (x + a / x) / 2;
  return x;
}

//= false
// @pre xs in [1, 2]
// @rp return <= xs.length * u
export function wrongInvariant(xs: number[]): number {
  let product = 1;
  // @rp product <= i * u
  for (let i = 0; i < xs.length; i++) product = product * xs[i] * xs[i] * 0.7;
  return product;
}

//= proved clean
// @pre xs.length >= 1
// @ap return <= 0
export function median(xs: number[]): number {
  const sorted = [...xs].sort((a, b) => a - b);
  return sorted[Math.floor(sorted.length / 2)];
}

//= proved clean
// @pre Number.isInteger(n) && 2 <= n <= 1000
// @pre a, b in [0, 1]
// @ap return <= 1e-15
export function linspace(a: number, b: number, n: number): number[] {
  return Array.from({ length: n }, (_, i) => a + ((b - a) * i) / (n - 1));
}

//= proved clean
// @pre Number.isInteger(n) && 1 <= n <= 1000
// @rp return <= n * u
export function fibonacci(n: number): number {
  let [a, b] = [0, 1];
  for (let i = 1; i < n; i++) [a, b] = [b, a + b];
  return b;
}

//= proved quiet:limit assumes:in-bounds
// @pre xs in [1, 2] && n in [1, 100] && size in [1, 100] && Number.isInteger(size)
// @rp return <= 1u
export function writesPastAFilledArray(xs: number[], n: number, size: number): number[] {
  const result = new Array<number>(size).fill(0);
  for (let i = 0; i < n; i++) result[i + 2] = xs[i] * 3;
  return result;
}

//= proved
// @model binary64 up
// @pre xs in [0.1, 10] && 2 <= xs.length <= 8
// @ap return <= 9.19e-12
export function aShortNestedSum(xs: Float32Array): number {
  let total = 0;
  for (const x of xs) for (const y of xs) total += y * Math.cbrt(x);
  return total;
}

//= proved
// Only unrolling sees that each column takes every other addition.
// @pre xs in [0.9, 1.1] && 1 <= xs.length <= 50
// @ap return <= 3e-14
export function columnsInTurn(xs: number[]): number {
  const rows = Array.from({ length: xs.length + 1 }, () => [0.7, 1]);
  for (let i = 0; i < xs.length; i++) rows[i + 1][i % 2] += xs[0];
  return rows[xs.length][0];
}
