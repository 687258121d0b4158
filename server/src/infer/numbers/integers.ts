// Exact integers, which carry polynomials in lengths and counts so that indices and trip counts can be reasoned about.
import { hull, interval, isPoint } from "../../numeric/interval";
import { isGrowth, positivePart } from "../../rules/growth";
import {
  formOf,
  growingSize,
  isExact,
  isInteger,
  type Judgement,
  knownValue,
  largestMagnitude,
  mayNotBeFinite,
  withinRanges,
} from "../../rules/judgement";
import * as poly from "../../rules/polynomial";
import type { Polynomial } from "../../rules/polynomial";
import { rangesUnder } from "../../rules/prover";
import { range } from "../../rules/range";
import { type Context, proves } from "../context/context";
import type { State } from "../domain/state";
import type { Application } from "../domain/term";
import { operandsIf } from "../domain/terms";

export function isSafeWhole(a: Judgement): boolean {
  return isExact(a) && isInteger(a) && largestMagnitude(a) < 2 ** 53;
}

/** Narrows the range of an integer to what the facts say of its form. */
function narrowedByFacts(cx: Context, a: Judgement): Judgement {
  const { state } = cx;
  const { form } = a;
  if (!form || !state.facts || isPoint(a.computed)) return a;
  const { lo, hi } = poly.enclose(form, rangesUnder(state.facts));
  let least = Math.max(lo, a.computed.lo);
  if (least <= 0 && poly.quantitiesOf(form).length > 1) {
    if (proves(cx, poly.plusNumber(form, -1), state)) least = 1;
    else if (least < 0 && proves(cx, form, state)) least = 0;
  }
  if (least <= a.computed.lo && hi >= a.computed.hi) return a;
  return withinRanges(a, range(least, hi, 0, 1));
}

/** An integer that no polynomial gives, such as a minimum or a halved length, becomes a quantity of its own. */
export function withIntegerFacts(cx: Context, term: Application, a: Judgement): Judgement {
  if (a.form) return mayNotBeFinite(a) ? { ...a, form: undefined } : narrowedByFacts(cx, a);
  if (a.computed.grid < 1 || isPoint(a.computed) || !isSafeWhole(a)) return a;
  const limits = limitsOf(cx, term);
  if (!limits) return a;
  const { scale, least, most } = limits;
  const upper = most.find(isGrowth);
  const result = named(cx, cx.state, a, upper ? poly.overNumber(upper, interval(scale, scale)) : growingSize(a));
  const form = result.form!;
  for (const limit of least) cx.state.addFact(poly.minus(poly.timesNumber(form, scale), limit));
  for (const limit of most) cx.state.addFact(poly.minus(limit, poly.timesNumber(form, scale)));
  return result;
}

/** Gives an exact integer a quantity of its own. On a path that never computes it, that quantity may be taken as zero. */
export function named(cx: Context, state: State, a: Judgement, most: Polynomial | undefined): Judgement {
  const { lo, hi } = hull(a.computed, a.exact);
  const quantity = cx.terms.quantity("derived", "", interval(Math.min(lo, 0), Math.max(hi, 0)));
  quantity.atMost = most ? positivePart(most) : poly.constant(quantity.range.hi);
  const form = poly.variable(quantity);
  if (lo > 0) state.addFact(poly.plusNumber(form, -lo));
  if (most) state.addFact(poly.minus(most, form));
  return { ...a, form, size: undefined };
}

/** `scale` times the result lies between each of `least` and each of `most`. */
interface Limits {
  readonly scale: number;
  readonly least: readonly Polynomial[];
  readonly most: readonly Polynomial[];
}

function limitsOf(cx: Context, { operation: { name }, operands: terms }: Application): Limits | undefined {
  const isFloor = name === "floor" || name === "trunc";
  const operands = (isFloor ? operandsIf(terms[0], "divide") : terms)?.map((operand) => cx.state.judge(operand));
  if (!operands?.some((operand) => operand.form)) return undefined;
  const [a, b = a] = operands;
  const forms = operands.flatMap((operand) => (formOf(operand) ? [formOf(operand)!] : []));
  if (name === "min") return { scale: 1, least: [], most: forms };
  if (name === "max") return { scale: 1, least: forms, most: [] };
  if (name === "remainder" && b.form && b.computed.lo > 0)
    return { scale: 1, least: [], most: [poly.plusNumber(b.form, -1)] };
  const by = knownValue(b);
  const isShift = name.startsWith("shiftRight") && a.computed.hi < 2 ** 31 && by !== undefined && by < 32;
  if (!a.form || a.computed.lo < 0 || !by || by < 1 || !Number.isInteger(by) || !(isFloor || isShift)) return undefined;
  const scale = isShift ? 2 ** by : by;
  return { scale, least: [poly.plusNumber(a.form, 1 - scale)], most: [a.form] };
}
