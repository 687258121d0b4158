// Every claim here is false too, but only where a search does not look by chance.

// @pre x in [1, 2]
// @rp return <= 1e-3
export function poleOfTheTangent(x: number) {
  return Math.tan(x * 1.1);
}

// @ap return <= 1e100
export function hugeInputs(a: number, b: number) {
  return a + b;
}

// @pre x in [1e-310, 1e-309]
// @rp return <= u
export function subnormalQuotient(x: number) {
  return x / 3;
}

// @pre x in [1e-40, 1e-35]
// @rp return <= 1e-3
export function absorbedByOne(x: number) {
  return 1 + x - 1;
}

// @pre x in [1e40, 1e50]
// @rp return <= 1e-3
export function rootsOfHugeNumbers(x: number) {
  return Math.sqrt(x + 1) - Math.sqrt(x);
}

// @pre x in [1e-20, 1e-18]
// @rp return <= 1e-3
export function cosineOfATinyAngle(x: number) {
  return 1 - Math.cos(x);
}

// @pre x in [100, 200]
// @rp return <= 1e-3
export function saturatedSigmoid(x: number) {
  return 1 - 1 / (1 + Math.exp(-x));
}

// @pre m in [-1, 1] && m.length == 16
// @rp return <= 1e-3
export function sixteenInputs(m: number[]) {
  return (
    (m[0] * m[5] - m[1] * m[4]) * (m[10] * m[15] - m[11] * m[14]) -
    (m[0] * m[6] - m[2] * m[4]) * (m[9] * m[15] - m[11] * m[13]) +
    (m[0] * m[7] - m[3] * m[4]) * (m[9] * m[14] - m[10] * m[13])
  );
}

// @pre v in [-1, 1]
// @pre v.x * v.x + v.y * v.y + v.z * v.z <= 1e-4 && v.x > 0
// @rp return <= u
export function smallPartOfTheBox(v: { x: number; y: number; z: number }) {
  return v.x * v.x + v.y * v.y + v.z * v.z;
}

// @pre Math.abs(a - b) <= 1e-9 && a, b in [1, 2] && a != b
// @rp return <= 1e-9
export function thinPrecondition(a: number, b: number) {
  return Math.log(a) - Math.log(b);
}

// @pre a in [1, 2]
// @ap return <= 1e-14
export function iterationStopsEarly(a: number) {
  let x = a;
  while (Math.abs(x * x - a) > 1e-6) x = (x + a / x) / 2;
  return x;
}

// @pre v in [1,2] && v.length == 3
// @ap v[1] <= 1e-6
// @ap return <= 1e-7
export function errorInOneElement(v: number[]) {
  let s = 0;
  for (const x of v) s += x;
  return s;
}

// @pre x in [1, 2]
// @rp return <= 0.5u
export function withLogging(x: number) {
  console.log(`x ${x}`);
  console.assert(x > 0);
  return x / 3;
}

// @pre x in [1, 2]
// @rp return <= 0.5u
export function whenNull(x: number, y: number | null) {
  return y === null ? x / 3 : x;
}

const RATES = { eur: 1.1, gbp: 1.3 };

// @pre x in [1, 2]
// @rp return <= 0.5u
export function chosenByAKey(x: number, c: "eur" | "gbp") {
  return x * RATES[c];
}

// @pre xs in [0, 1]
// @rp return <= 1e-13
export function veryLongSum(xs: number[]) {
  let sum = 0;
  for (const x of xs) sum += x;
  return sum;
}

// @pre step in [1e-6, 0.1]
// @ap return <= 1e-13
export function verySmallStep(step: number) {
  let t = 0;
  for (let i = 0; i < Math.floor(1 / step); i++) t += step;
  return t - Math.floor(1 / step) * step;
}

// @ap return <= 1e-10
export function constantLongLoop() {
  let sum = 0;
  for (let i = 0; i < 50_000; i++) sum += 0.1;
  return sum;
}
