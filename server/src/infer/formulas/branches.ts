// A number that is one of two, written out.
import { hull, type Interval } from "../../numeric/interval";
import * as formulas from "../../rules/formulas/formula";
import { type Formula, NO_FORMULA, type Product, sizeOfFormula, sumOf } from "../../rules/formulas/formula";
import * as poly from "../../rules/polynomial";
import type { State } from "../domain/state";
import type { Selection, Term } from "../domain/term";
import { LARGEST_USEFUL_RP } from "../domain/tuning";
import { extremeOf } from "../numbers/extremes";
import { type Expanded, type Expansion, resolved } from "./expansion";

/** Thrown so that each side of a branch gets a case of its own. */
export class Split {
  constructor(readonly selection: Selection) {}
}

export function ofSelection(expansion: Expansion, term: Selection, state: State): Expanded {
  const { of, setting } = expansion;
  const { condition, arms, operands } = term;
  const judgement = expansion.judge(term, state);
  of.relyOn(term.given, ...arms.map((arm) => arm.state.reached));
  const mayPart = of.purpose !== "ranges" && (term.discontinuity !== undefined || setting.alone !== undefined);
  if (!mayPart && !setting.loop && !setting.isBranch && !setting.valuesOnly) {
    const side = of.choices.get(condition);
    if (side !== undefined) return expansion.expand(operands[side], arms[side].state);
    if (of.options.maySplit) throw new Split(term);
  }
  const shared = sharedTerms(expansion, operands);
  const expandArms = (isAlone: boolean): Expanded[] =>
    operands.map((operand, side) => {
      const outside = (each: Term) =>
        shared.has(each) || expansion.has(each) ? ([expansion, state] as const) : setting.outside?.(each);
      const alone = isAlone ? arms[side].state : undefined;
      // Where one run may be in a branch alone, its guard says nothing of the other.
      return expansion.inner({ outside, isBranch: true, alone }).expand(operand, isAlone ? state : arms[side].state);
    });
  const range = expansion.rangeOf(judgement);
  const eitherArm = ([a, b]: readonly Expanded[], across: Formula): Expanded => {
    const value = formulas.ofAtom(expansion.opaque(range, { upper: formulas.largestOf(a.size, b.size) }));
    const error = expansion.error(
      formulas.largestOf(across, ...[a, b].map((arm) => resolved(sizeOfFormula(arm.error)))),
    );
    return { value, error, size: value, name: a.name && b.name && value[0].factors[0].atom };
  };
  const both = mayPart ? formulas.unlessNoFormula(() => expandArms(true)) : expandArms(false);
  const isSameValue = !!both && formulas.difference(both[0].value, both[1].value).length === 0;
  if (!both || (mayPart && !isSameValue)) {
    if (both && extremeOf(term)) return eitherArm(both, []);
    // The runs take one branch together, or else are as far apart as the branches are at the boundary.
    const across = setting.alone ? undefined : term.discontinuity?.ap;
    if (!across || !(across.value <= LARGEST_USEFUL_RP) || of.purpose !== "sizes" || setting.loop) throw NO_FORMULA;
    of.relyOn(across);
    return eitherArm(expandArms(false), formulas.ofNumber(across.value));
  }
  const [a, b] = both;
  const value = isSameValue ? a.value : eitherOf(expansion, a.value, b.value);
  const size = isSameValue ? a.size : a.name && b.name ? formulas.largestOf(a.size, b.size) : sizeOfFormula(value);
  const name = a.name && b.name && expansion.opaque(range, { value, upper: size });
  return { value, error: eitherError(expansion, a.error, b.error), size, name };
}

/** Those that both operands are made of. Both paths have them, so they are written out once. */
function sharedTerms(expansion: Expansion, operands: readonly Term[]): Set<Term> {
  const [first, second] = operands.map((root) => {
    const found = new Set([root]);
    for (const term of found) {
      if (!expansion.has(term) && !expansion.setting.outside?.(term))
        for (const operand of term.operands) found.add(operand);
    }
    expansion.of.spend(found.size >> 2);
    return found;
  });
  return new Set([...first].filter((term) => second.has(term)));
}

/** A product that the two do not share gets a new atom as its coefficient, which is that of the branch taken. */
function eitherOf(expansion: Expansion, a: Formula, b: Formula): Formula {
  const differing = formulas.difference(a, b);
  const coefficientIn = (formula: Formula, key: string): Interval =>
    poly.enclose(formula.find((each) => each.key === key)?.coefficient ?? []);
  const switched = differing.map(({ key, factors }) => {
    const atom = expansion.opaque(hull(coefficientIn(a, key), coefficientIn(b, key)));
    return formulas.productOf([...factors, { atom, power: formulas.UNIT }]);
  });
  return sumOf(
    a.filter(({ key }) => !differing.some((each) => each.key === key)),
    switched,
  );
}

/** Only one branch's own roundings happen, so the larger of their sizes covers both. */
function eitherError(expansion: Expansion, a: Formula, b: Formula): Formula {
  const differing = new Set(formulas.difference(a, b).map(({ key }) => key));
  const isOwn = ({ key, factors }: Product): boolean =>
    differing.has(key) && !factors.some(({ atom }) => atom.kind === "error" && !atom.upper);
  const own = formulas.largestOf(...[a, b].map((error) => resolved(sizeOfFormula(error.filter(isOwn)))));
  const [restOfA, restOfB] = [a, b].map((error) => error.filter((each) => !isOwn(each)));
  return sumOf(eitherOf(expansion, restOfA, restOfB), expansion.error(own));
}
