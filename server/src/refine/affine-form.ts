/**
 * Affine arithmetic. It sees that the x in `x * y - x * z` is one number, so what it overestimates shrinks with the
 * square of a box's width, where that of plain intervals shrinks only with the width.
 */
import { type Interval, ZERO } from "../numeric/interval";
import type { FastInterval } from "./fast-interval";

/** Covers the roundings of one operation on forms, relative to the sizes that went into it. */
const SLACK = 32 * Number.EPSILON;
/** Covers those of a sum over the dimensions: half an EPSILON each, for up to 128 of them, twice over. */
const GROW = 1 + 128 * Number.EPSILON;
/** Covers whatever one operation on forms loses to underflow. */
const UNDERFLOW = 1e-300;

/**
 * A quantity that is within `radius` of `centre + Σ slopes[i] · εᵢ` in every mixed run, where εᵢ, from −1 to 1, is the
 * place of the exact input along dimension i of the box. A form whose `spread` is not finite says nothing.
 */
export class AffineForm {
  centre = NaN;
  radius = Infinity;
  /** At least `radius + Σ |slopes[i]|`. */
  spread = Infinity;
  readonly slopes: number[] = [];

  constructor(dimensions: number) {
    // Not 0, so that V8 makes an array of doubles from the start.
    for (let i = 0; i < dimensions; i++) this.slopes.push(Number.MIN_VALUE);
  }

  /** Says no more than the interval. */
  setFlat({ lo, hi }: Interval): void {
    const { slopes } = this;
    for (let i = 0; i < slopes.length; i++) slopes[i] = 0;
    this.centre = lo / 2 + hi / 2;
    this.spread = this.radius = Math.max(hi - this.centre, this.centre - lo) * GROW;
  }

  /** The place along one dimension, which is `range`. */
  setDimension(dimension: number, range: Interval): void {
    this.setFlat(range);
    this.slopes[dimension] = this.radius;
    this.radius = 0;
  }

  widen(by: number): void {
    this.radius = (this.radius + by) * GROW;
    this.spread = (this.spread + by) * GROW;
  }

  /** The form and an interval of the same quantity tighten each other. */
  meet(range: FastInterval): void {
    // A form whose remainder alone is wider than the interval would only spoil those made from it.
    const useless = !(2 * this.radius < range.hi - range.lo);
    const reach = this.spread + SLACK * (Math.abs(this.centre) + this.spread);
    if (this.centre - reach > range.lo) range.lo = this.centre - reach;
    if (this.centre + reach < range.hi) range.hi = this.centre + reach;
    if (useless) this.setFlat(range);
  }

  /** p·a + q·b */
  setSum(p: number, a: AffineForm, q: number, b: AffineForm): void {
    const sizes = Math.abs(p * a.centre) + Math.abs(q * b.centre);
    this.combine(p, a, q, b, p * a.centre + q * b.centre, SLACK * sizes);
  }

  setProduct(a: AffineForm, b: AffineForm): void {
    // εᵢ² lies between 0 and 1, so each such addend is within half its size of half its coefficient.
    let squares = 0;
    let sizes = 0;
    for (let i = 0; i < a.slopes.length; i++) {
      const square = a.slopes[i] * b.slopes[i];
      squares += square;
      sizes += Math.abs(square);
    }
    const quadratic = a.spread * b.spread;
    const middle = a.centre * b.centre;
    const remainder = quadratic * GROW - sizes / 2 + SLACK * Math.abs(middle);
    this.combine(b.centre, a, a.centre, b, middle + squares / 2, remainder);
  }

  setSquare(a: AffineForm): void {
    const half = (a.spread * a.spread) / 2;
    this.combine(2 * a.centre, a, 0, a, a.centre * a.centre + half, half);
  }

  /** `divisors` encloses b. */
  setQuotient(a: AffineForm, b: AffineForm, divisors: Interval): void {
    const { lo, hi } = divisors;
    // a / b = q + (a − q·b) / b, for any q. With q the quotient of the centres, a − q·b is small.
    const quotient = lo > 0 || hi < 0 ? a.centre / b.centre : NaN;
    this.combine(1, a, -quotient, b, 0, SLACK * Math.abs(a.centre) + UNDERFLOW * Math.abs(b.centre));
    this.combine(0.5 / hi + 0.5 / lo, this, 0, this, quotient, remainderOf(this, 1 / hi, 1 / lo, 0));
  }

  /**
   * f(x, y), by the mean value theorem: `value` encloses f at the point `at`, and `slopes` its slopes between there and
   * (x, y). A function of x alone has one of each.
   */
  setImage(x: AffineForm, y: AffineForm, at: readonly number[], value: Interval, slopes: readonly Interval[]): void {
    const [byX, byY = ZERO] = slopes;
    const ofX = remainderOf(x, byX.lo, byX.hi, Math.abs(x.centre - at[0]));
    // A constant exponent moves nothing, whatever the slope by it.
    const isFixed = at.length === 1 || (y.spread === 0 && y.centre === at[1]);
    const ofY = isFixed ? 0 : remainderOf(y, byY.lo, byY.hi, Math.abs(y.centre - at[1]));
    const remainder = (value.hi - value.lo) / 2 + ofX + ofY;
    this.combine(middleOf(byX), x, isFixed ? 0 : middleOf(byY), y, middleOf(value), remainder);
  }

  /** centre + p · (a − a.centre) + q · (b − b.centre) ± remainder */
  private combine(p: number, a: AffineForm, q: number, b: AffineForm, centre: number, remainder: number): void {
    const sizes = Math.abs(centre) + Math.abs(p) * a.spread + Math.abs(q) * b.spread;
    const radius = (Math.abs(p) * a.radius + Math.abs(q) * b.radius + remainder + SLACK * sizes + UNDERFLOW) * GROW;
    let spread = radius;
    const { slopes } = this;
    for (let i = 0; i < slopes.length; i++) {
      const slope = p * a.slopes[i] + q * b.slopes[i];
      slopes[i] = slope;
      spread += Math.abs(slope);
    }
    this.centre = centre;
    this.radius = radius;
    this.spread = spread * GROW;
  }
}

function middleOf({ lo, hi }: Interval): number {
  return lo / 2 + hi / 2;
}

/** What is left of [least, most] · (x − x.centre ± offset) when the middle slope times x − x.centre is taken out. */
function remainderOf(x: AffineForm, least: number, most: number, offset: number): number {
  const steepest = Math.max(Math.abs(least), Math.abs(most)) + UNDERFLOW;
  return ((most - least) / 2 + SLACK * steepest + UNDERFLOW) * x.spread + steepest * offset;
}
