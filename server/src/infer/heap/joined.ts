// What is known of a value that is one of several, with no record of which: an element at an unknown index, or a
// variable at the head of a loop.
import { type Assumptions, assumptionsOf, dependingOn } from "../../rules/assumptions";
import { type Cause, joinCauses, NO_CAUSES } from "../../rules/causes";
import type { Judgement } from "../../rules/judgement";
import { join } from "../../rules/lattice";
import { uncoupled } from "../../rules/reduce";
import { type Context, unsupported } from "../context/context";
import { disagreement, known, unknown } from "../domain/condition";
import { standsForMany } from "../domain/indices";
import type { State } from "../domain/state";
import type { Term } from "../domain/term";
import { MAX_OTHERS } from "../domain/tuning";
import {
  booleanValue,
  isSame,
  isString,
  isTerm,
  isText,
  isVerbatim,
  type Opaque,
  opaque,
  type Value,
} from "../domain/values";
import { escape } from "./escape";
import type { HeapContext } from "./heap";
import { unknownIndex } from "./indices";
import { asNumber } from "./input-numbers";

export interface JoinedValue {
  /** Covers the alternatives that are numbers. */
  readonly number?: Judgement;
  /** The others, each kind of them once. */
  readonly others: readonly Value[];
  /** Why the runs may have different alternatives, if they may. */
  readonly causes?: readonly Cause[];
  readonly assumptions: Assumptions;
}

export const BOTTOM: JoinedValue = { others: [], assumptions: 0 };

export function asJoined(cx: HeapContext, state: State, value: Value): JoinedValue {
  if (isTerm(value)) return { number: state.judge(value), others: [], assumptions: 0 };
  switch (value.kind) {
    case "hole":
      return { others: [], assumptions: value.assumptions };
    case "choice": {
      const [first, second] = [asJoined(cx, state, value.whenTrue), asJoined(cx, state, value.whenFalse)];
      const both = joinValues(cx, state, first, second);
      const causes = disagreement(value.condition.unstable);
      // With a number on each side, each run may have a different one.
      const number = causes && first.number && second.number ? uncoupled(both.number!, causes) : both.number;
      return dependingOn({ ...both, number, causes: eitherCauses(both.causes, causes) }, value.condition);
    }
    case "boolean": {
      const { condition } = value;
      const plain = condition.kind === "constant" ? known(condition.value) : unknown(disagreement(condition.unstable));
      return { others: [booleanValue(plain)], assumptions: condition.assumptions };
    }
    case "text": {
      const { kind, of, causes, source, unbounded } = value;
      const isParticular = value.typeOf ?? value.number ?? value.values ?? source?.key;
      const general =
        isParticular === undefined ? value : { kind, of, causes, source: source && { input: source.input }, unbounded };
      return { others: [general], assumptions: 0 };
    }
    default:
      return { others: [value], assumptions: 0 };
  }
}

function eitherCauses(a?: readonly Cause[], b?: readonly Cause[]): readonly Cause[] | undefined {
  return a && b ? joinCauses(a, b) : (a ?? b);
}

/** `a` itself where it already covers `b`. */
export function joinOthers(cx: HeapContext, state: State, a: readonly Value[], b: readonly Value[]): readonly Value[] {
  let others = a;
  for (const value of b) {
    const alike = others.map((other) => joinAlike(cx, other, value));
    const at = alike.findIndex((each) => each !== undefined);
    if (at < 0) others = [...others, value];
    else if (alike[at] !== others[at]) others = others.with(at, alike[at]!);
  }
  if (others.length <= MAX_OTHERS) return others;
  const all = others.find((value) => value.kind === "opaque") ?? tooMany(cx, `${MAX_OTHERS} objects`);
  for (const value of others) escape(cx, value, all.causes, state);
  return a.includes(all) ? a : [all];
}

export function tooMany(cx: Context, limit: string): Opaque {
  return unsupported(cx, cx.mode.calls.at(-1) ?? cx.fn.nameSpan, `a choice among more than ${limit}`);
}

/** One value that covers two of a kind: `a` itself if it does. */
function joinAlike(cx: HeapContext, a: Value, b: Value): Value | undefined {
  if (isSame(a, b)) return a;

  if (isText(a) && isText(b)) {
    const causes = b.kind === "text" ? b.causes : undefined;
    const of =
      isString(a) && isString(b)
        ? "string"
        : a.kind === "text" && b.kind === "text" && a.of === b.of
          ? a.of
          : undefined;
    const texts = [a, b].filter((each) => each.kind === "text");
    const source = isVerbatim(a) && isVerbatim(b) ? (texts[0]?.source ?? {}) : undefined;
    const unbounded = of === "bigint" && texts.some((each) => each.unbounded);
    const isCovered =
      a.kind === "text" &&
      (a.causes || !causes) &&
      a.of === of &&
      (source || !isVerbatim(a)) &&
      (a.unbounded || !unbounded);
    return isCovered
      ? a
      : { kind: "text", of, causes: causes ?? (a.kind === "text" ? a.causes : undefined), source, unbounded };
  }
  if (a.kind === "opaque" && b.kind === "opaque") return a;
  if (a.kind === "boolean" && b.kind === "boolean") {
    const [own, other] = [a, b].map(({ condition }) => disagreement(condition.unstable));
    return a.condition.kind === "unknown" && (own || !other) ? a : booleanValue(unknown(other));
  }
  if (a.kind !== "reference" || b.kind !== "reference" || a.object !== b.object) return undefined;
  const covers = a.indices.map((index, at) => index.many || index.key === b.indices[at].key);
  return covers.every(Boolean)
    ? a
    : a.object.reference(a.indices.map((index, at) => (covers[at] ? index : unknownIndex(cx, true))));
}

export function joinValues(cx: HeapContext, state: State, a: JoinedValue, b: JoinedValue): JoinedValue {
  return {
    number: a.number && b.number ? join(a.number, b.number) : (a.number ?? b.number),
    others: joinOthers(cx, state, a.others, b.others),
    causes: eitherCauses(a.causes, b.causes),
    assumptions: assumptionsOf(a, b),
  };
}

/** For a value that each run may have reached in its own way. */
export function apart(joined: JoinedValue, causes: readonly Cause[]): JoinedValue {
  const number = joined.number && uncoupled(joined.number, causes);
  return { ...joined, number, causes: eitherCauses(joined.causes, causes) };
}

/** A new value of which just this is known. */
export function instantiate(cx: HeapContext, state: State, joined: JoinedValue): Value {
  const { number, others, causes, assumptions } = joined;
  cx.budget.spend(2);
  const leaf = (judgement: Judgement): Term => cx.terms.leaf(dependingOn(judgement, assumptions));
  const alternatives = others.flatMap((value) => instances(cx, value, causes));
  if (number) alternatives.push(leaf(number));
  if (alternatives.length === 0) return { kind: "hole", assumptions };
  if (others.length > 0) state.relyOn(assumptions);
  return alternatives.reduceRight((whenFalse, whenTrue) => {
    const [first, second] = [whenTrue, whenFalse].map((value) => asNumber(cx, state, value));
    const both = first && second && join(state.judge(first), state.judge(second));
    const size = 1 + (whenFalse.kind === "choice" ? whenFalse.size : 1);
    const asOne = both && leaf(causes ? uncoupled(both, causes) : both);
    return { kind: "choice", condition: unknown(causes), whenTrue, whenFalse, size, number: asOne };
  });
}

function instances(cx: HeapContext, value: Value, causes: readonly Cause[] | undefined): Value[] {
  if (value.kind === "text") return [{ ...value, causes: eitherCauses(value.causes, causes) }];
  if (value.kind === "opaque") return [opaque(joinCauses(value.causes, causes ?? NO_CAUSES))];
  if (value.kind === "boolean" && value.condition.kind !== "constant") {
    return [booleanValue(unknown(eitherCauses(disagreement(value.condition.unstable), causes)))];
  }
  if (value.kind !== "reference" || !standsForMany(value.indices)) return [value];
  const member = (): Value =>
    value.object.reference(value.indices.map((index) => (index.many ? unknownIndex(cx) : index)));
  // Each run may have a member of its own.
  return causes ? [member(), member()] : [member()];
}

export function joinAll(cx: HeapContext, state: State, values: readonly Value[]): JoinedValue {
  return values.reduce((all, value) => joinValues(cx, state, all, asJoined(cx, state, value)), BOTTOM);
}

/** A value that is one of these: the same one in both runs, unless `causes` says why not. */
export function blend(cx: HeapContext, state: State, values: readonly Value[], causes?: readonly Cause[]): Value {
  const joined = joinAll(cx, state, values);
  const value = instantiate(cx, state, causes ? apart(joined, causes) : joined);
  const present = values.filter(({ kind }) => kind !== "hole");
  if (value.kind === "leaf" && !causes && present.every(isTerm)) value.sources = present.map((term) => ({ term }));
  return value;
}
