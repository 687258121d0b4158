// Every claim here is true. Each is near to a false one, or true only because of what a precondition rules out.

// @pre x in [1, 2]
// @rp return <= u
export function oneRounding(x: number) {
  return x * x;
}

// @pre a, b in [1, 2]
// @ap a, b <= 1e-6
// @ap return <= 2e-6
export function inputErrorsAtTheirLimit(a: number, b: number) {
  return a - b;
}

// @pre x in [1, 2]
// @rp x <= 1e-9
// @rp return <= 1e-9
export function errorPassedOn(x: number) {
  return 4 * x;
}

// @pre a, b in [1, 1e6] && a >= b
// @ap return <= 0
export function errorFreeSum(a: number, b: number) {
  const sum = a + b;
  return sum - a + (b - (sum - a));
}

// @pre xs in [0, 1] && xs.length <= 1e6
// @rp return <= 3u
export function compensatedSum(xs: number[]) {
  let sum = 0;
  let lost = 0;
  for (const x of xs) {
    const term = x - lost;
    const next = sum + term;
    lost = next - sum - term;
    sum = next;
  }
  return sum;
}

// @pre a in [1, 100]
// @rp return <= 4u
export function iterationCorrectsItself(a: number) {
  let x = a;
  for (let i = 0; i < 200; i++) x = (x + a / x) / 2;
  return x;
}

// @pre Number.isInteger(n) && n in [0, 1000]
// @ap return <= 0
export function exactTie(n: number) {
  return Math.floor((n / 3) * 3);
}

// @pre Number.isInteger(n) && n in [1, 1e6]
// @ap return <= 0
export function rootOfASquare(n: number) {
  return Math.ceil(Math.sqrt(n * n));
}

// @pre x, y in [0.1, 10] && x == y
// @ap return <= 0
export function equalArguments(x: number, y: number) {
  return x * x - y * y;
}

// @pre x in (0, 1]
// @pre x >= 1e-300
// @rp return <= u
export function awayFromZero(x: number) {
  return 1 / x;
}

// @pre x[i] * y[i] > 0 && x.length == y.length
// @rp return <= x.length * u
export function termsOfOneSign(x: number[], y: number[]) {
  return x.reduce((sum, factor, i) => sum + factor * y[i], 0);
}

// @rp return <= u
export function overflowAndUnderflowAreAssumedAway(a: number, b: number) {
  return a * b;
}

// @pre x in [-1, 1]
// @rp return <= u
export function excludedByAnAssumption(x: number) {
  // @assume x != 0
  return 1 / x;
}

// @pre x in [-1, 1]
// @rp return <= u
export function excludedByAThrow(x: number) {
  if (x < 0) throw new RangeError("negative");
  return Math.sqrt(x);
}

// @pre xs in [1, 2] && xs.length == 2
// @ap return <= 0
export function narrowElements(xs: Float32Array) {
  return xs[0] * xs[1];
}

// @model binary16
// @pre x in [1, 100]
// @rp return <= u
export function inputsAreInTheModelsFormat(x: number) {
  return x * x;
}

// @pre Number.isInteger(n) && n in [0, 50] && x in [1, 2]
// @rp return <= n * u
export function boundSpeaksOfWhatWasPassed(x: number, n: number) {
  let product = 1;
  while (n-- > 0) product *= x;
  return product;
}

// @pre x in [1e-60, 1e-40]
// @rp return <= 10u
export function finerThanDoubleDouble(x: number) {
  return Math.expm1(x) / Math.log1p(x) + Math.cos(x);
}
