// Guards, joins and steps.

//= proved clean
// @pre x in [-100, 100]
// @ap return <= 1e-14
export function huber(x: number): number {
  const e = x * 0.3;
  return Math.abs(e) <= 1 ? 0.5 * e * e : Math.abs(e) - 0.5;
}

//= proved clean
// @pre x in [0, 200000]
// @rp x <= u
// @ap return <= 3e-11
export function taxBrackets(x: number): number {
  if (x <= 10000) return 0;
  if (x <= 40000) return (x - 10000) * 0.2;
  return 6000 + (x - 40000) * 0.4;
}

//= false warns:unstable
// @pre x in [0, 200000]
// @rp x <= u
// @ap return <= 1e-6
export function bracketsThatDoNotMeet(x: number): number {
  if (x <= 10000) return 0;
  if (x <= 40000) return (x - 10000) * 0.2;
  return 6001 + (x - 40000) * 0.4;
}

//= proved clean
// @pre x in [-5, 5]
// @ap x <= 1e-9
// @ap return <= 1.01e-9
export function absoluteByHand(x: number): number {
  return x < 0 ? -x : x;
}

//= proved clean
// @pre x in [-2, 3]
// @ap x <= 1e-12
// @ap return <= 2e-12
export function smoothstep(x: number): number {
  const t = Math.min(Math.max(x, 0), 1);
  return t * t * (3 - 2 * t);
}

//= proved clean
// @pre x in [-2, 3]
// @ap x <= 1e-12
// @ap return <= 5e-12
export function smoothstepByBranches(x: number): number {
  if (x <= 0) return 0;
  if (x >= 1) return 1;
  return x * x * (3 - 2 * x);
}

//= proved clean
// @pre a, b in [1, 10]
// @rp return <= 2u
export function guardOnADifference(a: number, b: number): number {
  if (a === b) return 0;
  return 1 / (a - b);
}

//= proved clean
// @rp return <= u
export function guardWithAnd(a: number, b: number): number {
  return b !== 0 && a > 0 ? a / b : 0;
}

//= proved clean
// @pre x in [0, 10]
// @rp return <= u
export function orAsDefault(x: number, by?: number): number {
  return x / (by || 1);
}

//= unproved warns:nonzero
// @pre x in [0, 10]
// @rp return <= u
export function nullishKeepsZero(x: number, by?: number): number {
  return x / (by ?? 1);
}

//= proved clean
// @pre x in [1, 1000]
// @rp return <= 2u
export function bySwitch(x: number, unit: "m" | "ft" | "mi"): number {
  switch (unit) {
    case "m":
      return x;
    case "ft":
      return x * 0.3048;
    default:
      return x * 1609.344;
  }
}

//= safe
// @pre a, b, c in [-100, 100]
export function rootsAreGuarded(a: number, b: number, c: number): number {
  const d = b * b - 4 * a * c;
  if (d < 0 || Math.abs(a) < 1e-9) return 0;
  return (-b + Math.sqrt(d)) / (2 * a);
}

//= proved clean
// @rp return <= 3u
export function unitVector(x: number, y: number): [number, number] {
  const length = Math.sqrt(x * x + y * y);
  if (length === 0) return [0, 0];
  return [x / length, y / length];
}

//= proved clean
// @pre m in [1, 10] && v in [-10, 10]
// @rp return <= 2u
export function rootOfEnergy(m: number, v: number): number {
  return Math.sqrt(0.5 * m * v * v);
}

//= proved clean
// @pre Number.isInteger(cents) && 0 <= cents <= 1e12
// @ap return <= 0
export function wholeDollars(cents: number): number {
  return Math.floor(cents / 100);
}

//= proved clean
// @pre x in [0, 1000]
// @ap return <= 1
export function truncatesByOr(x: number): number {
  return (x * 1.1) | 0;
}

//= false warns:unstable
// @pre x in [0, 1]
// @ap return <= 1e-9
export function roundedIndex(x: number): number {
  const table = [1, 2, 4, 8];
  return table[Math.floor(x * 3)];
}

//= unproved
// @pre x in [0, 1]
// @ap return <= 1
export function oneRunThrows(x: number): number {
  if (x * 3 < 1) throw new RangeError("too small");
  return x;
}

//= proved clean
// @ap return <= 0
export function binarySearch(sorted: number[], sought: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sought <= sorted[middle]) high = middle;
    else low = -~middle;
  }
  return low;
}

//= warns:unstable
// @pre xs in [0, 1] && 1 <= xs.length <= 100 && p in [0, 1]
export function interpolatedQuantile(xs: number[], p: number): number {
  const at = (xs.length - 1) * p;
  const below = Math.floor(at);
  return xs[below] + (at - below) * (xs[Math.ceil(at)] - xs[below]);
}

//= proved clean
// @pre h in [-720, 720]
// @ap return <= 1e-13
export function wrapsAnAngle(h: number): number {
  const turned = h % 360;
  return turned < 0 ? turned + 360 : turned;
}

//= proved clean
// @pre x in [-1, 1]
// @ap return <= 1e-15
export function throwsOnAnExactTestOnly(x: number): number {
  if (x < 0) throw new RangeError("negative");
  if (x * 3 > 1) return 1;
  return x * 3;
}

//= unproved
// @pre xs in [0, 1] && xs.length <= 10
// @ap return <= 100
export function throwsInAPassThatOneRunMakes(xs: number[]): number {
  let sum = 0;
  for (const x of xs) {
    if (x === 0) throw new RangeError("zero");
    sum += x;
    if (sum > 0.3) break;
  }
  return sum;
}

//= proved clean
// @pre x in [-1, 1]
// @ap x <= 1e-12
// @ap return <= 1e-10
export function keepsItsSignOutsideAGap(x: number): number {
  const size = Math.abs(x);
  return size > 0.01 ? Math.sign(x) * Math.sqrt(size) : x * 10;
}

//= proved quiet:unstable sound
// @pre x in [-1, 1] && y in [0.5, 2]
// @ap return <= 1e-12
export function realPartOfARoot(x: number, y: number): number {
  const a = x * 0.3 + 0.1;
  const half = Math.sqrt(0.5 * (Math.sqrt(a * a + y * y) + Math.abs(a)));
  return a >= 0 ? half : y / (2 * half);
}

//= proved quiet:unstable sound
// @pre x in [-1, 1] && y in [0.5, 2]
// @ap return <= 1e-12
export function rootOfTheLargerSide(x: number, y: number): number {
  const a = x * 0.3 + 0.1;
  let [p, q] = [Math.abs(a), y];
  if (p < q) [p, q] = [q, p];
  const half = Math.sqrt(0.5 * (Math.sqrt(p * p + q * q * 4) + Math.abs(a)));
  return a >= 0 ? half : y / (2 * half);
}

//= false warns:unstable sound
// @pre x in [-1, 1] && y in [0.5, 2]
// @ap return <= 1e-6
export function rootsThatDoNotMeet(x: number, y: number): number {
  const a = x * 0.3 - 0.03;
  const half = Math.sqrt(0.5 * (Math.sqrt(a * a + y * y * 1.001) + Math.abs(a)));
  return a > 0 ? half : y / (2 * half);
}

//= false warns:unstable sound
// @pre x in [-1, 1] && y in [0.5, 2]
// @ap return <= 1e-6
export function rootsOfOppositeSign(x: number, y: number): number {
  const a = x * 0.3 - 0.03;
  const half = Math.sqrt(0.5 * (Math.sqrt(a * a + y * y) + Math.abs(a)));
  return a > 0 ? half : -y / (2 * half);
}

//= false warns:unstable sound
// @pre x in [-1, 1] && y in [0.5, 2]
// @ap return <= 1e-6
export function rootOfTheSmallerSide(x: number, y: number): number {
  const a = x * 0.3 - 0.03;
  let [p, q] = [Math.abs(a), y];
  if (p > q) [p, q] = [q, p];
  const half = Math.sqrt(0.5 * (Math.sqrt(p * p + q * q * 4) + Math.abs(a)));
  return a > 0 ? half : y / (2 * half);
}

//= proved quiet:unstable sound
// @pre x, y in [0.5, 2]
// @ap return <= 1e-12
export function logOfALengthWithAShortcut(x: number, y: number): number {
  const a = x * 0.3 - 0.27;
  const b = y * (1 - x) + (1 + x) * y;
  return a === 0 ? Math.log(b) : Math.log(a * a + b * b) * 0.5;
}

//= unproved warns:unstable sound
// @pre x, y in [0.5, 2]
// @ap return <= 1e-6
export function logOfALengthWithAWrongShortcut(x: number, y: number): number {
  const a = x * 0.3 - 0.27;
  const b = y * (1 - x) + (1 + x) * y;
  return a === 0 ? Math.log(y) : Math.log(a * a + b * b) * 0.5;
}

//= proved
// The forward bound across the test is 2.18e-14 on every box. Only one of a few ulps shows that the arms lie closer.
// @pre a in [0.1, 2]
// @rp return <= 14.3u
// @ap return <= 1.43e-14
export function oddsThatMeetALine(a: number): number {
  return 1 - a > 0.1 ? a / (1 - a) : 10 * a;
}

//= false sound
// @pre a in [0.1, 2]
// @ap return <= 1.43e-14
export function oddsThatNearlyMeetALine(a: number): number {
  return a / 3 < 0.3 ? a / (1 - a) : 10.0000000000001 * a;
}
