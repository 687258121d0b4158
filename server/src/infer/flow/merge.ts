// The state where two paths meet.
import { IN_BOUNDS, NO_ALIAS } from "../../rules/assumptions";
import { assuming } from "../../rules/bound";
import { retired } from "../../rules/growth";
import type { Judgement } from "../../rules/judgement";
import { join, largerBound, withoutPastCounts } from "../../rules/lattice";
import { minus, negated, type Polynomial, quantitiesOf } from "../../rules/polynomial";
import { recentFacts } from "../../rules/prover";
import { formOf, isExact, isInteger, joinCauses, settle } from "../../rules/settle";
import { proves, unsupported } from "../context/context";
import { type Condition, disagreement, either, or, sharedPartings } from "../domain/condition";
import { standsForMany } from "../domain/indices";
import { joinPaths } from "../domain/join-paths";
import { commonAncestor, type State } from "../domain/state";
import type { Selection, Term } from "../domain/term";
import { booleanValue, isSame, isTerm, opaque, type Value } from "../domain/values";
import { escape } from "../heap/escape";
import type { HeapContext } from "../heap/heap";
import { asNumber } from "../heap/input-numbers";
import { valueIn } from "../heap/store";
import { named } from "../numbers/integers";
import { crossing } from "./discontinuity";

/** Two paths, and what tells them apart. */
export interface Junction {
  readonly base: State;
  readonly arms: readonly [State, State];
  /** True in a run that came by the first. */
  readonly condition: Condition;
  readonly merged: State;
}

const MOST_ALTERNATIVES = 24;
const MOST_FACTS_KEPT = 6;

export function merge(cx: HeapContext, a: State, b: State): State {
  const base = commonAncestor(a, b);
  const [pathA, pathB] = [a.pathFrom(base), b.pathFrom(base)];
  const partings = sharedPartings(pathA.partings, pathB.partings);
  const condition = partings.length === pathA.partings.length && !partings[0]?.several ? pathA : { ...pathA, partings };
  const merged = base.fork(or(pathA, pathB));
  merged.rests = a.rests | b.rests;
  merged.guardRests |= a.guardRests | b.guardRests;
  const junction: Junction = { base, arms: [a, b], condition, merged };
  mergeFacts(cx, junction);
  mergeJudgements(cx, junction);
  for (const cell of new Set([...a.cellsWrittenSince(base), ...b.cellsWrittenSince(base)])) {
    if (cell.dead) continue;
    cx.budget.spend();
    // A cell that stands for many elements adds to what others say of them, so a path may simply lack it.
    const mayLack = partings.length === 0 && standsForMany(cell.indices);
    const [x, y] = [a, b].map((state) => (mayLack ? state.read(cell) : valueIn(cx, state, cell)));
    const value = x && y ? select(cx, junction, x, y) : x ? carried(cx, a, x) : y && carried(cx, b, y);
    if (value) merged.write(cell, value);
  }
  return merged;
}

function mergeFacts(cx: HeapContext, { base, arms, merged }: Junction): void {
  arms.forEach((own, side) => {
    for (const fact of recentFacts(own.facts, base.facts).slice(0, MOST_FACTS_KEPT)) {
      if (quantitiesOf(fact).some(({ role, atMost }) => role === "count" && atMost) || proves(cx, fact, merged))
        continue;
      if (!proves(cx, fact, arms[1 - side])) continue;
      merged.addFact(fact);
      merged.rests |= merged.guardRests;
    }
  });
}

function mergeJudgements(cx: HeapContext, { base, arms: [a, b], condition, merged }: Junction): void {
  const [inA, inB] = [a.termsJudgedSince(base), b.termsJudgedSince(base)];
  cx.budget.spend((inA.size + inB.size) >> 2);
  for (const term of inA) {
    if (!inB.has(term)) continue;
    const both = join(a.judge(term), b.judge(term));
    if (condition.partings.length === 0) {
      const form = both.form ?? (base.judgements.get(term) ?? term.given)?.form;
      merged.record(term, { ...both, form, rests: both.rests | condition.rests });
      continue;
    }
    // Where each run took its own path, only what was known of the errors before still holds.
    const { rp, ap, rests, form, causes } = base.judge(term);
    merged.record(
      term,
      settle({ ...both, rp, ap, form, rests: both.rests | rests, causes: joinCauses(both.causes, causes) }, false),
    );
  }
  // What it took to read an input stays with it.
  for (const [state, terms] of [[a, inA] as const, [b, inB] as const]) {
    for (const term of terms) {
      if (term.kind !== "leaf" || term.name === undefined) continue;
      const [kept, gained] = [merged.judge(term), state.judge(term).rests & (IN_BOUNDS | NO_ALIAS)];
      if (gained & ~kept.rests) merged.record(term, { ...kept, rests: kept.rests | gained });
    }
  }
}

/** A value that only one path has, with what that path knew of it. */
function carried(cx: HeapContext, state: State, value: Value): Value {
  return isTerm(value) ? cx.terms.pinned(value, withoutPastCounts(state.judge(value))) : value;
}

function select(cx: HeapContext, junction: Junction, x: Value, y: Value): Value {
  if (isSame(x, y)) return x;
  const { arms, condition, merged } = junction;
  if (isTerm(x) && isTerm(y)) return selectNumber(cx, junction, x, y);
  const causes = disagreement(condition.partings);
  if (x.kind === "boolean" && y.kind === "boolean") return booleanValue(either(condition, x.condition, y.condition));
  if (x.kind === "opaque" && y.kind === "opaque") return opaque(joinCauses(x.causes, y.causes));
  if (x.kind === "opaque" ? isTerm(y) : y.kind === "opaque" && isTerm(x)) return x.kind === "opaque" ? x : y;
  if (x.kind === "hole" || y.kind === "hole") {
    const [hole, other, state] = x.kind === "hole" ? [x, y, arms[1]] : [y, x, arms[0]];
    if (other.kind === "hole") return other.rests === 0 ? hole : other;
    if (hole.kind === "hole") merged.rests |= hole.rests | condition.rests;
    if (!causes) return carried(cx, state, other);
    escape(cx, other, causes, state);
    return opaque(causes);
  }
  const size = sizeOf(x) + sizeOf(y);
  const [first, second] = [asNumber(cx, arms[0], x), asNumber(cx, arms[1], y)];
  const number = first && second && selectNumber(cx, junction, first, second);
  if (size <= MOST_ALTERNATIVES) {
    return {
      kind: "choice",
      condition,
      whenTrue: carried(cx, arms[0], x),
      whenFalse: carried(cx, arms[1], y),
      size,
      number,
    };
  }
  const lost = unsupported(
    cx,
    cx.mode.calls.at(-1) ?? cx.fn.nameSpan,
    `a choice among more than ${MOST_ALTERNATIVES} objects or kinds of value`,
  );
  escape(cx, x, lost.causes, arms[0]);
  escape(cx, y, lost.causes, arms[1]);
  return number ? { kind: "choice", condition, whenTrue: lost, whenFalse: lost, size: 2, number } : lost;
}

function sizeOf(value: Value): number {
  return value.kind === "choice" ? value.size : 1;
}

function selectNumber(cx: HeapContext, junction: Junction, x: Term, y: Term): Term {
  cx.budget.spend(4);
  const { arms, condition, merged } = junction;
  const [a, b] = [arms[0].judge(x), arms[1].judge(y)];
  let given = joinPaths([a, arms[0].facts], [b, arms[1].facts]);
  let parted: Selection["parted"];
  if (condition.partings.length > 0) {
    const across = crossing(cx, junction, [x, y], given);
    const causes = joinCauses(given.causes, across.causes);
    const [rp, ap] = [largerBound(given.rp, across.rp), largerBound(given.ap, across.ap)];
    given = {
      ...given,
      rp,
      ap,
      causes,
      form: ap.value === 0 ? given.form : undefined,
      rests: given.rests | across.rests,
    };
    parted = { rp: assuming(across.rp, across.rests), ap: assuming(across.ap, across.rests) };
  } else if (!given.form && isExact(given) && isInteger(given)) {
    const form = commonForm(cx, arms, [a, b]);
    if (form) given = { ...given, form, size: undefined };
    else if (given.size) given = named(cx, merged, given, given.size);
  }
  given = settle({ ...given, rests: given.rests | condition.rests }, merged.together);
  return {
    kind: "selection",
    id: cx.terms.nextId(),
    operands: [x, y],
    span: (x.kind === "literal" ? y.span : x.span) ?? y.span,
    condition,
    given,
    arms: [
      { judgement: a, state: arms[0] },
      { judgement: b, state: arms[1] },
    ],
    parted,
  };
}

/** A count that is 0 on the path where n is 0, and n on the other, is n on both. */
function commonForm(cx: HeapContext, arms: readonly State[], sides: readonly Judgement[]): Polynomial | undefined {
  if (!sides.some((side) => side.form)) return undefined;
  const forms = sides.map(formOf);
  const isEqual = (candidate: Polynomial, side: number): boolean => {
    const gap = forms[side] && minus(forms[side], candidate);
    return gap !== undefined && proves(cx, gap, arms[side]) && proves(cx, negated(gap), arms[side]);
  };
  return sides
    .flatMap((side) => (side.form ? [retired(side.form, true)] : []))
    .filter((form) => form.every(({ coefficient: { lo, hi } }) => lo === hi && Number.isInteger(lo)))
    .find((form) => isEqual(form, 0) && isEqual(form, 1));
}
