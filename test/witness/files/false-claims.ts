// Every claim here is false, and must be refuted.

// @pre x in [1e-9, 1]
// @rp return <= 1e-9
export function oneMinusCosine(x: number) {
  return (1 - Math.cos(x)) / (x * x);
}

// @pre x in [3, 4]
// @rp return <= 1e-6
export function sineNearItsZero(x: number) {
  return Math.sin(x * 1.1 - 0.5);
}

// @pre x in [0, 3]
// @rp return <= 1e-3
export function expandedCube(x: number) {
  return x * x * x - 3 * x * x + 3 * x - 1;
}

// @pre a, b, c, d in [1, 2]
// @rp return <= 2.5u
export function threeRoundingsNearTheirWorst(a: number, b: number, c: number, d: number) {
  return a * b * c * d;
}

// @pre x in [1, 2]
// @rp return <= 0.99u
export function oneRoundingAtItsWorst(x: number) {
  return x * x;
}

// @pre a, b, c in [1, 100]
// @pre a + b > c && b + c > a && a + c > b
// @rp return <= 1e-8
export function thinTriangle(a: number, b: number, c: number) {
  const s = (a + b + c) / 2;
  return Math.sqrt(s * (s - a) * (s - b) * (s - c));
}

// @pre a, b in [0, 1] && a + b == 1
// @ap return <= 0
export function weightsThatSumToOne(a: number, b: number) {
  return a / 3 + b / 7;
}

// @pre x in [0, 1000]
// @ap return <= 1e-9
export function narrowBranch(x: number) {
  if (x > 123.456 && x < 123.457) return x + 1e12 - 1e12;
  return x;
}

// @pre degrees in [-720, 720]
// @ap return <= 1e-6
export function wrapAngle(degrees: number) {
  return ((degrees % 360) + 360) % 360;
}

// @pre x in [0, 1]
// @ap return <= 0.5
export function toByte(x: number) {
  return (x * 255) | 0;
}

// @pre Number.isInteger(seed) && seed in [0, 2147483647]
// @ap return <= 0
export function congruentialGenerator(seed: number) {
  return (seed * 1103515245 + 12345) % 2147483648;
}

// @pre Number.isInteger(mode) && mode in [0, 50] && x in [1, 2]
// @rp return <= u
export function oneCaseOfASwitch(mode: number, x: number) {
  switch (mode) {
    case 37:
      return Math.fround(x);
    default:
      return x * 3;
  }
}

// @pre x in [1, 2]
// @rp return <= u
export function chosenByAFlag(x: number, fast: boolean, label: string) {
  if (x > 5) throw new Error(label);
  return fast ? Math.fround(x) : x;
}

// @pre x in [1, 2]
// @rp return <= u
export function chosenByAName(x: number, precision: "single" | "double") {
  return precision === "single" ? Math.fround(x) : x;
}

// @pre x in [1, 2]
// @rp return <= u
export function withAnOptionalParameter(x: number, scale?: number) {
  return scale === undefined ? x * 0.1 * 7 : x;
}

// @pre x in [1, 2]
// @rp return <= u
export function withOptions(x: number, { offset = 1e9 }: { offset?: number } = {}) {
  return x + offset - offset;
}

// @pre Number.isInteger(n) && n in [1, 100000]
// @rp return <= 20u
export function manyTenths(n: number) {
  let sum = 0;
  for (let i = 0; i < n; i++) sum += 0.1;
  return sum;
}

// @pre xs in [0, 1] && xs.length <= 100000
// @rp return <= 100u
export function longSum(xs: number[]) {
  let sum = 0;
  for (const x of xs) sum += x;
  return sum;
}

// @pre xs in [0, 1] && xs.length >= 5000
// @rp return <= 2u
export function neverShort(xs: number[]) {
  return xs.reduce((a, b) => a + b, 0);
}

// @pre xs > 0
// @rp return <= xs.length * u / 4
export function tooSmallASlope(xs: number[]) {
  return xs.reduce((product, x) => product * x, 1);
}

// @pre x in [-30, 0]
// @rp return <= 1e-6
export function taylorSeries(x: number) {
  let term = 1;
  let sum = 1;
  for (let k = 1; k < 100; k++) {
    term *= x / k;
    sum += term;
  }
  return sum;
}

// @pre x in [0.1, 0.9]
// @ap return <= 1e-3
export function logisticMap(x: number) {
  let steps = 0;
  do x = 4 * x * (1 - x);
  while (++steps < 60);
  return x;
}

// @pre xs[i] < xs[i + 1] && xs in [0, 100] && xs.length >= 6
// @ap return <= 0
export function risingSamples(xs: number[]) {
  return xs.slice(1).map((x, i) => (x + xs[i]) / 2);
}

// @pre rows in [1, 2] && v in [1, 2]
// @pre rows.length == 3 && rows[i].length == 3 && v.length == 3
// @rp return <= u
export function matrixTimesVector(rows: number[][], v: number[]) {
  return rows.map((row) => row.reduce((sum, x, j) => sum + x * v[j], 0));
}

// @pre Number.isInteger(n) && n in [3, 50] && a.length == n * n && a in [1, 2]
// @rp return <= u
export function trace(a: Float64Array, n: number) {
  let sum = 0;
  for (let i = 0; i < n; i++) sum += a[i * n + i];
  return sum;
}

// @pre values in [1, 2]
// @rp return <= u
export function restParameter(...values: number[]) {
  return values.reduce((a, b) => a * b, 1);
}

// @pre xs in [1, 2] && xs.length >= 1
// @rp return <= 1e-10
export function singlePrecisionArray(xs: Float32Array) {
  return xs.map((x) => x / 3);
}

// @pre a, b in [-10, 10]
// @rp return[2] <= 100u
export function cross(a: [number, number, number], b: [number, number, number]) {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

interface Point {
  x: number;
  y: number;
}

// @pre corners in [1e6, 1000010] && corners.length >= 3
// @ap return <= 1e-6
export function shoelace(corners: Point[]) {
  let twice = 0;
  for (let i = 0; i < corners.length; i++) {
    const next = corners[(i + 1) % corners.length];
    twice += corners[i].x * next.y - next.x * corners[i].y;
  }
  return twice / 2;
}

// @pre x, y in [1, 2]
// @rp return.y <= u
export function destructured({ x, y }: Point) {
  return { x, y: y / Math.sqrt(x * x + y * y) };
}

// @pre box.max.x > box.min.x && box in [0, 10]
// @rp return <= u
export function nestedObjects(box: { name: string; min: Point; max: Point }) {
  return (box.max.x - box.min.x) * (box.max.y - box.min.y);
}

export class Complex {
  constructor(
    readonly re: number,
    readonly im: number,
  ) {}

  // @pre this, other in [1, 2]
  // @rp return.re <= 1e-8
  times(other: Complex) {
    return new Complex(this.re * other.re - this.im * other.im, this.re * other.im + this.im * other.re);
  }

  // @pre this in [1, 2]
  // @rp return <= u
  get modulus() {
    return Math.sqrt(this.re * this.re + this.im * this.im);
  }

  // @pre r in [1, 2] && turns in [0, 1]
  // @rp return.im <= 1e-6
  static polar(r: number, turns: number) {
    return new Complex(r * Math.cos(2 * Math.PI * turns), r * Math.sin(2 * Math.PI * turns));
  }
}

export class Tally {
  private total = 0;
  private count = 0;

  // @pre this.total, x in [1, 100] && this.count in [1, 100]
  // @rp return <= u
  add(x: number) {
    this.total += x;
    return this.total / ++this.count;
  }
}

const lerp = (a: number, b: number, t: number) => a + (b - a) * t;

// @pre a, b in [1e-6, 1e6]
// @rp return <= 1e-9
export const endOfALerp = (a: number, b: number) => lerp(a, b, 1);

// @pre x in [1, 2] && Number.isInteger(n) && n in [0, 100]
// @rp return <= 3u
export function power(x: number, n: number): number {
  return n === 0 ? 1 : x * power(x, n - 1);
}

// @pre x in [1, 2]
// @rp return <= 1e-10
export function slope(x: number) {
  const derivative = (g: (t: number) => number) => (t: number) => (g(t + 1e-9) - g(t)) / 1e-9;
  return derivative(Math.sqrt)(x);
}

// @pre a, b in [1, 2]
// @ap a, b <= 1e-6
// @ap return <= 3.9e-6
export function inputErrorsAtACorner(a: number, b: number) {
  return a * b;
}

// @pre xs in [1, 2] && 1 <= xs.length <= 10
// @ap xs <= 1e-9
// @ap return <= 9.5e-9
export function inputErrorsAddUp(xs: number[]) {
  return xs.reduce((a, b) => a + b);
}

// @pre p in [1, 2]
// @rp p.x <= 1e-9
// @rp return <= 1e-10
export function errorInOneField(p: Point) {
  return p.x + p.y;
}

// @pre paid, due in [0, 100]
// @rp paid, due <= u
// @rp return <= 4u
export function change(paid: number, due: number) {
  return paid > due + 0.5 ? paid - due : 0;
}

// @model binary16
// @pre xs in [1, 2] && xs.length <= 100
// @rp return <= 2u
export function halfPrecisionSum(xs: number[]) {
  return xs.reduce((a, b) => a + b, 0);
}

// @model bfloat16 up
// @pre x in [1, 2]
// @ap return <= 0.001
export function roundedUp(x: number) {
  return x / 3;
}

// @model binary16
// @pre x in [1, 1000]
// @rp return <= 2u
export function halfPrecisionOverflows(x: number) {
  return x * x;
}

// @pre x in [1, 2]
export function claimOnAStatement(x: number) {
  const tenth = x * 0.1 * 3; // @rp 0.5u
  return tenth > 0;
}

// @pre xs in [1, 2]
export function falseInvariant(xs: number[]) {
  let product = 1;
  // @rp product <= 2u
  for (let i = 0; i < xs.length; i++) product *= xs[i];
  return product;
}

// @pre v in [1, 2]
export function claimOnAStore(out: number[], v: number[]) {
  // @rp out[0] <= u
  out[0] = (v[0] * v[1]) / v[2];
}

// @pre xs in [1, 2]
export function claimInACallback(xs: number[]) {
  return xs.map((x) => {
    const cube = x * x * x; // @rp u
    return cube;
  });
}

// @pre x in [-10, 10]
// @rp return <= u
export function underAnAssumption(x: number) {
  // @assume x > 9
  return x * x * x;
}

// @pre x in [1, 2]
// @rp return <= u
export async function deferred(x: number) {
  return x * x * x;
}

// @pre rate in [1e-9, 0.5]
// @rp return <= 8u
export function growth(rate: number) {
  return Math.exp(rate) - 1;
}

// @ap 0
export const TOP_LEVEL = 0.1 + 0.2;
