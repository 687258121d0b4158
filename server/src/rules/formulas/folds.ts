// Sums and maxima over the passes of a loop.
import { magnitude, point } from "../../numeric/interval";
import { positivePart, summed } from "../growth";
import type { Polynomial, Quantity } from "../polynomial";
import * as poly from "../polynomial";
import { foldAtom, INDEX, Substitution } from "./atoms";
import * as formulas from "./formula";
import { type Atom, type Factor, factorMentions, type Fold, type Formula, type Product, productOf } from "./formula";

/** The factors that change with `quantity`, and the others. The part of a power that does not change counts as another. */
export function partedBy(factors: readonly Factor[], quantity: Quantity): { inside: Factor[]; outside: Factor[] } {
  const [inside, outside]: Factor[][] = [[], []];
  for (const factor of factors) {
    const { atom, power } = factor;
    if (atom.quantities.includes(quantity)) inside.push(factor);
    else if (!poly.mentions(power, quantity)) outside.push(factor);
    else {
      const [free] = poly.byPowers(power, quantity);
      inside.push({ atom, power: poly.minus(power, free) });
      outside.push({ atom, power: free });
    }
  }
  return { inside, outside };
}

/** Of one product in `INDEX`, whose coefficient is the same at every index. */
function foldProduct(how: Fold["how"], { factors, coefficient }: Product, count: Polynomial): Formula {
  const { inside, outside } = partedBy(factors, INDEX);
  if (inside.length === 0)
    return [productOf(outside, how === "max" ? coefficient : formulas.polynomialProduct(coefficient, count))];
  const body = productOf(inside).factors;
  const sign = how === "signed" ? formulas.signOfFactors(body) : undefined;
  const fold = { atom: foldAtom(sign ? "sum" : how, body, count), power: formulas.UNIT };
  return [productOf([...outside, fold], poly.timesNumber(coefficient, sign ?? 1))];
}

export function folded(how: Fold["how"], body: Formula, count: Polynomial): Formula {
  return formulas.sumOf(...body.map((product) => foldProduct(how, product, count)));
}

function inIndex(a: Formula, pass: Quantity): Formula {
  return new Substitution(pass, poly.variable(INDEX)).formula(a);
}

/** The sum of a signed formula over the passes before `pass`, where a formula can say just what that is. */
export function signedTotal(a: Formula, pass: Quantity): Formula | undefined {
  const isPlain = ({ atom }: Factor): boolean =>
    !atom.quantities.includes(pass) || atom.kind === "input" || atom.kind === "apply" || atom.kind === "integer";
  const isSummable = ({ factors, coefficient }: Product): boolean =>
    !poly.mentions(coefficient, pass) && factors.every(isPlain);
  return a.every(isSummable) ? folded("signed", inIndex(a, pass), poly.variable(pass)) : undefined;
}

/** Whether it is a fold over the passes so far, and so never falls. */
function isRunning(atom: Atom, pass: Quantity): atom is Atom & Fold & { count: Polynomial } {
  return atom.kind === "fold" && atom.count !== undefined && poly.mentions(atom.count, pass);
}

/** A size in which whatever changes with the pass is an input, a function of inputs, or a running fold. */
function inPlainAtoms(size: Formula, pass: Quantity): Formula {
  return formulas.openedFully(size, (atom) => {
    const isOpaque = atom.kind === "opaque" || (atom.kind === "fold" && atom.how === "signed");
    if (!atom.quantities.includes(pass) || !(isOpaque || atom.kind === "integer")) return undefined;
    return atom.upper ?? formulas.ofNumber(magnitude(atom.range));
  });
}

/** In a running mean, what grows with the count is also divided by it. */
function withoutCountOverCount(size: Formula, pass: Quantity): Formula {
  const parts = size.map((product) =>
    poly.mentions(product.coefficient, pass) ? dividedOut(product, true) : [product],
  );
  return formulas.sumOf(...parts);
}

/** Takes out each term that a running sum will have after this pass, as far as that sum has the coefficient to cover it. */
function withoutNextTerms(size: Formula, pass: Quantity): Formula {
  const left = new Map(size.map((product) => [product.key, product]));
  for (const product of size) {
    const running = product.factors.filter(({ atom }) => isRunning(atom, pass));
    const [{ atom, power } = {} as Partial<Factor>] = running;
    if (running.length !== 1 || atom?.kind !== "fold" || atom.how !== "sum" || poly.constantValue(power!) !== 1)
      continue;
    const body = new Substitution(INDEX, poly.variable(pass)).factors(atom.body);
    const next = left.get(productOf([...product.factors.filter((each) => each !== running[0]), ...body]).key);
    if (!next) continue;
    left.set(next.key, { ...next, coefficient: positivePart(poly.minus(next.coefficient, product.coefficient)) });
  }
  return [...left.values()];
}

/**
 * At least the sum, or the largest, of a size over the passes before `pass`. It never falls. A running fold in the size
 * is at most what it has come to after the last of them, even with that pass's own term.
 */
export function overPasses(how: "sum" | "max", size: Formula, pass: Quantity): Formula {
  const count = poly.variable(pass);
  const parts = withoutNextTerms(withoutCountOverCount(inPlainAtoms(size, pass), pass), pass).map(
    ({ factors, coefficient }) => {
      const running = factors.filter(({ atom }) => isRunning(atom, pass));
      if (running.some((factor) => !formulas.naturalPower(factor))) throw formulas.NO_FORMULA;
      const rest = productOf(factors.filter((factor) => !running.includes(factor)));
      const most = positivePart(coefficient);
      if (!rest.factors.some((factor) => factorMentions(factor, pass)))
        return [productOf(factors, how === "sum" ? summed(most, pass) : most)];
      return formulas.multiplied([productOf(running, most)], folded(how, inIndex([rest], pass), count));
    },
  );
  return formulas.sumOf(...parts);
}

/** `coefficient / form` as a quotient and a remainder, for a form that is linear in one quantity. */
function longDivision(coefficient: Polynomial, form: Polynomial): [Polynomial, Polynomial] | undefined {
  const [quantity, other] = poly.quantitiesOf(form);
  const [offset, slope, higher] = quantity && !other ? poly.byPowers(form, quantity) : [];
  if (!slope || higher || !poly.mentions(coefficient, quantity)) return undefined;
  // For a moment the quantity stands for the form.
  const inverse = poly.overNumber(poly.minus(poly.variable(quantity), offset), poly.enclose(slope));
  const [remainder, ...powers] = poly.byPowers(poly.substitute(coefficient, quantity, inverse), quantity);
  return [powers.reduceRight((above, each) => poly.plus(formulas.polynomialProduct(above, form), each), []), remainder];
}

/** Cancels a length in a coefficient against a division by it. In a size, what is left over is divided by the least length. */
export function dividedOut(product: Product, isSize: boolean): Formula {
  for (const factor of product.factors) {
    const { atom, power } = factor;
    const isDivisor = atom.kind === "integer" && (poly.constantValue(power) ?? 0) <= -1;
    const [quotient, remainder] = (isDivisor && longDivision(product.coefficient, atom.form)) || [];
    if (!quotient || !remainder || (isSize && atom.range.lo < 0)) continue;
    const lowered = (coefficient: Polynomial): Product =>
      productOf([...product.factors, { atom, power: formulas.UNIT }], coefficient);
    if (!isSize) return formulas.sumOf(dividedOut(lowered(quotient), false), [{ ...product, coefficient: remainder }]);
    const rest = poly.overNumber(positivePart(remainder), point(Math.max(atom.range.lo, 1)));
    return dividedOut(lowered(poly.plus(positivePart(quotient), rest)), true);
  }
  return [product];
}

/** Whether a signed formula is zero, once every atom that has a value is written out. */
export function isZeroFormula(a: Formula): boolean {
  const writtenOut = formulas.openedFully(a, ({ value }) => value);
  return formulas.sumOf(...writtenOut.map((product) => dividedOut(product, false))).length === 0;
}

/** The same inside the body of a sum, so that equal sums get equal keys. */
export function signedTotalWrittenOut(a: Formula, pass: Quantity): Formula | undefined {
  const writtenOut = formulas.openedFully(a, ({ value, quantities }) =>
    quantities.includes(pass) ? value : undefined,
  );
  return signedTotal(writtenOut, pass);
}
