// @pre xs >= 0 && xs.length >= 1
// @rp return <= xs.length * u
export function mean(xs: readonly number[]): number {
  return xs.reduce((sum, x) => sum + x, 0) / xs.length;
}

/** Squares cannot cancel, whatever the signs of the data, and the root halves their error. */
// @pre xs.length >= 1
// @rp return <= (xs.length / 2 + 1.5) * u
export function rootMeanSquare(xs: readonly number[]): number {
  let squares = 0;
  for (const x of xs) squares += x * x;
  return Math.sqrt(squares / xs.length);
}

// @pre z in [-8, 8] -- standard deviations from the mean
// @rp return <= 40u
export function normalDensity(z: number): number {
  return Math.exp(-0.5 * z * z) / Math.sqrt(2 * Math.PI);
}
