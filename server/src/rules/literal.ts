import { decimalPlaces, readLiteral } from "../numeric/exact";
import { isDouble, type Model } from "../numeric/format";
import { type Interval, isPoint, magnitude } from "../numeric/interval";
import { bound, NO_BOUND } from "./bound";
import { decimalRanges } from "./decimals";
import { MAX_PLACES } from "./fraction";
import { exactNumber, type Judgement } from "./judgement";
import { MAY_BE_ZERO, NEVER_ZERO, range, tightened } from "./range";
import { reduce } from "./reduce";

/** A decimal as typed: the computed run has the nearest number of its format, the exact run the decimal itself. */
export function judgeLiteral(decimal: string, model: Model): { judgement: Judgement; error: Interval } {
  const { value, exact, error } = readLiteral(decimal, model);
  const computed = exactNumber(range(value, value));
  if (magnitude(error) === 0) return { judgement: computed, error };
  const ap = bound(magnitude(error), "rounded literal");
  const isWhole = Math.min(Math.abs(exact.lo), Math.abs(exact.hi)) >= 2 ** 53 && /^-?\d+(e\+?\d+)?$/i.test(decimal);
  const values = range(exact.lo, exact.hi, isPoint(exact) ? MAY_BE_ZERO : NEVER_ZERO, isWhole ? 1 : 0);
  const places = decimalPlaces(decimal);
  const limits = decimalRanges({ places: places > 0 && places <= MAX_PLACES ? places : undefined });
  const nearest = isDouble(model) ? tightened(computed.computed, limits.computed) : computed.computed;
  const ranges = { computed: nearest, exact: tightened(values, limits.exact) };
  const judgement = reduce({ ...computed, ...ranges, ap, rp: NO_BOUND }, false);
  return { judgement: { ...judgement, rp: bound(judgement.rp.value, "rounded literal") }, error };
}
