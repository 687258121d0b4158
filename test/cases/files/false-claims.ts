// Claims that are false, or true only under an assumption that is easily left out.

//= false
// @pre Number.isInteger(n) && 0 <= n <= 2000
// @ap return <= 0
export function overflowInALaterInnerLoop(n: number) {
  let r = 1;
  for (let i = 0; i < n; i++) { let q = 1; for (let j = 0; j < i; j++) q *= 2; r = q; }
  return r;
}

//= false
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

//= refuted
// @pre box.length, box.width in [1, 2]
// @ap return <= 0
export function lengthOfABox(box) { return box.length * 3 + Math.floor(box.width); }

//= refuted
// @pre rope.length in [0.5, 2]
// @ap return <= 0
export function lengthThatIsNotWhole(rope) { return rope.length * 3; }

//= refuted
// @rp rope.length <= u
// @pre rope.length in [1, 2]
// @ap return <= 0
export function lengthWithAnError(rope) { return rope.length; }

//= false
// @ap return <= 0
export function keyMissingFromARecord(rates: Record<string, number>) { return rates.eur ?? 0.1; }

//= false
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
