// Each function here has the fault that its name starts with, and its warning must give an example.

// @pre x in [-10, 10]
export function nonzeroAtARoot(x: number) {
  return 1 / (x * x - 5 * x + 6);
}

// @pre a, b in [-100, 100]
export function nonzeroForParallelLines(a: { x: number; y: number }, b: { x: number; y: number }) {
  return 1 / (a.x * b.y - a.y * b.x);
}

// @pre x in [1, 1e20]
export function nonzeroOnlyByRounding(x: number) {
  return 1 / (Math.sqrt(x + 1) - Math.sqrt(x));
}

// @pre xs in [0, 100] && xs.length >= 2
export function nonzeroForConstantData(xs: number[]) {
  const low = Math.min(...xs);
  const high = Math.max(...xs);
  return xs.map((x) => (x - low) / (high - low));
}

// @pre x in [-1, 1]
export function nonzeroBaseOfANegativePower(x: number) {
  return (x - 0.25) ** -2;
}

const ratio = (a: number, b: number) => a / b;

// @pre x in [0, 1000]
export function nonzeroInACallee(x: number) {
  return ratio(1, 2) + ratio(x, x - 317.25);
}

// @pre a, b, c in [1, 10]
export function domainOfADiscriminant(a: number, b: number, c: number) {
  return Math.sqrt(b * b - 4 * a * c);
}

// @pre a, b in [0.1, 10]
export function domainOfAnAngle(a: [number, number], b: [number, number]) {
  return Math.acos((a[0] * b[0] + a[1] * b[1]) / (Math.hypot(a[0], a[1]) * Math.hypot(b[0], b[1])));
}

// @pre p in [0, 1]
export function domainOfAnEntropy(p: number[]) {
  return p.reduce((sum, x) => sum - x * Math.log2(x), 0);
}

// @pre x in [0, 100]
export function domainAfterSaturation(x: number) {
  return Math.log(1 - 1 / (1 + Math.exp(-x)));
}

// @pre scores in [-1000, 1000] && scores.length <= 10
export function overflowOfASoftmax(scores: number[]) {
  return scores.map((score) => Math.exp(score));
}

// @pre Number.isInteger(n) && n in [0, 200]
export function overflowOfAFactorial(n: number) {
  let product = 1;
  for (let k = 2; k <= n; k++) product *= k;
  return product;
}

// @pre x in [0, 1e40]
export function overflowOfAStore(x: number) {
  return Float32Array.of(x);
}

// @pre a, b in [0, 1e308]
export function overflowOfAMidpoint(a: number, b: number) {
  return (a + b) / 2;
}

// @pre a, b, total in [0, 100]
// @rp a, b, total <= u
export function unstableEquality(a: number, b: number, total: number) {
  return a + b === total ? 1 : 0;
}

// @pre price in [0, 1000]
// @rp price <= u
export function unstableRemainder(price: number) {
  return price % 0.05;
}

// @pre price in [0, 1000000]
// @rp price <= u
export function unstableValidation(price: number) {
  const cents = price / 0.01;
  return cents === Math.round(cents);
}

// @pre x in [0, 10]
export function unstableCeiling(x: number) {
  return Math.ceil(x / 0.1);
}

// @pre t in [0, 0.99] && table.length == 10 && table in [0, 100]
export function unstableIndex(t: number, table: number[]) {
  return table[Math.floor(t * 10)];
}

// @pre limit in [0.1, 100]
export function unstableLoopExit(limit: number) {
  let steps = 0;
  for (let t = 0; t < limit; t += 0.1) steps++;
  return steps;
}

// @pre x in [0, 1]
export function unstableStore(x: number, pixels: Uint8Array) {
  pixels[0] = x * 255;
}
