// Loops, branches, data and calls. ../expectations.ts explains the `//=` lines.

//= proved clean
// @pre x.length == y.length
// @pre x[i] * y[i] > 0
// @rp return <= x.length * u / (1 - u)
export function innerProduct(x: number[], y: number[]): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i] * y[i];
  return sum;
}

//= false warns:sign
// @pre x.length == y.length
// @pre x, y in [-1, 1]
// @rp return <= x.length * u
export function innerProductOfAnySign(x: number[], y: number[]): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i] * y[i];
  return sum;
}

//= proved clean unconditional
// @pre x.length == y.length && x.length <= 100
// @pre x, y in [-1, 1]
// @ap return <= 1.2e-12
export function innerProductAbsolute(x: number[], y: number[]): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i] * y[i];
  return sum;
}

//= false
// @pre xs in [1, 2]
// @rp return <= 2u
export function sumErrorGrowsWithLength(xs: number[]): number {
  let sum = 0;
  for (const x of xs) sum += x;
  return sum;
}

//= proved clean
// @pre xs >= 0 && xs.length >= 1
// @rp xs <= 2u
// @rp return <= (xs.length + 2) * u
export function mean(xs: readonly number[]): number {
  return xs.reduce((sum, x) => sum + x, 0) / xs.length;
}

//= unproved warns:nonzero
// @pre xs >= 0
// @rp return <= xs.length * u
export function meanOfAPossiblyEmptyArray(xs: number[]): number {
  return xs.reduce((sum, x) => sum + x, 0) / xs.length;
}

//= proved clean
// @rp return <= (v.length / 2 + 1) * u
export function norm(v: number[]): number {
  return Math.sqrt(v.map((x) => x * x).reduce((a, b) => a + b, 0));
}

//= proved clean
// @pre c > 0 && x > 0
// @rp return <= 2 * c.length * u
export function horner(c: number[], x: number): number {
  let value = 0;
  for (let i = c.length - 1; i >= 0; i--) value = value * x + c[i];
  return value;
}

//= proved clean
// @pre Number.isInteger(years) && 0 <= years <= 100
// @pre principal in [1, 1e9]
// @pre rate in [0, 0.2]
// @rp return <= 2 * years * u
export function compoundInterest(principal: number, rate: number, years: number): number {
  let balance = principal;
  for (let year = 0; year < years; year++) balance *= 1 + rate;
  return balance;
}

//= proved clean
// @pre a, b > 0
// @pre Number.isInteger(n) && 1 <= n <= 4096
// @pre a.length == n * n && b.length == n * n
// @rp return <= n * u
export function matrixProduct(a: number[], b: number[], n: number): Float64Array {
  const c = new Float64Array(n * n);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) {
      let sum = 0;
      for (let k = 0; k < n; k++) sum += a[i * n + k] * b[k * n + j];
      c[i * n + j] = sum;
    }
  }
  return c;
}

//= proved clean unconditional
// @pre a in [0.5, 2]
// @rp return <= 8u
export function heron(a: number): number {
  let x = 1;
  for (let step = 0; step < 4; step++) x = (x + a / x) / 2;
  return x;
}

//= proved clean
// @pre xs > 0
// @rp return <= xs.length * u
export function writtenInvariant(xs: number[]): number {
  let product = 1;
  let i = 0;
  // @rp product <= i * u
  while (i < xs.length) {
    product *= xs[i];
    i += 1;
  }
  return product;
}

//= false
// @ap return <= 1e-12
export function steppingByATenthRunsOnceMore(): number {
  let count = 0;
  for (let t = 0; t < 1; t += 0.1) count += 1;
  return count;
}

//= proved clean
// @rp return <= u
export function guardedDivision(a: number, b: number): number {
  if (b === 0) return 0;
  return a / b;
}

//= proved clean
// @rp return <= u
export function guardThatThrows(x: number): number {
  if (x < 0) throw new RangeError("negative");
  return Math.sqrt(x);
}

//= proved clean
// @pre x in [-10, 10]
// @ap x <= 1e-9
// @ap return <= 1.01e-9
export function clampIsContinuous(x: number): number {
  if (x < -1) return -1;
  return x > 1 ? 1 : x;
}

//= false warns:unstable
//= witness [0.3]
// @pre x in [0, 1]
// @ap return <= 1e-10
export function stepFunction(x: number): number {
  return x < 0.3 ? 0 : 1;
}

//= false warns:unstable
//= witness [0.015]
// @pre price in [0, 1000]
// @ap return <= 1e-9
export function roundToCents(price: number): number {
  return Math.round(price * 100) / 100;
}

//= proved clean
// @pre price in [0, 1000]
// @ap return <= 0.0101
export function roundToCentsWithinACent(price: number): number {
  return Math.round(price * 100) / 100;
}

interface Point {
  x: number;
  y: number;
}

//= proved clean
// @rp return <= 3u
export function distance(p: Point, { x, y }: Point): number {
  const dx = p.x - x;
  const dy = p.y - y;
  return Math.sqrt(dx * dx + dy * dy);
}

//= proved clean
// @pre v in [0.001, 1000]
// @rp return <= 3.5u
export function normalize(v: [number, number, number]): [number, number, number] {
  const [x, y, z] = v;
  const length = Math.sqrt(x * x + y * y + z * z);
  return [x / length, y / length, z / length];
}

//= proved clean
export class Vector {
  constructor(public x: number, public y: number) {}

  lengthSquared(): number {
    return this.x * this.x + this.y * this.y;
  }

  /**
   * The Euclidean length.
   * @rp return <= 2u
   */
  length(): number {
    return Math.sqrt(this.lengthSquared());
  }
}

type Degrees = number;
const { sin } = Math;
const RADIANS = Math.PI / 180;
const square = (x: number): number => x * x;

//= proved clean
// @pre angle in [-90, 90]
// @ap return <= 4e-15
export function aliasesAndConstants(angle: Degrees): number {
  return square(sin(angle * RADIANS));
}

//= proved clean
// @pre x > 0
// @rp x <= 4u
// @rp return <= 5u
export function reciprocal(x: number): number {
  return 1 / x;
}

//= proved clean
// @pre a, b in [1, 10]
// @rp return <= 5u
export function meetsThePrecondition(a: number, b: number): number {
  return reciprocal(a * b + 1);
}

//= warns:precondition
// @pre a, b in [1, 10]
export function breaksThePrecondition(a: number, b: number): number {
  return reciprocal(a - b);
}

//= false
// @pre x in [1, 2]
// @rp return <= 1e-12
export function storedInSinglePrecision(x: number): number {
  const buffer = new Float32Array(1);
  buffer[0] = x;
  return buffer[0] * 3;
}

//= false
// @pre x in [1, 2]
// @rp return <= u
export function writeThroughAnAlias(x: number): number {
  const first = { value: x };
  const second = first;
  second.value = x + 1e9 - 1e9;
  return first.value;
}

//= false
// @pre x in [1, 2]
// @rp return <= u
export function writeInAClosure(x: number): number {
  let value = x;
  [1e9].forEach((big) => {
    value = value + big - big;
  });
  return value;
}

//= proved clean
// @pre Number.isInteger(n) && 0 <= n <= 1000
// @rp return <= n * u
export function recursion(x: number, n: number): number {
  return n === 0 ? 1 : x * recursion(x, n - 1);
}
