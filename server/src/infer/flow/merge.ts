// The state where two paths meet.
import { dependingOn, IN_BOUNDS, isGranted, NO_ALIAS } from "../../rules/assumptions";
import { assuming } from "../../rules/bound";
import { joinCauses } from "../../rules/causes";
import { retired } from "../../rules/growth";
import { formOf, isExact, isInteger, type Judgement } from "../../rules/judgement";
import { join, largerBound, withoutPastCounts } from "../../rules/lattice";
import { minus, negated, type Polynomial, quantitiesOf } from "../../rules/polynomial";
import { recentFacts } from "../../rules/prover";
import { reduce } from "../../rules/reduce";
import { proves } from "../context/context";
import { type Condition, disagreement, either, or, sharedUnstable } from "../domain/condition";
import { standsForMany } from "../domain/indices";
import { joinPaths } from "../domain/join-paths";
import { commonAncestor, type State } from "../domain/state";
import type { Selection, Term } from "../domain/term";
import { MAX_ALTERNATIVES, MAX_FACTS_KEPT } from "../domain/tuning";
import { booleanValue, inputOf, isSame, isTerm, type Opaque, opaque, type Value } from "../domain/values";
import { escape } from "../heap/escape";
import type { HeapContext } from "../heap/heap";
import { asNumber, isShownToBe } from "../heap/input-numbers";
import { tooMany } from "../heap/joined";
import { valueIn } from "../heap/store";
import { named } from "../numbers/integers";
import { discontinuity } from "./discontinuity";

/** Two paths, and what tells them apart. */
export interface Junction {
  readonly base: State;
  readonly arms: readonly [State, State];
  /** True in a run that came by the first. */
  readonly condition: Condition;
  readonly merged: State;
}

export function merge(cx: HeapContext, a: State, b: State): State {
  const base = commonAncestor(a, b);
  const [pathA, pathB] = [a.pathFrom(base), b.pathFrom(base)];
  const unstable = sharedUnstable(pathA.unstable, pathB.unstable);
  const condition = unstable.length === pathA.unstable.length && !unstable[0]?.several ? pathA : { ...pathA, unstable };
  const merged = base.fork(or(pathA, pathB));
  merged.relyOn(a, b);
  merged.relyWhileGuarded(a.guardAssumptions, b.guardAssumptions);
  const junction: Junction = { base, arms: [a, b], condition, merged };
  mergeFacts(cx, junction);
  mergeJudgements(cx, junction);
  for (const cell of new Set([...a.cellsWrittenSince(base), ...b.cellsWrittenSince(base)])) {
    if (cell.dead) continue;
    cx.budget.spend();
    // A cell that stands for many elements adds to what others say of them, so a path may simply lack it.
    const mayLack = unstable.length === 0 && standsForMany(cell.indices);
    const [x, y] = [a, b].map((state) => (mayLack ? state.read(cell) : valueIn(cx, state, cell)));
    const value = x && y ? select(cx, junction, x, y) : x ? fromOnePath(cx, a, x) : y && fromOnePath(cx, b, y);
    if (value) merged.write(cell, value);
  }
  return merged;
}

function mergeFacts(cx: HeapContext, { base, arms, merged }: Junction): void {
  arms.forEach((own, side) => {
    for (const fact of recentFacts(own.facts, base.facts).slice(0, MAX_FACTS_KEPT)) {
      if (quantitiesOf(fact).some(({ role, atMost }) => role === "count" && atMost) || proves(cx, fact, merged))
        continue;
      if (!proves(cx, fact, arms[1 - side])) continue;
      merged.addFact(fact);
      merged.relyOn(merged.guardAssumptions);
    }
  });
}

function mergeJudgements(cx: HeapContext, { base, arms: [a, b], condition, merged }: Junction): void {
  const [inA, inB] = [a.termsJudgedSince(base), b.termsJudgedSince(base)];
  cx.budget.spend((inA.size + inB.size) >> 2);
  for (const term of inA) {
    if (!inB.has(term)) continue;
    const both = join(a.judge(term), b.judge(term));
    if (condition.unstable.length === 0) {
      const form = both.form ?? (base.judgements.get(term) ?? term.given)?.form;
      merged.record(term, dependingOn({ ...both, form }, condition));
      continue;
    }
    // Where each run took its own path, only what was known of the errors before still holds.
    const { rp, ap, assumptions, form, causes } = base.judge(term);
    const causesOfBoth = joinCauses(both.causes, causes);
    merged.record(term, reduce(dependingOn({ ...both, rp, ap, form, causes: causesOfBoth }, assumptions), false));
  }
  // An input that either path read is a number only if that read hit an element, so those assumptions outlast the path.
  for (const [state, terms] of [[a, inA] as const, [b, inB] as const]) {
    for (const term of terms) {
      if (term.kind !== "leaf" || term.name === undefined) continue;
      const [kept, gained] = [merged.judge(term), state.judge(term).assumptions & (IN_BOUNDS | NO_ALIAS)];
      if (!isGranted(gained, kept)) merged.record(term, dependingOn(kept, gained));
    }
  }
}

/** A value that only one path has, with what that path knew of it. */
function fromOnePath(cx: HeapContext, state: State, value: Value): Value {
  return isTerm(value) ? cx.terms.pinned(value, withoutPastCounts(state.judge(value))) : value;
}

/** The test that showed an input to be a number is forgotten where paths meet. */
function asShown(cx: HeapContext, state: State, value: Value): Value {
  const number = isShownToBe(state, value, "number") ? asNumber(cx, state, value) : undefined;
  if (number) inputOf(value)!.usedAsNumber = true;
  return number ?? value;
}

function select(cx: HeapContext, junction: Junction, left: Value, right: Value): Value {
  if (isSame(left, right)) return left;
  const { arms, condition, merged } = junction;
  const [x, y] = [asShown(cx, arms[0], left), asShown(cx, arms[1], right)];
  if (isTerm(x) && isTerm(y)) return selectNumber(cx, junction, x, y);
  const causes = disagreement(condition.unstable);
  if (x.kind === "boolean" && y.kind === "boolean") return booleanValue(either(condition, x.condition, y.condition));
  if (x.kind === "opaque" && y.kind === "opaque") return opaque(joinCauses(x.causes, y.causes));
  if (x.kind === "opaque" ? isTerm(y) : y.kind === "opaque" && isTerm(x))
    return { ...((x.kind === "opaque" ? x : y) as Opaque), isShared: false };
  if (x.kind === "hole" || y.kind === "hole") {
    const [hole, other, state] = x.kind === "hole" ? [x, y, arms[1]] : [y, x, arms[0]];
    if (other.kind === "hole") return other.assumptions === 0 ? hole : other;
    if (hole.kind === "hole") merged.relyOn(hole, condition);
    if (!causes) return fromOnePath(cx, state, other);
    escape(cx, other, causes, state);
    return opaque(causes);
  }
  const size = sizeOf(x) + sizeOf(y);
  const [first, second] = [asNumber(cx, arms[0], x), asNumber(cx, arms[1], y)];
  const number = first && second && selectNumber(cx, junction, first, second);
  if (size <= MAX_ALTERNATIVES) {
    const [whenTrue, whenFalse] = [fromOnePath(cx, arms[0], x), fromOnePath(cx, arms[1], y)];
    return { kind: "choice", condition, whenTrue, whenFalse, size, number };
  }
  const all = tooMany(cx, `${MAX_ALTERNATIVES} objects or kinds of value`);
  escape(cx, x, all.causes, arms[0]);
  escape(cx, y, all.causes, arms[1]);
  return number ? { kind: "choice", condition, whenTrue: all, whenFalse: all, size: 2, number } : all;
}

function sizeOf(value: Value): number {
  return value.kind === "choice" ? value.size : 1;
}

function selectNumber(cx: HeapContext, junction: Junction, x: Term, y: Term): Term {
  cx.budget.spend(4);
  const { arms, condition, merged } = junction;
  const [a, b] = [arms[0].judge(x), arms[1].judge(y)];
  let given = joinPaths([a, arms[0].facts], [b, arms[1].facts]);
  let jumpError: Selection["discontinuity"];
  if (condition.unstable.length > 0) {
    const jump = discontinuity(cx, junction, [x, y], given);
    const causes = joinCauses(given.causes, jump.causes);
    const [rp, ap] = [largerBound(given.rp, jump.rp), largerBound(given.ap, jump.ap)];
    given = dependingOn({ ...given, rp, ap, causes, form: ap.value === 0 ? given.form : undefined }, jump);
    jumpError = { rp: assuming(jump.rp, jump), ap: assuming(jump.ap, jump) };
  } else if (!given.form && isExact(given) && isInteger(given)) {
    const form = commonForm(cx, arms, [a, b]);
    if (form) given = { ...given, form, size: undefined };
    else if (given.size) given = named(cx, merged, given, given.size);
  }
  given = reduce(dependingOn(given, condition), merged.together);
  const span = (x.kind === "literal" ? y.span : x.span) ?? y.span;
  const taken = [a, b].map((judgement, side) => ({ judgement, state: arms[side] }));
  const id = cx.terms.nextId();
  return { kind: "selection", id, operands: [x, y], span, condition, given, arms: taken, discontinuity: jumpError };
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
