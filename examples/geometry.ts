export interface Point {
  x: number;
  y: number;
}

/** The coordinates are exact, so their differences are right to one rounding, however close the points are. */
// @pre p, q in [-1e6, 1e6]
// @rp return <= 3u
export function distance(p: Point, q: Point): number {
  const dx = q.x - p.x;
  const dy = q.y - p.y;
  return Math.sqrt(dx * dx + dy * dy);
}

/** A coordinate of the result may be near zero, so the claim is on the absolute error. */
// @pre p in [-1000, 1000]
// @pre angle in [-7, 7] -- radians
// @ap return <= 1e-12
export function rotate(p: Point, angle: number): Point {
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  return { x: p.x * cos - p.y * sin, y: p.x * sin + p.y * cos };
}

/** Rounding can push the cosine past 1. Take the clamp out, and Olver gives vectors for which the angle is NaN. */
// @pre a, b in [0.001, 1000]
// @ap return <= 2e-7 -- `Math.acos` loses half the digits of a small angle
export function angleBetween(a: Point, b: Point): number {
  const cosine = (a.x * b.x + a.y * b.y) / (Math.hypot(a.x, a.y) * Math.hypot(b.x, b.y));
  return Math.acos(Math.min(cosine, 1));
}

/** The same formula as a shader would run it. */
// @model binary32
// @pre radius in [0.001, 1000]
// @rp return <= 6u
export function sphereVolume(radius: number): number {
  return (4 / 3) * Math.PI * radius * radius * radius;
}
