import type { Measure } from "../../ir/measure";
import { operation } from "../../rules/operations/table";
import type { NumberSystem } from "./number-system";

/** The error of `computed` as `measure` defines it; infinite where no bound holds. */
export function errorOf<N>(numbers: NumberSystem<N>, measure: Measure, computed: number, exact: N): number {
  if (!Number.isFinite(computed) || !numbers.isFinite(exact)) return Infinity;
  const apply = (name: string, left: N, right: N): N => numbers.apply(operation(name), [left, right], true);
  const difference = apply("subtract", numbers.fromDouble(computed), exact);
  if (measure === "ap") return Math.abs(numbers.toDouble(difference));
  const sign = Math.sign(numbers.compare(exact, numbers.fromDouble(0)));
  if (sign !== Math.sign(computed)) return Infinity;
  if (sign === 0) return 0;
  const relative = numbers.toDouble(apply("divide", difference, exact));
  if (relative > -0.5 && relative < 1) return Math.abs(Math.log1p(relative));
  // A ratio beyond the doubles is understated, never made infinite.
  const ratio = numbers.toDouble(apply("divide", numbers.fromDouble(computed), exact));
  return Math.min(Math.abs(Math.log(ratio)), Math.log(Number.MAX_VALUE));
}

/** Whether `computed` is the double nearest to `exact`, which has at most so many places or else is its shortest spelling. */
export function isDecimal<N>(
  numbers: NumberSystem<N>,
  computed: number,
  exact: N,
  places: number | undefined,
): boolean {
  if (!Number.isFinite(computed) || !numbers.isFinite(exact)) return false;
  const literal = (decimal: string): N => numbers.literal(decimal, Number(decimal), true);
  if (places === undefined) return numbers.compare(exact, literal(String(computed))) === 0;
  const scaled = numbers.apply(operation("multiply"), [exact, literal(`1e${places}`)], true);
  const isShort = numbers.compare(scaled, numbers.apply(operation("round"), [scaled], true)) === 0;
  return isShort && numbers.toDouble(exact) === computed;
}
