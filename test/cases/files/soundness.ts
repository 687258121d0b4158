// Corners where a bound is easily false. `sound` holds all that is reported of a case against the oracle.

//= sound warns:overflow
// @model binary32 nearest
// @pre a in [0.001, 1000]
// @pre 0 <= xs.length <= 50
export function overflowOfANarrowFormat(a: number, xs: number[]) {
let s3 = 0;
for (let i2 = 0; i2 < xs.length; i2++) { s3 = s3 * a + 1; }
return s3;
}

//= sound warns:overflow
// @pre xs in [1e37, 2e37]
// @pre xs.length <= 50
export function overflowInFround(xs: number[]) { let s = 0; for (const x of xs) s += x; return Math.fround(s); }

//= sound
// @model binary16
// @pre Number.isInteger(n) && 0 <= n <= 2000
export function overflowOfAnInteger(n: number) { return n < 1000 ? n * 1024 : 0; }

//= sound
// @pre a in [1, 2]
export function missingElementCompared(a: number, xs: number[]) { return xs[5] === undefined ? a * 0.1 : a; }

//= sound
// @pre a in [1, 2]
export function missingElementType(a: number, xs: number[]) { return typeof xs[5] === "number" ? a : a * 0.1; }

//= sound
// @pre a in [1, 2]
export function missingElementCoalesced(a: number, xs: number[]) { const t = xs[5] ?? (a *= 0.1); return a; }

//= sound
// @pre a in [1, 2]
export function missingElementDefaulted(a: number, xs: number[]) { const [t = (a *= 0.1)] = xs; return a; }

//= sound
// @pre a in [0, 1]
// @pre Number.isInteger(n) && 0 <= n <= 1
export function partedChoiceOfNumbers(a: number, n: number, flag: boolean) {
  const r = [a * 0.1 > 0.03 ? 1 : flag ? undefined : 2, 1];
  return r[n] ?? 1.5;
}

//= sound
// @pre a in [1, 2]
export function negatedEpsilon(a: number) { return -Number.EPSILON + 2.220446049250313e-16; }

//= sound
// @pre a in [1, 2]
export function gapAfterPop(a: number) { const r = [a, a]; r.pop(); r[2] = 5; return r[1] * 2; }

//= sound
// @pre a in [1, 2]
// @pre xs.length <= 10
// @pre xs in [1,2]
export function gapInAnInput(a: number, xs: number[]) { xs[2] = a; return xs[0] * 2; }

//= sound
// @pre xs.length == 3
// @pre ys.length == 3
// @pre xs, ys in [1,2]
export function popUnderAnotherName(xs: number[], ys: number[]) { xs.pop(); return ys[2] * 2; }

//= sound
// @pre a in [1e-200, 1]
export function lengthThatUnderflowChanges(a: number) { const r = new Array(Math.sign(a * a)).fill(1); r.push(3); return r[0]; }

//= sound
// @pre a in [1e-200, 1]
export function spreadThatUnderflowChanges(a: number) { const k = Math.sign(a * a); return [...new Array(k).fill(2), 5][0]; }

//= sound
// @pre xs in [1,2]
// @rp xs <= 0.001
export function unwrittenElements(xs: number[]) { for (let i = 1; i < xs.length; i++) xs[i] = 1; return xs; }

//= sound
// @pre a in [0, 1]
export function numberedFieldRead(a: number) { const T: any = { 0: 1, 1: 2, "0.5": 0.1 }; return T[a] ?? 3; }

//= sound
// @pre a in [0, 1]
export function numberedFieldWritten(a: number) { const T: any = { 0: 1 }; T[a] = 0.1; return T[0.5] ?? 1; }

//= sound
// @pre a in [0, 3]
export function invalidLengthCaught(a: number) { try { return new Array(a).length; } catch { return a * 0.1; } }

//= sound
// @pre 2 <= xs.length <= 50
export function elementsAreDifferentObjects(xs: number[]) {
  const rows = Array.from({ length: xs.length + 1 }, () => [1, 1]);
  for (let i = 0; i < xs.length; i++) rows[1][0] = 5;
  rows[1][0] = 7;
  return rows[xs.length][0];
}

//= sound
// @pre a in [1, 2]
export function joinRunsToString(a: number) { let n = 1; [{ toString() { n = 0.1; return ""; } }].join(); return n; }

//= sound
// @pre a in [1, 2]
export function templateRunsToString(a: number) { let n = a; const text = `${[{ toString: () => String((n = 0.1)) }]}`; return n; }

//= sound
// @pre a in [1, 2]
export function errorKeepsItsCause(a: number) { const o = { x: 1 }; const e: any = new Error("", { cause: o }); e.cause.x = 0.1; return o.x; }

//= sound
// @pre a in [0, 1]
export function elementMissingInOneRun(a: number) { return [1, 1, 1][Math.floor((a * 0.1) / 0.01)] === undefined ? 1 : 2; }

//= sound
// @pre a in [0, 1]
export function indexWholeInOneRun(a: number) { return [1, 1, 1, 1][Math.round(a * 3) * 0.1 * 10] === undefined ? 1 : 2; }

//= sound
// @pre a in [0.5, 2]
// @rp a <= 0.2
// @pre rows in [3, 3.5]
// @pre 1 <= rows.length
// @pre rows[i].length == 3
export function termsOfTheBoundCancel(a: number, rows: number[][]) {
  for (let i = 1; i < rows.length; i++) for (let j = 0; j < rows[i].length; j++) rows[i][j] += a;
  let most = 0;
  for (const row of rows) {
    let sum = 0;
    for (const each of row) sum += each;
    most = Math.max(most, sum);
  }
  return most;
}

//= sound
// @pre rows[i].length == 3
// @ap return <= 3.2e-16
export function rowsThatTheSearchDrops(rows: number[][]) {
  return rows.map((row) => row.reduce((s) => s + 0.3, 0)).reduce((s, e) => s * 0.5 + e, 0);
}

//= sound
// @pre xs in [1, 1.000001] && 1 <= xs.length
// @ap xs <= 1e-300
export function roundoffsOfTheBoundCancel(xs: number[]) {
  let sum = 0;
  for (const x of xs) sum += x;
  return sum;
}
