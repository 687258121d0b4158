// Variables that feed on themselves with signs, as in a filter or a rotation. The sizes of their changes would add up
// without limit, so the pass is written out as a linear system, which is solved as a whole.
import type { Interval } from "../../numeric/interval";
import { dependingOn } from "../../rules/assumptions";
import { bound, type Bound } from "../../rules/bound";
import type { Formula } from "../../rules/formulas/formula";
import * as formulas from "../../rules/formulas/formula";
import { limitOf } from "../../rules/formulas/limits";
import { isGrowth, positivePart } from "../../rules/growth";
import { withinRanges } from "../../rules/judgement";
import type { Polynomial } from "../../rules/polynomial";
import * as poly from "../../rules/polynomial";
import { range } from "../../rules/range";
import { unlessOutOfWork } from "../context/budget";
import type { Passes, Term } from "../domain/term";
import { unpinned } from "../domain/terms";
import { FORMULA_WORK } from "../domain/tuning";
import { Case, type Expanded, Expansion, type Purpose, resolved } from "../formulas/expansion";
import { Writer } from "../formulas/paths";
import { Recurrence, variablesUnder } from "../formulas/recurrence";
import type { CarriedVariable } from "./carried";
import type { Invariant } from "./invariant";
import { type Ends, Lags } from "./lags";

/** Whether it only has terms added to it that owe nothing to a variable. The plain recurrence does that as well. */
function isPlainSum(head: Term, next: Term, loop: Passes): boolean {
  const found = new Set([unpinned(next)]);
  for (const term of found) {
    if (term === head) continue;
    const isSum = term.kind === "application" && /^(add|subtract|min|max)$/.test(term.operation.name);
    const own = isSum ? term.operands.filter((operand) => variablesUnder(operand, loop).length > 0) : term.operands;
    if (isSum ? own.length !== 1 : term.kind !== "selection") return false;
    for (const operand of own) found.add(unpinned(operand));
  }
  return true;
}

/** The variables that are worth solving for in this way. For a segment, that is its latest element. */
function coupled(invariant: Invariant, ends: Ends, lags: readonly Lags[] = []): [Passes, [CarriedVariable, Term][]] {
  const plain = invariant.passesOf(ends.head, ends.back);
  const elements = lags.map((each) => each.variablesIn(ends));
  const loop = { ...plain, variables: new Map([...plain.variables, ...elements.flat()]) };
  const wanted = [...invariant.variables.values()].flatMap((carried): [CarriedVariable, Term][] => {
    const latest = elements[lags.findIndex(({ segment }) => segment === carried)]?.[0]?.[0];
    const own = latest ?? (ends.head.read(carried.cell) as Term);
    const next = loop.variables.get(own)?.next;
    const isWanted = next && carried.hasError && variablesUnder(next, loop).length > 0;
    return isWanted && !isPlainSum(own, next, loop) ? [[carried, own]] : [];
  });
  return [loop, wanted];
}

export function lagsOf(invariant: Invariant): Lags[] {
  const { head, back } = invariant.lastPass ?? {};
  return head && back ? Lags.readIn(invariant, { head, back }).filter(({ segment }) => segment.hasError) : [];
}

export function hasCoupledVariables(invariant: Invariant): boolean {
  const { head, back } = invariant.lastPass ?? {};
  return !!head && !!back && (coupled(invariant, { head, back })[1].length > 0 || lagsOf(invariant).length > 0);
}

interface Solved {
  readonly carried: CarriedVariable;
  readonly limit?: Polynomial;
  /** For `ranges`: an interval that it never leaves. */
  readonly trap?: Interval;
  readonly evidence: Case;
}

/** Gives a limit on the part that `partOf` picks of each variable, where there is one. */
function solve(
  invariant: Invariant,
  finite: boolean,
  purpose: Purpose,
  partOf: (expanded: Expanded) => Formula,
): Solved[] {
  const { cx, count, entry } = invariant;
  const [lags, start] = [lagsOf(invariant), invariant.head()];
  for (const each of lags) each.placeIn(start);
  const trial = invariant.trial(start, { finite, rangesOnly: purpose === "ranges" });
  const [loop, wanted] = trial ? coupled(invariant, trial, lags) : [];
  for (const each of lags) each.forget();
  if (!loop || !wanted) return [];
  const work = { left: cx.budget.isSurvey ? FORMULA_WORK.survey : FORMULA_WORK.loop };
  const [before, of] = [work.left, new Case(cx, new Writer(false), purpose, work, entry.facts)];
  const recurrence = new Recurrence(new Expansion(of), loop, count.most);
  const found = unlessOutOfWork(() =>
    wanted.map(([carried, head]): Solved => {
      const own = formulas.unlessNoFormula(() => limitOf(partOf(recurrence.atHead(head))));
      const isUsable = own && isGrowth(own) && (count.most || !poly.mentions(own, count.quantity));
      // A segment has the elements of all earlier passes too, so its limit must never fall.
      const limit = isUsable ? (carried.isSegment ? positivePart(own) : own) : undefined;
      const trap = purpose === "ranges" ? formulas.unlessNoFormula(() => recurrence.trapOf(head)) : undefined;
      return { carried, limit, trap, evidence: of };
    }),
  );
  cx.budget.spend((before - work.left) >> 2);
  return found ?? [];
}

/**
 * Narrows the ranges that widening gave up on, and gives the variables that do not grow with the count. With `finite`,
 * that supposes that nothing overflows.
 */
export function solveLinearRanges(invariant: Invariant, finite: boolean): CarriedVariable[] {
  const steady: CarriedVariable[] = [];
  if (![...invariant.variables.values()].some(({ wasWidened }) => wasWidened)) return steady;
  for (const { carried, limit, trap, evidence } of solve(invariant, finite, "ranges", ({ size }) => size)) {
    const [own, most] = [carried.number!, limit ? poly.enclose(limit).hi : Infinity];
    const narrowed = withinRanges(own, range(Math.max(-most, trap?.lo ?? -most), Math.min(most, trap?.hi ?? most)));
    if (narrowed.computed === own.computed && narrowed.exact === own.exact) continue;

    // A size may still do better than this limit.
    carried.wasWidened ||= carried.needsSize;
    const size = limit && !trap && poly.degree(limit) > 0 ? limit : undefined;
    carried.number = dependingOn({ ...narrowed, size }, evidence);
    if (!size || !poly.mentions(size, invariant.count.quantity)) steady.push(carried);
  }
  return steady;
}

/** An `ap` for each of those variables, from the ranges and the errors that are known by now. */
export function linearErrors(invariant: Invariant): Map<CarriedVariable, Bound> {
  if (invariant.unstable.length > 0) return new Map();
  const { finite } = invariant.cx.mode;
  const found = solve(invariant, finite, "errors", ({ error }) => resolved(formulas.sizeOfFormula(error)));
  return new Map(
    found.flatMap(({ carried, limit, evidence }) =>
      limit ? [[carried, bound(Infinity, "linear recurrence", evidence.assumptions, limit)]] : [],
    ),
  );
}
