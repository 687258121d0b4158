// What published libraries do. Beside each true claim is a false one that the same rule must not prove.

type Numbers = number[] | Float32Array | Float64Array;

function isList(value: unknown): boolean {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && !(value instanceof DataView));
}

//= proved
// A helper tells a number from any kind of array.
// @pre factor in [1, 2]
// @rp return <= 2u
export function guardInHelper(value: number | Numbers, factor: number) {
  return isList(value) ? factor / 3 : (value as number) / factor;
}

//= unproved
// A typed array fails `Array.isArray`, and its string is NaN.
// @pre factor in [1, 2]
// @rp return <= 2u
export function guardMissesTypedArrays(value: number | Numbers, factor: number) {
  return Array.isArray(value) ? factor / 3 : (value as number) / factor;
}

//= proved
// @pre x in [1, 2]
// @rp return <= u
export function arrayLikeIsNoNumber(by: number | ArrayLike<number>, x: number) {
  return typeof by === "number" ? x * by : x * by.length;
}

//= unproved
// @pre x in [1, 2]
// @ap return <= 1e-9
export function arrayLikeMayBeString(by: ArrayLike<unknown>, x: number) {
  return typeof by === "string" ? x + 1e15 - 1e15 : x;
}

//= proved sound
// The default is rounded and what is passed is not, but each is safe to compare with.
// @pre x in [0.5, 2]
// @ap return <= 0
export function testAgainstDefault(x: number, tolerance = 1e-6) {
  return x > tolerance ? 1 : 0;
}

//= false sound
// @pre x in [0.05, 2]
// @ap return <= 0.5
export function testAgainstNearDefault(x: number, tolerance = 0.1) {
  return x > tolerance ? 1 : 0;
}

//= false sound
// @pre x in [0.5, 2]
// @ap return <= 0.5
export function testUnstableOnOneArm(x: number, scaled: boolean) {
  const y = scaled ? (x / 3) * 3 + 0.1 - 0.1 : x + 5;
  return y > x ? 1 : 0;
}

//= proved sound
// An empty array has no mean, and needs none.
// @pre values in [1, 2]
// @pre values.length <= 100
// @ap return <= 1e-12
export function deviations(values: number[]) {
  let sum = 0;
  for (const value of values) sum += value;
  const mean = sum / values.length;
  const out = [];
  for (let i = 0; i < values.length; i++) out.push(values[i] - mean);
  return out;
}

//= false sound
// @pre values in [1, 2]
// @pre values.length <= 100
// @ap return <= 1e-12
export function meanUsedOnceTooOften(values: number[]) {
  let sum = 0;
  for (const value of values) sum += value;
  const mean = sum / values.length;
  let last = 0;
  for (let i = 0; i <= values.length; i++) last = mean - 1;
  return last;
}

//= proved sound
// @pre x in [0, 2]
// @rp return <= 2u
export function quotientUsedAfterGuard(x: number) {
  const inverse = 1 / x;
  return x > 0.5 ? inverse * 3 : 0;
}

//= false sound
// @pre x in [0, 2]
// @rp return <= 2u
export function quotientUsedAfterWrongGuard(x: number) {
  const inverse = 1 / x;
  return x < 0.5 ? inverse * 3 : 0;
}

//= proved sound
// @pre values in [1, 2]
// @pre values.length > 0
// @rp return <= 2u
// @ap return <= 1e-16
export function smallestOfRounded(values: number[]) {
  return values.map((value) => value / 3).sort((a, b) => a - b)[0];
}

//= false sound
// The order is by something other than the values.
// @pre values in [1, 2]
// @pre values.length > 0
// @ap return <= 1e-9
export function nearestOfRounded(values: number[]) {
  return values.map((value) => value / 3).sort((a, b) => Math.abs(a - 0.5) - Math.abs(b - 0.5))[0];
}

//= unproved sound
// With no function, a plain array is sorted as text.
// @pre values in [1, 1000]
// @pre values.length > 0
// @ap return <= 1e-9
export function sortedAsText(values: number[]) {
  return values.map((value) => value * 0.1).sort()[0];
}

//= proved sound
// @pre x, b in [0.5, 2]
// @ap return <= 1e-14
export function logarithmsThatMeet(x: number, b: number) {
  const a = x * x - 2;
  return a === 0 ? Math.log(Math.abs(b)) : Math.log(a * a + b * b) * 0.5;
}

//= false sound
// @pre x, b in [0.5, 2]
// @ap return <= 1e-9
export function logarithmsThatDoNotMeet(x: number, b: number) {
  const a = x * 0.1 - 0.15;
  return a === 0 ? Math.log(Math.abs(b)) : Math.log(a * a + b * b) * 0.25;
}

//= proved sound
// @pre x, b in [0.5, 2]
// @ap return <= 1e-14
export function rootMeetsAbsoluteValue(x: number, b: number) {
  const a = x * x - 2;
  return a === 0 ? Math.abs(b) : Math.sqrt(a * a + b * b);
}

//= false sound
// The squares are equal, and the signs are not.
// @pre x, b in [0.5, 2]
// @ap return <= 1e-9
export function rootMeetsNegatedValue(x: number, b: number) {
  const a = x * 0.1 - 0.15;
  return a === 0 ? -b : Math.sqrt(a * a + b * b);
}

//= proved sound
// An odd function that keeps the sign in a flag.
// @pre t in [0.5, 2]
// @ap return <= 1e-14
export function signInFlag(t: number) {
  let x = Math.log(t) - 0.25;
  let isNegative = false;
  if (x < 0) {
    x = -x;
    isNegative = true;
  }
  const tail = Math.exp(-x);
  return isNegative ? tail - 1 : 1 - tail;
}

//= false sound
// @pre t in [0.5, 2]
// @ap return <= 1e-9
export function signInFlagWithJump(t: number) {
  let x = t * 0.1 - 0.15;
  let isNegative = false;
  if (x < 0) {
    x = -x;
    isNegative = true;
  }
  const tail = Math.exp(-x);
  return isNegative ? tail - 2 : 2 - tail;
}

//= proved sound
// @pre x in [0, 9]
// @ap return <= 1e-13
export function tableThatIsInterpolated(x: number) {
  return interpolated(x / 3);
}
const HEIGHTS = [0, 1, 4, 2, 7];
function interpolated(at: number) {
  const i = Math.floor(at);
  const t = at - i;
  return HEIGHTS[i] * (1 - t) + HEIGHTS[i + 1] * t;
}

//= false sound
// @pre x in [0, 30]
// @ap return <= 1e-9
export function sawtooth(x: number) {
  return fraction(x * 0.1);
}
function fraction(at: number) {
  return at - Math.floor(at);
}

//= false sound
// The pieces meet at each whole number, but not at a half.
// @pre x in [0, 30]
// @ap return <= 1e-9
export function jumpBetweenWholeNumbers(x: number) {
  return halves(x * 0.1);
}
function halves(at: number) {
  const t = at - Math.floor(at);
  return t < 0.5 ? t : 2 - 2 * t;
}

//= false sound
// Only the whole number itself is out of line.
// @pre x in [5, 15]
// @ap return <= 1e-9
export function spikeAtWholeNumber(x: number) {
  return spike(x * 0.1 + 0.2 - 0.2);
}
function spike(at: number) {
  return at === 1 ? 5 : at;
}
