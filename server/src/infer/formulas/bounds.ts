// What writing a number out shows of its error: a bound in the size of its terms, or a tighter plain one.
import { magnitude, mignitude } from "../../numeric/interval";
import { divUp, subDown } from "../../numeric/outward";
import { type Assuming, dependingOn } from "../../rules/assumptions";
import { better, bound, type Bound, larger, NO_BOUND } from "../../rules/bound";
import { isWithin, sharedOut, weakenedInPlace } from "../../rules/formulas/compare";
import type { Formula } from "../../rules/formulas/formula";
import * as formulas from "../../rules/formulas/formula";
import { limitOf, withLimitedVariances } from "../../rules/formulas/limits";
import { readable, type SizeBound, writable } from "../../rules/formulas/writable";
import { isGrowth, retired } from "../../rules/growth";
import { isExact, type Judgement, mayNotBeFinite } from "../../rules/judgement";
import * as poly from "../../rules/polynomial";
import type { Errors } from "../../rules/propagation";
import { reduce } from "../../rules/reduce";
import { CLAIM_PROOF_EFFORT } from "../../rules/tuning";
import type { Refined, ValueAtPoint } from "../context/findings";
import type { Size } from "../domain/term";
import { DEEPEST_FORMULA, FORMULA_WORK } from "../domain/tuning";
import type { HeapContext } from "../heap/heap";
import { refineValue } from "../numbers/refinement";
import { exactSizeOf, formulaOfSize } from "./claimed";
import type { Purpose } from "./expansion";
import { isUsefulRp } from "./leaves";
import { onEachPath, type Request, type WrittenOut } from "./paths";

const RULE = "signed errors";

function canBeWrittenOut({ judgement }: ValueAtPoint): boolean {
  return !mayNotBeFinite(judgement);
}

/** A bound that an annotation could write, in the inputs. */
export function sizeBoundOf(cx: HeapContext, number: ValueAtPoint, work: Request["work"]): SizeBound | undefined {
  if (!canBeWrittenOut(number) || isExact(number.judgement)) return undefined;
  const found = onEachPath(cx, number, { purpose: "sizes", work }, ({ bound, expansion }) =>
    writable(bound, (goal) => expansion.of.proves(goal)),
  );
  const size = found && formulas.unlessNoFormula(() => readable(formulas.largestOf(...found.results)));
  return size?.some(({ key }) => key !== "") ? dependingOn({ size, assumptions: 0 }, found) : undefined;
}

/** The evidence that its error is within a claimed size, if it is. */
export function withinSize(cx: HeapContext, number: ValueAtPoint, claimed: Size, slack: number): Assuming | undefined {
  const holds = ({ bound, expansion }: WrittenOut): true | undefined => {
    const allowed = formulas.scaled(formulaOfSize(expansion, claimed, number.state), 1 + slack);
    const fits = (size: Formula): boolean =>
      isWithin(size, allowed, (goal, given) => expansion.of.proves(goal, given, CLAIM_PROOF_EFFORT));
    // The claim may be the bound that was shown, which has been weakened in ways of its own.
    const shown = (): Formula => readable(writable(bound, (goal) => expansion.of.proves(goal)));
    return formulas.unlessNoFormula(() => fits(bound)) || fits(shown()) || undefined;
  };
  const attempt = (prefersPowers: boolean): Assuming | undefined =>
    onEachPath(cx, number, { purpose: "sizes", work: { left: FORMULA_WORK.claim }, prefersPowers }, holds);
  return canBeWrittenOut(number) ? (attempt(false) ?? (cx.findings.repeats ? attempt(true) : undefined)) : undefined;
}

/**
 * The least ε for which `size` is at most ε times `whole`, as a polynomial in lengths. The products of `whole` must have
 * plain numbers as their coefficients, unless `size` has no part in them.
 */
export function ratioOf(size: Formula, whole: Formula): poly.Polynomial | undefined {
  const shares = sharedOut(weakenedInPlace(size, whole), whole);
  const ratios = whole.map(({ key, coefficient }) => {
    const [share, least] = [shares?.get(key), mignitude(poly.enclose(coefficient))];
    if (share?.length === 0) return [];
    return share && least > 0 ? formulas.ofNumber(poly.overNumber(share, { lo: least, hi: least })) : undefined;
  });
  if (!shares || ratios.includes(undefined)) return undefined;
  return formulas.largestOf(...(ratios as Formula[]))[0]?.coefficient ?? [];
}

/** A relative error of at most ε is an `rp` of at most −ln(1 − ε) ≤ ε / (1 − ε). */
export function rpOfRatio(ratio: poly.Polynomial | undefined, rule = RULE): Bound {
  const most = ratio && isGrowth(ratio) ? magnitude(poly.enclose(ratio)) : Infinity;
  return most < 1
    ? bound(Infinity, rule, 0, poly.timesNumber(retired(ratio!, true), divUp(1, subDown(1, most))))
    : NO_BOUND;
}

/** A count has no meaning on the paths that miss its loop, so its limit takes its place. */
function apOf(size: Formula): Bound {
  const limit = limitOf(withLimitedVariances(size));
  return limit && isGrowth(limit) ? bound(Infinity, RULE, 0, retired(limit, true)) : NO_BOUND;
}

/** The bounds that signed errors give it. */
export function signedErrors(cx: HeapContext, number: ValueAtPoint, request: Request): Errors | undefined {
  if (!canBeWrittenOut(number) || isExact(number.judgement)) return undefined;
  const found = onEachPath(cx, number, request, (written) => {
    const whole = request.purpose === "sizes" ? exactSizeOf(written) : undefined;
    const relative = whole && formulas.unlessNoFormula(() => ratioOf(written.bound, whole));
    return { rp: rpOfRatio(relative), ap: formulas.unlessNoFormula(() => apOf(written.bound)) ?? NO_BOUND };
  });
  if (!found) return undefined;
  const [rp, ap] = (["rp", "ap"] as const).map((measure) =>
    dependingOn(
      found.results.map((each) => each[measure]).reduce((a, b) => larger(a, b, RULE)),
      found,
    ),
  );
  return { rp, ap };
}

export function withErrors({ judgement, state }: ValueAtPoint, found: Errors | undefined): Judgement {
  const [rp, ap] = [better(judgement.rp, found?.rp ?? NO_BOUND), better(judgement.ap, found?.ap ?? NO_BOUND)];
  return rp === judgement.rp && ap === judgement.ap ? judgement : reduce({ ...judgement, rp, ap }, state.together);
}

/** Whether a loop's result or an error-free operation goes into it. Refinement sees through neither. */
function purposesFor(cx: HeapContext, { term, judgement }: ValueAtPoint): Purpose[] {
  if (cx.findings.compensates && !cx.findings.repeats) return ["errors"];
  const found = new Set(cx.findings.repeats ? [term] : []);
  for (const each of found) {
    if (each.kind === "leaf" && each.loop)
      return judgement.unbounded || cx.budget.isSurvey ? ["sizes"] : ["sizes", "errors"];
    if (found.size < DEEPEST_FORMULA) for (const operand of each.operands) found.add(operand);
  }
  return [];
}

/** All that full analysis adds to the forward pass: refinement, signed errors, and a bound in the size of the terms. */
export function sharpened(cx: HeapContext, number: ValueAtPoint, effort: number, work: Request["work"]): Refined {
  const refined = refineValue(cx, number, effort);
  if (!cx.options.refiner) return refined;
  let { judgement } = refined;
  for (const purpose of purposesFor(cx, number)) {
    const known = { ...number, judgement };
    judgement = withErrors(known, signedErrors(cx, known, { purpose, work }));
  }
  const mayCancel = judgement.unbounded && !isUsefulRp(judgement.rp);
  const size = mayCancel ? sizeBoundOf(cx, number, work) : undefined;
  // A loop whose error had no limit as a number has one after all.
  const causes = size ? judgement.causes.filter(({ code }) => code !== "unsupported") : judgement.causes;
  return {
    ...refined,
    judgement: causes.length < judgement.causes.length ? { ...judgement, causes } : judgement,
    size,
  };
}
