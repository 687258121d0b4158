// Which element is meant, and whether two indices can mean the same one.
import { ENTIRE, hull, type Interval, interval } from "../../numeric/interval";
import {
  constant,
  constantValue,
  enclose,
  keyOf,
  minus,
  plusNumber,
  type Polynomial,
  quantitiesOf,
} from "../../rules/polynomial";
import { formOf } from "../../rules/settle";
import type { Machine } from "../context/context";
import type { State } from "../domain/state";
import type { Term } from "../domain/term";

/** The same in both runs. */
export interface Index {
  /** Equal keys mean equal indices. */
  readonly key: string;
  readonly age: number;
  readonly constant?: number;
  readonly term?: Term;
  readonly least?: Polynomial;
  readonly most?: Polynomial;
  /** It stands for any number of indices between its limits. */
  readonly many?: boolean;
}

export function constantIndex(value: number): Index {
  const form = constant(value);
  return { key: String(value), age: 0, constant: value, least: form, most: form };
}

/** For a term that has no error. */
export function indexOf(m: Machine, term: Term): Index {
  if (term.kind === "literal" && term.given.ap.value === 0 && Number.isSafeInteger(term.given.computed.lo)) {
    return constantIndex(term.given.computed.lo);
  }
  const form = formOf(m.state.judge(term));
  if (!form) return { key: `t${term.id}`, age: term.id, term };
  const value = constantValue(form);
  if (value !== undefined) return constantIndex(value);
  return {
    key: `f${keyOf(form)}`,
    age: Math.max(0, ...quantitiesOf(form).map(({ id }) => id)),
    term,
    least: form,
    most: form,
  };
}

/** One index of which nothing is known, or with `many`, all of them. */
export function unknownIndex(m: Machine, many = false): Index {
  const age = m.terms.nextId();
  return { key: `?${age}`, age, many };
}

export function keyOfAll(indices: readonly Index[]): string {
  return indices.length === 1 ? indices[0].key : indices.map((index) => index.key).join(";");
}

export function standsForMany(indices: readonly Index[]): boolean {
  return indices.some((index) => index.many);
}

function rangeOfIndex(state: State, { term, least, most }: Index): Interval {
  if (least || most) return interval(least ? enclose(least).lo : -Infinity, most ? enclose(most).hi : Infinity);
  if (!term) return ENTIRE;
  const { computed, exact, rests } = state.judge(term);
  return (rests & ~state.rests) === 0 ? hull(computed, exact) : ENTIRE;
}

function isBelow(m: Machine, state: State, a: Index, b: Index): boolean {
  if (a.most && b.least) return m.proves(plusNumber(minus(b.least, a.most), -1), state);
  return rangeOfIndex(state, a).hi < rangeOfIndex(state, b).lo;
}

export function mayCoincide(m: Machine, state: State, a: readonly Index[], b: readonly Index[]): boolean {
  return a.every((one, at) => {
    const other = b[at];
    if (one.key === other.key) return true;
    if (one.constant !== undefined && other.constant !== undefined) return false;
    return !isBelow(m, state, one, other) && !isBelow(m, state, other, one);
  });
}
