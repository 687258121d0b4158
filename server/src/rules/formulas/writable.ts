// A size in the words of an annotation, and short enough to read.
import { magnitude } from "../../numeric/interval";
import { type Assuming, assumptionsOf } from "../assumptions";
import { retired, typicalValue } from "../growth";
import type { Quantity } from "../polynomial";
import * as poly from "../polynomial";
import { CRUMB_RATIO, MAX_READABLE_PRODUCTS } from "../tuning";
import { foldAtom, INDEX, inputAtom, inputsIn, rangeOfFactor } from "./atoms";
import { type Target, weakened } from "./compare";
import { dividedOut } from "./folds";
import * as formulas from "./formula";
import { type Atom, type Formula, NO_FORMULA } from "./formula";
import type { Prover } from "./gather";

/** A bound on an absolute error, in the size of the terms. */
export interface SizeBound extends Assuming {
  readonly size: Formula;
}

/** Whether an annotation has a name for it. */
export function isNameable({ role, name }: Quantity): boolean {
  return role === "input" && !/\[[ijk]\]|^\(/.test(name);
}

/** A difference of inputs is known as well as they are, and may be far smaller. Any other sum is written as its terms. */
function isWorthKeeping(atom: Atom): boolean {
  if (!atom.isWritable || atom.kind !== "apply" || atom.operation.selects || atom.operation.name === "abs")
    return false;
  if (!atom.value) return true;
  return !formulas.hasOneSign(atom.value) && atom.operands.every(({ kind }) => kind === "input" || kind === "literal");
}

const WRITTEN: Target = { keeps: isWorthKeeping, folds: [], products: new Set() };

export function writable(size: Formula, proves: Prover): Formula {
  const canBeWritten = ({ atom, power }: formulas.Factor): boolean =>
    atom.isWritable && [...atom.quantities, ...poly.quantitiesOf(power)].every(isNameable);
  // An element at an index that has no name is at most the largest.
  const gathered = formulas.openedFully(weakened(size, WRITTEN, proves), (atom) =>
    atom.quantities.every(isNameable) ? undefined : (largestElement(atom) ?? atom.upper),
  );
  const divided = gathered.flatMap((product) =>
    dividedOut({ ...product, coefficient: retired(product.coefficient) }, true),
  );
  const written = formulas.replaced(formulas.sumOf(divided), (factor) =>
    canBeWritten(factor) ? undefined : formulas.ofNumber(magnitude(rangeOfFactor(factor))),
  );
  if (!written.every(({ coefficient }) => poly.quantitiesOf(coefficient).every(isNameable))) throw NO_FORMULA;
  return withoutCrumbs(formulas.rising(written));
}

/** Adds to a fold's main term what is far too small beside it to be worth reading. */
function withoutCrumbs(size: Formula): Formula {
  const isCrumb = (small: poly.Polynomial, large: poly.Polynomial = []): boolean =>
    typicalValue(small) * CRUMB_RATIO < typicalValue(large);
  const summed = size.map((product) => {
    const factors = product.factors.map((factor) =>
      factor.atom.kind === "fold" && formulas.naturalPower(factor)
        ? { ...factor, atom: foldAtom("sum", factor.atom.body) }
        : factor,
    );
    const larger = formulas.productOf(factors, product.coefficient);
    return isCrumb(product.coefficient, size.find(({ key }) => key === larger.key)?.coefficient) ? larger : product;
  });
  return formulas.sumOf(summed).map((product) => {
    // A fold is zero unless its array's length is at least 1.
    const fold = product.factors.find((factor) => factor.atom.kind === "fold" && formulas.naturalPower(factor));
    const length = fold && inputsIn(fold.atom).find(({ quantities }) => quantities.includes(INDEX))?.length;
    const [free, rest] = [0, 1].map((kind) =>
      product.coefficient.filter(({ factors }) => Math.sign(factors.length) === kind),
    );
    const isFolded =
      length &&
      isCrumb(
        free,
        rest.filter(({ key }) => key === length[0]?.key).map((each) => poly.monomial([], each.coefficient)),
      );
    return isFolded ? { ...product, coefficient: poly.plus(rest, poly.times(free, length)) } : product;
  });
}

export function largestElement(atom: Atom): Formula | undefined {
  if (atom.kind !== "input" || !atom.length) return undefined;
  const element = inputAtom(atom.parts, [poly.variable(INDEX)], { lo: -Infinity, hi: Infinity }, atom);
  return formulas.ofAtom(foldAtom("max", [{ atom: element, power: formulas.UNIT }]));
}

/** Where a size has many products, differences are written as their terms, or elements as the largest, if that leaves fewer. */
export function readable(size: Formula): Formula {
  if (size.length <= MAX_READABLE_PRODUCTS) return size;
  const byTerms = formulas.unlessNoFormula(() => formulas.opened(size, (atom) => atom.value && atom.upper)) ?? size;
  return [size, byTerms, formulas.opened(byTerms, largestElement)].reduce((a, b) => (b.length < a.length ? b : a));
}

/** Covers a number that is one of several; nothing unless each has a size. */
export function eitherSize(sizes: readonly (SizeBound | undefined)[]): SizeBound | undefined {
  const known = sizes.filter((each) => each !== undefined);
  if (known.length === 0 || known.length < sizes.length) return undefined;
  const size = formulas.unlessNoFormula(() => readable(formulas.largestOf(...known.map((each) => each.size))));
  return size && { size, assumptions: assumptionsOf(...known) };
}
