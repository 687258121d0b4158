// Variables that feed on themselves with signs, as in a filter or a rotation. The sizes of their changes would add up
// without limit, so the pass is written out as a linear system, which is solved as a whole.
import { dependingOn } from "../../rules/assumptions";
import { bound, type Bound } from "../../rules/bound";
import type { Formula } from "../../rules/formulas/formula";
import * as formulas from "../../rules/formulas/formula";
import { limitOf } from "../../rules/formulas/limits";
import { isGrowth } from "../../rules/growth";
import { isExact, mayNotBeFinite, withinRanges } from "../../rules/judgement";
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
import type { Invariant, TrialPass } from "./invariant";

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

/** The variables that are worth solving for in this way. */
function coupled(
  invariant: Invariant,
  { head, back }: Pick<TrialPass, "head" | "back">,
): [Passes, [CarriedVariable, Term][]] {
  const loop = invariant.passesOf(head, back);
  const wanted = [...invariant.variables.values()].flatMap((carried): [CarriedVariable, Term][] => {
    const [own, { number }] = [head.read(carried.cell) as Term, carried];
    const next = loop.variables.get(own)?.next;
    const isWanted =
      next && number && !mayNotBeFinite(number) && !isExact(number) && variablesUnder(next, loop).length > 0;
    return isWanted && !isPlainSum(own, next, loop) ? [[carried, own]] : [];
  });
  return [loop, wanted];
}

export function hasCoupledVariables(invariant: Invariant): boolean {
  const { head, back } = invariant.lastPass ?? {};
  return !!head && !!back && coupled(invariant, { head, back })[1].length > 0;
}

/** Calls `take` with a limit on the part that `partOf` picks of each variable, where there is one. */
function solve(
  invariant: Invariant,
  trial: TrialPass | undefined,
  purpose: Purpose,
  partOf: (expanded: Expanded) => Formula,
): { carried: CarriedVariable; limit: Polynomial; evidence: Case }[] {
  if (!trial) return [];
  const { cx, count, entry } = invariant;
  const [loop, wanted] = coupled(invariant, trial);
  const work = { left: cx.budget.isSurvey ? FORMULA_WORK.survey : FORMULA_WORK.loop };
  const [before, of] = [work.left, new Case(cx, new Writer(false), purpose, work, entry.facts)];
  const recurrence = new Recurrence(new Expansion(of), loop, count.most);
  const found = unlessOutOfWork(() =>
    wanted.flatMap(([carried, head]) => {
      const limit = formulas.unlessNoFormula(() => limitOf(partOf(recurrence.atHead(head))));
      const isUsable = limit && isGrowth(limit) && (count.most || !poly.mentions(limit, count.quantity));
      return isUsable ? [{ carried, limit, evidence: of }] : [];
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
  const trial = invariant.trial(invariant.head(), { finite, rangesOnly: true });
  for (const { carried, limit, evidence } of solve(invariant, trial, "ranges", ({ size }) => size)) {
    const [own, most] = [carried.number!, poly.enclose(limit).hi];
    const narrowed = withinRanges(own, range(-most, most));
    if (narrowed.computed === own.computed && narrowed.exact === own.exact) continue;

    // A size may still do better than this limit.
    carried.wasWidened ||= carried.needsSize;
    carried.number = dependingOn({ ...narrowed, size: poly.degree(limit) > 0 ? limit : undefined }, evidence);
    if (!poly.mentions(limit, invariant.count.quantity)) steady.push(carried);
  }
  return steady;
}

/** An `ap` for each of those variables, from the ranges and the errors that are known by now. */
export function linearErrors(invariant: Invariant): Map<CarriedVariable, Bound> {
  if (invariant.unstable.length > 0) return new Map();
  const trial = invariant.trial(invariant.head(), { finite: invariant.cx.mode.finite, rangesOnly: false });
  const found = solve(invariant, trial, "errors", ({ error }) => resolved(formulas.sizeOfFormula(error)));
  return new Map(
    found.map(({ carried, limit, evidence }) => [
      carried,
      bound(Infinity, "linear recurrence", evidence.assumptions, limit),
    ]),
  );
}
