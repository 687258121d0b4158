// Claims that are false, or true only under an assumption that is easily left out.

//= unproved
// @pre Number.isInteger(n) && 0 <= n <= 2000
// @ap return <= 0
export function overflowInALaterInnerLoop(n: number) {
  let r = 1;
  for (let i = 0; i < n; i++) { let q = 1; for (let j = 0; j < i; j++) q *= 2; r = q; }
  return r;
}

//= unproved
// @pre y in [0, 10]
// @ap return <= 0
export function oneRunNeverEnds(y: number) { if (y * 0.1 > 0.3) { while (true) {} } return 1; }

//= false warns:nonzero
// @pre xs in [0, 1]
// @pre xs[i] < xs[i + 1]
// @pre xs.length == 3
// @rp return <= 3u
export function lastOfASortedArray(xs: number[]) { return 1 / (1 - xs[2]); }

//= refuted
// @pre xs in [0, 1]
// @pre xs[i] < xs[i + 1]
// @ap return <= 0
export function sortedArrayReachesItsLimit(xs: number[]) { let r = 0; for (const x of xs) if (x === 1) r = 0.1; return r; }

//= false
// @pre xs in [1, 2]
// @pre ws[i] > xs[i]
// @ap return <= 0
export function longerThanItsPartner(xs: number[], ws: number[]) { let r = 1; for (const w of ws) if (w < 1) r = 0.1; return r; }

//= proved assumes:in-bounds
// @pre xs in [0, 1]
// @pre xs[i + 1] - xs[i] >= 0.01
// @rp return <= 2u
export function neighbourReadLater(xs: number[], k: number) { const a = xs[k], b = xs[k + 1]; return 1 / (b - a); }

//= unproved
// @pre box.length, box.width in [1, 2]
// @ap return <= 0
export function lengthOfABox(box) { return box.length * 3 + Math.floor(box.width); }

//= unproved
// @pre rope.length in [0.5, 2]
// @ap return <= 0
export function lengthThatIsNotWhole(rope) { return rope.length * 3; }

//= unproved
// @rp rope.length <= u
// @pre rope.length in [1, 2]
// @ap return <= 0
export function lengthWithAnError(rope) { return rope.length; }

//= unproved
// @ap return <= 0
export function keyMissingFromARecord(rates: Record<string, number>) { return rates.eur ?? 0.1; }

//= unproved
// @ap return <= 0
export function keyMissingFromAnIndex({ eur = 0.1 }: { [name: string]: number }) { return eur; }

//= proved assumes:assume
// @ap return <= 0
export function branchAssumedAway(x: number) {
  if (x < 0) {
    // @assume x > 0
    return 0.1;
  }
  return 1;
}

//= proved assumes:assume
// @pre a, b in [0, 1000]
// @ap return <= 6e-14
export function assumedAfterTheSum(a: number, b: number) {
  const s = a + b;
  // @assume a <= 1
  return s - b;
}

//= proved assumes:assume
// @pre Number.isInteger(n) && Number.isInteger(m)
// @pre n, m in [0, 100]
// @rp return <= u
export function factAssumedInABranch(n: number, m: number, flag: boolean) {
  if (flag) {
    // @assume 2 * n <= m + n
    return 1 / (m + 1 - n);
  }
  return 1;
}

//= proved assumes:assume
// @pre Number.isInteger(n)
// @pre x in [1, 2]
// @assume n >= 5
// @rp return <= n * u
export function boundRestsOnAnAssumption(n: number, x: number) { return x * x * x; }

//= unproved
// @pre y in [0, 10]
// @ap return.x <= 0
export function objectInOneRun(y: number) { return y * 0.1 > 0.3 ? { x: 1 } : null; }

//= unproved
// @pre y in [0, 10]
// @ap return[0] <= 0
export function rootsInOneRun(y: number) { if (y * 0.1 > 0.3) return undefined; return [1, 2]; }

//= proved
// @pre y in [0, 10]
// @ap return.x <= 0
export function objectInBothRuns(y: number) { return y > 3 ? { x: 1 } : null; }

//= unproved
// @pre y in [0, 10]
// @ap return <= 0
export function poppedInOneRun(y: number, out: number[]) { if (y * 0.1 > 0.3) out.pop(); return out; }

//= unproved warns:annotation
// @rp others <= u
// @ap return <= 0
export function errorOfARest([first, ...others]: number[]) { return others[0]; }

//= unproved warns:annotation
export class ErrorOfAGetter {
  w = 1;
  get negated() { return -this.w; }
  // @rp this.negated <= u
  // @ap return <= 0
  read() { return this.negated; }
}

//= unproved
// @rp m <= 10u
// @rp m[i][i] <= u
// @rp return <= u
export function errorOfTheDiagonal(m: number[][]) { return m[0][1]; }

//= false
// @pre xs in [0, 1]
// @ap return <= 0
export function objectsSortedByARoundedKey(xs: { v: number }[]) { return xs.sort((a, b) => a.v * 0.1 - b.v * 0.1); }

//= false
// @rp from <= u
// @rp return <= 0
export function objectsCopiedIn(out: { v: number }[], from: { v: number }[]) {
  for (let i = 0; i < from.length; i++) out[i] = from[i];
  return out;
}

//= false
// @rp a <= u
// @rp return <= 0
export function eitherInputWrapped(a: { v: number }, b: { v: number }, flag: boolean) { return flag ? { p: a } : { p: b }; }

//= sound
// @pre m in [1, 2]
// @pre m.length == 2 && m[i].length == 2
export function anotherRowReturned(m: number[][]) { m[1][0] = 5; return m[0]; }

//= sound
// @pre a, b in [1, 2]
export function anotherInputReturned(a: { x: number }, b: { x: number }, flag: boolean) { a.x = 5; return flag ? a : b; }

//= sound
// @pre rows in [1, 2]
// @pre rows.length >= 1 && rows[i].length == 1
export function rowPushedAfterOthers(rows: number[][]) { rows.push([9]); return rows; }

//= unproved
// @ap return <= 0
export function untypedObjectFilledOutOfSight(out) { Object.assign(out, { x: 0.1 }); return out; }

//= unproved
// @rp rates <= u
// @rp return <= 0
export function recordSpread(rates: Record<string, number>) { const copy = { ...rates }; return copy.eur ?? 0; }

//= proved assumes:no-alias
// @ap return <= 0
export function objectStoredInAnInput(list: { x: number }[], run: () => void) {
  const own = { x: 1 };
  list.push(own);
  run();
  return own.x;
}

//= unproved
// @ap return <= 0
export function callbackStoredInAnInput(o: { done: () => void }, run: () => void) {
  let r = 1;
  o.done = () => { r = 0.1; };
  run();
  return r;
}

//= unproved
// @ap return <= 0
export function untypedKeyNamesAField(o, key) { o.a = 0.1; return o[key]; }

class Samples {
  values: number[] = [];
  get first() { return this.values[0]; }
}

//= unproved
// @rp samples.first <= 100u
// @rp return <= u
export function errorGivenThroughGetter(samples: Samples, k: number) { return samples.values[k]; }

//= true
// @rp xs[0] <= 100u
// @pre k >= 1
// @rp return <= u
export function errorOfAnotherElement(xs: number[], k: number) { return xs[k]; }

//= refuted
// @ap return <= 1e-14
export function narrowsAnExactMinimum(x: number, y: number) {
  return Math.fround(Math.min(x, y));
}

//= refuted
// @ap return <= u * Math.abs(x) + u
export function narrowsAnExactSize(x: number) {
  return Math.fround(Math.abs(x)) + 1;
}

//= refuted
// @pre x in [0, 1e9]
// @ap return <= 0
export function storesAnExactWholeNumber(x: number) {
  return Float32Array.of(Math.floor(x))[0];
}

//= refuted
// @pre Number.isInteger(x) && x in [0, 9007199254740992]
// @ap return <= 0
export function aRemainderJustBelowALargeDivisor(x: number): number {
  return Math.max((x + 1) % 9007199254740994, 9007199254740992);
}

//= false
// @pre -0.9 <= x <= 0.9
// @ap return <= 1e-9
export function zeroThatLosesItsSign(x: number) { return Math.atan2(x | 0, -1) - Math.atan2(Math.trunc(x), -1); }
