// Objects, classes, calls and code that is not modelled.

class Vec {
  constructor(
    readonly x: number,
    readonly y: number,
  ) {}

  static unit(): Vec {
    return new Vec(1, 1);
  }

  get length(): number {
    return Math.hypot(this.x, this.y);
  }

  plus(other: Vec): Vec {
    return new Vec(this.x + other.x, this.y + other.y);
  }

  times(k: number): Vec {
    return new Vec(this.x * k, this.y * k);
  }
}

//= proved clean
// @pre a, b > 0
// @rp return <= u
export function midpoint(a: Vec, b: Vec): Vec {
  return a.plus(b).times(0.5);
}

//= proved clean assumes:math-accuracy
// @pre v in [1, 2]
// @rp return <= 10u
export function readsAGetter(v: Vec): number {
  return v.plus(Vec.unit()).length;
}

//= proved clean
export class Account {
  balance = 0;

  // @pre this.balance, amount in [0, 1e9]
  // @rp return <= u
  deposit(amount: number): number {
    this.balance += amount;
    return this.balance;
  }
}

//= proved clean assumes:no-alias
// @pre a, b in [1, 2]
// @rp return <= u
export function writesIntoAParameter(out: number[], a: number[], b: number[]): number[] {
  out[0] = a[1] * b[1];
  out[1] = a[0] * b[0];
  return out;
}

//= false
// @pre a in [1, 2]
// @rp return <= u
export function writesIntoSingles(out: Float32Array, a: number[]): Float32Array {
  out[0] = a[0] * 3;
  return out;
}

enum Unit {
  Metre = 1,
  Kilometre = 1000,
}
const TABLE = { small: 0.1, large: 10 } as const;
const COEFFICIENTS = [1, 0.5, 0.25, 0.125];

//= proved clean
// @pre x in [1, 2]
// @rp return <= 3u
export function readsConstants(x: number): number {
  return x * Unit.Kilometre * TABLE.small;
}

//= proved clean
// @pre x in [0, 1]
// @rp return <= 6u
export function polynomialFromATable(x: number): number {
  return COEFFICIENTS.reduceRight((value, c) => value * x + c, 0);
}

//= proved clean
// @pre x in [1, 2] && scale in [1, 3]
// @rp return <= 2u
export function withOptions(x: number, { scale = 2, offset = 0 }: { scale?: number; offset?: 0 } = {}): number {
  return x * scale + Math.abs(offset);
}

//= proved clean
// @pre p in [1, 2]
// @rp return <= u
export function spreadsAnObject(p: { x: number; y: number }): { x: number; y: number } {
  return { ...p, x: p.x / 3 };
}

const compose =
  (f: (x: number) => number, g: (x: number) => number) =>
  (x: number): number =>
    f(g(x));

//= proved clean
// @pre x in [1, 2]
// @rp return <= 1.5u
export function passesFunctions(x: number): number {
  return compose(Math.sqrt, (y) => y * 3)(x);
}

let rate = 0.1;
export function setRate(to: number): void {
  rate = to;
}

//= unproved warns:unsupported
// @pre x in [1, 2]
// @rp return <= 2u
export function readsMutableState(x: number): number {
  return x * rate;
}

declare function touch(value: unknown): void;

//= unproved warns:unsupported
// @pre x in [1, 2]
// @rp return <= u
export function handsAnObjectOver(x: number): number {
  const box = { x };
  touch(box);
  return box.x * 3;
}

//= proved clean
// @pre x in [1, 2]
// @rp return <= u
export function handsANumberOver(x: number): number {
  touch(x);
  console.log("scaling", x);
  return x * 3;
}

//= proved clean
// @pre x in [1, 2]
// @rp return <= 2u
export function runsItsFinalizer(x: number): number {
  let y = x;
  try {
    y *= 3;
  } finally {
    y /= 7;
  }
  return y;
}

//= proved clean
// @pre x in [1, 2]
// @rp return <= u
export const waits = async (x: number): Promise<number> => {
  await touch(0);
  return x * 3;
};

//= proved clean assumes:assume
// @pre x > 0
// @rp return <= 3u
declare function libraryRoot(x: number): number;

// @pre x in [1, 2]
// @rp return <= 4u
export function trustsADeclaration(x: number): number {
  return libraryRoot(x) * 3;
}

//= unproved
// @pre x in [1, 2]
// @rp return <= 4u
export function passesAnErrorToADeclaration(x: number): number {
  return libraryRoot(x / 3);
}

//= proved clean assumes:assume
// @ap return <= 1.1e-3
export function assumesOfAnObject(): number {
  // @assume reading.value in [0, 10]
  // @assume ap reading.value <= 1e-3
  const reading = JSON.parse("{}");
  return reading.value + 1;
}

//= false
// @pre x in [1, 2]
// @rp return <= 0
export function claimsTooMuch(x: number): number {
  return x / 3;
}

// @pre x in [1, 2]
// @rp return <= 0
export function trustsNoUnprovedClaim(x: number): number {
  return claimsTooMuch(x);
}

//= proved clean
// @pre Number.isInteger(n) && 0 <= n <= 1000 && x > 0
// @rp return <= n * u
export function power(x: number, n: number): number {
  return n === 0 ? 1 : x * power(x, n - 1);
}

// @pre x > 0
// @rp return <= 501u
export function callsARecursion(x: number): number {
  return power(x, 500) * 3;
}

//= false
// @pre Number.isInteger(n) && 0 <= n <= 1000 && x > 0
// @rp return <= (n / 4) * u
export function wrongInduction(x: number, n: number): number {
  return n === 0 ? 1 : x * wrongInduction(x, n - 1);
}

//= proved clean
// @pre Number.isInteger(n) && 0 <= n <= 50 && x in [1, 2]
// @rp return <= n * u
export function boundedRecursion(x: number, n: number): number {
  return n === 0 ? 1 : x * boundedRecursion(x, n - 1);
}

//= proved clean
// @pre x in [-2, 2]
// @rp return <= u
export function oddByReflection(x: number): number {
  return x < 0 ? -oddByReflection(-x) : Math.sqrt(x);
}

//= proved clean
// @pre Number.isInteger(from) && 0 <= from <= xs.length && xs > 0
// @rp return <= (xs.length - from) * u
export function sumsTheRest(xs: number[], from: number): number {
  return from === xs.length ? 0 : xs[from] + sumsTheRest(xs, from + 1);
}

//= proved clean
// @pre x in [1, 2]
// @rp return <= u
export function stringsAreNotFloats(x: number, label: string): number {
  const text = label + x;
  return text.length > 3 || true ? x * 3 : 0;
}

class Spaced {
  x = 0;

  constructor() {
    Spaced.prototype.isSpaced = true;
  }

  set(x: number): this {
    this.x = x;
    return this;
  }

  // prettier-ignore
  *[ Symbol.iterator ]() {
    yield this.x;
  }
}
const scratch = new Spaced();

//= proved clean assumes:no-alias
// @pre x in [1, 2]
// @rp return <= u
export function writesScratchFirst(x: number): number {
  return scratch.set(x).x * 3;
}

//= unproved warns:unsupported
// @rp return <= u
export function readsScratchFirst(): number {
  return scratch.x * 3;
}

//= unproved warns:unsupported
// @pre x in [1, 2]
// @rp return <= u
export function leavesScratchToUnknownCode(x: number): number {
  scratch.set(x);
  touch(0);
  return scratch.x * 3;
}

function Pair(re, im) {
  if (!(this instanceof Pair)) return new Pair(re, im);
  this.re = re;
  this.im = im;
}
Pair.prototype = { re: 0, im: 0 };

//= proved clean
// @pre x in [1, 2]
// @rp return <= u
export function usesAnOldStyleClass(x: number): number {
  return new Pair(x, 1).re * 3;
}

//= proved clean assumes:in-bounds
// @pre m in [1, 2]
// @rp return <= u
export function indexesByAnyNumber(m: number[], row: number): number {
  return m[row + 1] * 3;
}

//= proved clean
// @pre items[i].price in [0, 1000] && items[i].count in [0, 100] && Number.isInteger(items[i].count)
// @rp items[i].price <= u
// @rp return <= (items.length + 1) * u
export function totalsAnOrder(items: { name: string; price: number; count: number }[]): number {
  return items.reduce((sum, { price, count }) => sum + price * count, 0);
}

//= proved clean
// @pre a, b in [0, 1] && Number.isInteger(n) && 1 <= n <= 1000
// @ap return <= 1e-12
export function integratesOnAGrid(a: number, b: number, n: number): number {
  const f = (x: number): number => x * x;
  const h = (b - a) / n;
  let sum = (f(a) + f(b)) / 2;
  for (let i = 1; i < n; i++) sum += f(a + i * h);
  return sum * h;
}
