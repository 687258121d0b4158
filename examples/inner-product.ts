// The case study of Fan, Kellison and Pollard, "Mechanizing Olver's Error Arithmetic" (VSS 2025).

/** Terms of one sign cannot cancel, so each pass of the loop costs one rounding. */
// @pre x.length == y.length
// @pre x[i] * y[i] > 0
// @rp return <= x.length * u
export function dot(x: number[], y: number[]): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i] * y[i];
  return sum;
}

/** Terms of both signs may cancel to nothing, so only the absolute error has a bound. */
// @pre x.length == y.length && x.length <= 100
// @pre x, y in [-1, 1]
// @ap return <= 1.2e-12
export function dotOfAnySigns(x: number[], y: number[]): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i] * y[i];
  return sum;
}
