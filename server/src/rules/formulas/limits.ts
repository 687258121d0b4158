// A size as a polynomial in lengths, from the ranges of its atoms.
import * as intervals from "../../numeric/interval";
import { magnitude } from "../../numeric/interval";
import { mulUp, subUp } from "../../numeric/outward";
import { memo } from "../../text/memo";
import { largerOf, typicalValue, upperCoefficients } from "../growth";
import type { Polynomial } from "../polynomial";
import * as poly from "../polynomial";
import { INDEX, rangeOfFactor, rangeOfFactors, Substitution } from "./atoms";
import { dividedOut, folded, isZeroFormula } from "./folds";
import * as formulas from "./formula";
import { type Atom, type Formula, productOf } from "./formula";
import { familiesOf, type Family, isPartial } from "./gather";

/** Encloses a signed formula. */
export function rangeOfFormula(a: Formula): intervals.Interval {
  const parts = a.map(({ factors, coefficient }) =>
    intervals.multiply(poly.enclose(coefficient), rangeOfFactors(factors)),
  );
  return parts.reduce(intervals.add, intervals.ZERO);
}

/** At least a size that has no errors in it. */
export function limitOf(size: Formula, known = new Map<Atom, Polynomial>()): Polynomial | undefined {
  return formulas.unlessNoFormula(() => finiteLimit(size, known));
}

function finiteLimit(size: Formula, known: Map<Atom, Polynomial>): Polynomial {
  const ofAtom = (atom: Atom): Polynomial =>
    memo(known, atom, () => {
      const byRange = poly.constant(magnitude(atom.range));
      if (isPartial(atom) && atom.how === "sum")
        return poly.timesNumber(atom.count, magnitude(rangeOfFactors(atom.body)));
      const byParts = atom.upper && limitOf(atom.upper, known);
      return byParts && typicalValue(byParts) < typicalValue(byRange) ? byParts : byRange;
    });
  const ofIntegers = formulas.replaced(size, (factor) => {
    const power = formulas.naturalPower(factor);
    if (power) return formulas.raised(formulas.ofNumber(ofAtom(factor.atom)), power);
    return factor.atom.kind === "integer" ? undefined : formulas.ofNumber(magnitude(rangeOfFactor(factor)));
  });
  const parts = ofIntegers
    .flatMap((product) => dividedOut(product, true))
    .map(({ factors, coefficient }) =>
      formulas.scaled(formulas.ofNumber(coefficient), magnitude(rangeOfFactors(factors))),
    );
  return upperCoefficients(formulas.sumOf(...parts)[0]?.coefficient ?? []);
}

/** `size`, with each sum of squared distances from a mean replaced by its limit. */
export function withLimitedVariances(size: Formula): Formula {
  const hasFold = (each: Formula): boolean => formulas.atomsOf(each).some(isPartial);
  const inFolds = formulas.opened(size, ({ kind, upper }) =>
    kind === "opaque" && upper && hasFold(upper) ? upper : undefined,
  );
  const { families, rest } = familiesOf(inFolds, [], () => false);
  const limits = families.map(limitedVariance);
  const parts = families.map(({ pieces }, at) => limits[at] ?? pieces.map(({ product }) => product));
  return limits.some(Boolean) ? formulas.sumOf(rest, ...parts) : size;
}

/** Popoviciu's inequality: n numbers that sum to zero, and lie at most w apart, have squares that sum to at most n·w²/4. */
function limitedVariance({ whole, cofactor, pieces }: Family): Formula | undefined {
  const [{ atom, power }, other] = whole.body;
  if (whole.how !== "sum" || other || poly.constantValue(power) !== 2 || !atom.value) return undefined;
  const terms = pieces.map(({ fold, ends }) =>
    fold
      ? folded("signed", fold.body[0].atom.value ?? formulas.ofAtom(fold.body[0].atom), fold.count!)
      : new Substitution(INDEX, ends[0]).formula(atom.value!),
  );
  if (!isZeroFormula(formulas.sumOf(...terms))) return undefined;
  const { lo, hi } = rangeOfFormula(
    atom.value.filter(({ factors }) => factors.some((factor) => formulas.factorMentions(factor, INDEX))),
  );
  const count = pieces.map(({ fold }) => fold?.count ?? formulas.UNIT).reduce(poly.plus);
  const coefficient = pieces.map(({ product }) => product.coefficient).reduce(largerOf);
  return [
    productOf(cofactor, poly.timesNumber(poly.times(coefficient, count), mulUp(subUp(hi, lo), subUp(hi, lo)) / 4)),
  ];
}
