// Well-known ways for a formula to go wrong, and the forms that do not.

//= finds:not-finite
export function softmax(xs: number[]): number[] {
  const powers = xs.map(Math.exp);
  const total = powers.reduce((a, b) => a + b, 0);
  return powers.map((power) => power / total);
}

//= quiet
export function shiftedSoftmax(xs: number[]): number[] {
  const top = Math.max(...xs);
  const powers = xs.map((x) => Math.exp(x - top));
  const total = powers.reduce((a, b) => a + b, 0);
  return powers.map((power) => power / total);
}

//= finds:not-finite
export function softplus(x: number): number {
  return Math.log(1 + Math.exp(x));
}

//= finds:not-finite
export function logSumExp(a: number, b: number): number {
  return Math.log(Math.exp(a) + Math.exp(b));
}

//= finds:not-finite
export function choose(n: number, k: number): number {
  const factorial = (m: number) => {
    let product = 1;
    for (let i = 2; i <= m; i++) product *= i;
    return product;
  };
  return factorial(n) / (factorial(k) * factorial(n - k));
}

//= finds:not-finite
export function lawOfCosines(lat1: number, lon1: number, lat2: number, lon2: number): number {
  const k = Math.PI / 180;
  const cosine =
    Math.sin(lat1 * k) * Math.sin(lat2 * k) + Math.cos(lat1 * k) * Math.cos(lat2 * k) * Math.cos((lon2 - lon1) * k);
  return 6371 * Math.acos(cosine);
}

//= finds:not-finite
export function angleOfVectors(a: [number, number, number], b: [number, number, number]): number {
  const dot = a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  return Math.acos(dot / (Math.hypot(...a) * Math.hypot(...b)));
}

//= quiet
export function clampedAngle(a: [number, number], b: [number, number]): number {
  const cosine = (a[0] * b[0] + a[1] * b[1]) / (Math.hypot(...a) * Math.hypot(...b));
  return Math.acos(Math.max(-1, Math.min(1, cosine)));
}

//= finds
export function varianceInOnePass(xs: number[]): number {
  const n = xs.length;
  const sum = xs.reduce((a, b) => a + b, 0);
  return (xs.reduce((a, b) => a + b * b, 0) - (sum * sum) / n) / (n - 1);
}

//= quiet
export function welford(xs: number[]): number {
  let [mean, squares, n] = [0, 0, 0];
  for (const x of xs) {
    const gap = x - mean;
    mean += gap / ++n;
    squares += gap * (x - mean);
  }
  return squares / (n - 1);
}

//= finds
export function slopeOfFit(points: { x: number; y: number }[]): number {
  let [sx, sy, sxx, sxy] = [0, 0, 0, 0];
  for (const { x, y } of points) {
    sx += x;
    sy += y;
    sxx += x * x;
    sxy += x * y;
  }
  const n = points.length;
  return (n * sxy - sx * sy) / (n * sxx - sx * sx);
}

//= finds
export function shoelace(ring: [number, number][]): number {
  let twice = 0;
  ring.forEach(([x, y], i) => {
    const [nextX, nextY] = ring[(i + 1) % ring.length];
    twice += x * nextY - nextX * y;
  });
  return Math.abs(twice) / 2;
}

//= finds:inaccurate
export function growthPerUnit(x: number): number {
  return (Math.exp(x) - 1) / x;
}

//= finds:inaccurate
export function versineRatio(x: number): number {
  return (1 - Math.cos(x)) / (x * x);
}

//= finds:inaccurate
export function cubicRemainder(x: number): number {
  return (x - Math.sin(x)) / (x * x * x);
}

//= finds:inaccurate
export function compounded(n: number): number {
  return (1 + 1 / n) ** n;
}

//= finds:not-finite
export function inverseSinh(x: number): number {
  return Math.log(x + Math.sqrt(x * x + 1));
}

//= finds
export function kineticEnergy(mass: number, speed: number): number {
  const c = 299792458;
  return mass * c * c * (1 / Math.sqrt(1 - (speed * speed) / (c * c)) - 1);
}

//= finds
export function instalment(principal: number, rate: number, months: number): number {
  return (principal * rate) / (1 - Math.pow(1 + rate, -months));
}

//= quiet
export function instalmentMended(principal: number, rate: number, months: number): number {
  return (principal * rate) / -Math.expm1(-months * Math.log1p(rate));
}

//= finds
export function nextRandom(seed: number): number {
  return (seed * 1103515245 + 12345) % 2147483648;
}

//= quiet
export function nextRandomMended(seed: number): number {
  return (Math.imul(seed, 1103515245) + 12345) & 0x7fffffff;
}

//= finds:misrounded
export function digitsOf(n: number): number {
  return Math.floor(Math.log(n) / Math.LN10) + 1;
}

//= finds:misrounded
export function pagesFor(height: number, pageHeight: number): number {
  return Math.ceil(height / pageHeight);
}

//= finds:misrounded
export function isMultiple(value: number, step: number): boolean {
  return value % step === 0;
}

//= finds:misrounded
export function addsUp(a: number, b: number, total: number): boolean {
  return a + b === total;
}

//= finds:misrounded
export function sumsToOne(weights: number[]): boolean {
  return weights.reduce((a, b) => a + b, 0) === 1;
}

//= finds:misrounded
export function truncateToCents(amount: number): number {
  return Math.trunc(amount * 100) / 100;
}

//= finds:misrounded
export function percent(part: number, whole: number): number {
  return ((part / whole) * 100) | 0;
}

//= finds:misrounded
export function isCube(n: number): boolean {
  return Number.isInteger(n ** (1 / 3));
}

//= quiet
export function isClose(a: number, b: number, tolerance: number): boolean {
  return Math.abs(a - b) <= tolerance;
}

//= quiet minor:misrounded
export function roundToCents(amount: number): number {
  return Math.round(amount * 100) / 100;
}

//= quiet minor:misrounded
export function priceText(amount: number): string {
  return amount.toFixed(2);
}

//= quiet minor:inaccurate
export function rootGap(x: number): number {
  return Math.sqrt(x + 1) - Math.sqrt(x);
}

//= finds:endless
export function bisectRoot(a: number): number {
  let [lo, hi] = [0, Math.max(1, a)];
  while (hi - lo > 1e-12) {
    const middle = (lo + hi) / 2;
    if (middle * middle > a) hi = middle;
    else lo = middle;
  }
  return lo;
}

//= finds:endless
export function stepsTo(end: number): number {
  let count = 0;
  for (let at = 0; at !== end; at += 0.1) count++;
  return count;
}

//= quiet
// It is only slow: what stands still in the test is still growing behind it.
export function creep(start: number): number {
  let moved = 0;
  while (!(start + moved > start)) moved += 1e-9;
  return 0;
}

//= quiet
export function lerp(a: number, b: number, t: number): number {
  return a + (b - a) * t;
}

//= quiet
export function determinant(a: number, b: number, c: number, d: number): number {
  return a * d - b * c;
}

//= quiet
export function horner(coefficients: number[], x: number): number {
  return coefficients.reduce((sum, each) => sum * x + each, 0);
}

//= quiet
export function normalised(x: number, y: number): [number, number] {
  const length = Math.sqrt(x * x + y * y);
  return [x / length, y / length];
}

//= quiet
export function wave(amplitude: number, frequency: number, time: number): number {
  return amplitude * Math.sin(2 * Math.PI * frequency * time);
}

//= quiet
export function bell(x: number, mean: number, sigma: number): number {
  return Math.exp(-((x - mean) ** 2) / (2 * sigma * sigma)) / (sigma * Math.sqrt(2 * Math.PI));
}

//= quiet
export function heading(x1: number, y1: number, x2: number, y2: number): number {
  return (Math.atan2(y2 - y1, x2 - x1) * 180) / Math.PI;
}

//= quiet
// @pre x in [-20, 20]
export function softplusInRange(x: number): number {
  return Math.log(1 + Math.exp(x));
}

//= quiet
// It ends when `weight` overflows, which no comparison shows.
export function untilOverflow(x: number): number {
  let [at, weight] = [0, 1];
  while (at !== 1 && isFinite(weight)) {
    at += 0.1;
    weight *= 1.01;
  }
  return x;
}

//= quiet
export function untilListed(x: number): number {
  const stops: Record<number, boolean> = { 1000000: true };
  for (let [at, n] = [0, 0]; at !== 1 && !stops[n]; n++) at += 0.1;
  return x;
}

//= finds:misrounded
export function range(from: number, to: number, step: number): number[] {
  const all: number[] = [];
  for (let at = from; at <= to; at += step) all.push(at);
  return all;
}
