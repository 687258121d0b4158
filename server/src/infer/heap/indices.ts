// Making indices, and whether two of them can mean the same element.
import { ENTIRE, hull, type Interval, interval } from "../../numeric/interval";
import { isGranted } from "../../rules/assumptions";
import { formOf } from "../../rules/judgement";
import {
  constantValue,
  enclose,
  keyOf,
  minus,
  plusNumber,
  type Polynomial,
  quantitiesOf,
} from "../../rules/polynomial";
import { type Context, proves } from "../context/context";
import { constantIndex, type Index } from "../domain/indices";
import type { State } from "../domain/state";
import type { Term } from "../domain/term";

/** For a term that has no error. */
export function indexOf(cx: Context, term: Term): Index {
  const form = formOf(cx.state.judge(term));
  return form ? indexOfForm(form, term) : { key: `t${term.id}`, age: term.id, term };
}

export function indexOfForm(form: Polynomial, term?: Term): Index {
  const value = constantValue(form);
  if (value !== undefined) return constantIndex(value);
  const age = Math.max(0, ...quantitiesOf(form).map(({ id }) => id));
  return { key: `f${keyOf(form)}`, age, term, least: form, most: form };
}

/** One index of which nothing is known, or with `many`, all of them. */
export function unknownIndex(cx: Context, many = false): Index {
  const age = cx.terms.nextId();
  return { key: `?${age}`, age, many };
}

function rangeOfIndex(state: State, { term, least, most }: Index): Interval {
  if (least || most) return interval(least ? enclose(least).lo : -Infinity, most ? enclose(most).hi : Infinity);
  if (!term) return ENTIRE;
  const { computed, exact, assumptions } = state.judge(term);
  return isGranted(assumptions, state) ? hull(computed, exact) : ENTIRE;
}

function isBelow(cx: Context, state: State, a: Index, b: Index): boolean {
  if (a.most && b.least) return proves(cx, plusNumber(minus(b.least, a.most), -1), state);
  return rangeOfIndex(state, a).hi < rangeOfIndex(state, b).lo;
}

export function mayCoincide(cx: Context, state: State, a: readonly Index[], b: readonly Index[]): boolean {
  return a.every((one, at) => {
    const other = b[at];
    if (one.key === other.key) return true;
    if (one.constant !== undefined && other.constant !== undefined) return false;
    return !isBelow(cx, state, one, other) && !isBelow(cx, state, other, one);
  });
}
