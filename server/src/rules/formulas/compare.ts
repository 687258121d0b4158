// Weakening a size until an annotation could write it, or until it has the atoms of a claim.
import { magnitude } from "../../numeric/interval";
import { memo } from "../../text/memo";
import { retired, typicalValue } from "../growth";
import type { Polynomial } from "../polynomial";
import * as poly from "../polynomial";
import { MAX_REWRITES } from "../tuning";
import { foldAtom, INDEX, inputsIn, rangeOfFactor, rangeOfFactors } from "./atoms";
import { dividedOut, folded } from "./folds";
import * as formulas from "./formula";
import { type Atom, type Formula, type Product, productOf } from "./formula";
import { anchored, asWhole, familiesOf, type FoldAtom, isPartial, type Prover } from "./gather";

/** What a size is weakened towards. */
export interface Target {
  /** Whether an atom may stay. In the body of a fold it is asked with `INDEX` as its index. */
  keeps(atom: Atom): boolean;
  /** The folds over whole arrays that are wanted. If there are any, no others are. */
  readonly folds: readonly FoldAtom[];
  /** The keys of products that are wanted as they are. */
  readonly products: ReadonlySet<string>;
}

/** A size that is at least `size`, and has as far as possible only what `target` wants. */
export function weakened(
  size: Formula,
  target: Target,
  proves: Prover,
  done = new Map<Atom, Formula | undefined>(),
): Formula {
  const inside = (atom: Atom): Formula | undefined =>
    memo(done, atom, () => {
      if (atom.kind === "fold") return isPartial(atom) ? refolded(atom, target) : atom.upper;
      return atom.upper && !target.keeps(atom) ? weakened(atom.upper, target, proves, done) : undefined;
    });
  for (let rewrites = 0; rewrites < MAX_REWRITES; rewrites++) {
    const next = formulas.opened(size, inside);
    const { families, rest } = familiesOf(next, target.folds, ({ key }) => target.products.has(key));
    if (next === size && families.length === 0) break;
    // Pieces are only gathered once all of them have their last form.
    size =
      next !== size
        ? next
        : formulas.sumOf(
            rest,
            families.map((family) => asWhole(family, proves)),
          );
  }
  return size;
}

/** A fold of the terms that `target` wants, and of the kind that it wants. Nothing where it is that already. */
function refolded(atom: FoldAtom & { count: Polynomial }, target: Target): Formula | undefined {
  const { how, body, count } = atom;
  const wholeBody = anchored(body, true)?.body;
  const isWanted = (kind: FoldAtom["how"]): boolean =>
    wholeBody !== undefined && target.folds.some(({ key }) => key === foldAtom(kind, wholeBody).key);
  if (isWanted(how)) return undefined;
  const asMaxima = (parts: Formula[]): Formula =>
    formulas.scaled(
      parts.map((part) => folded("max", part, count)).reduce(formulas.multiplied),
      how === "sum" ? count : 1,
    );
  const term = [productOf(body)];
  if (isWanted("sum")) return folded("sum", term, count);
  if (isWanted("max")) return asMaxima([term]);
  const simpler = formulas.replaced(term, (factor) => {
    const [{ upper, isWritable, kind }, power] = [factor.atom, formulas.naturalPower(factor)];
    if (upper && power && !(target.folds.length === 0 && target.keeps(factor.atom)))
      return formulas.raised(upper, power);
    const isOfUse = wholeBody !== undefined && isWritable && kind !== "integer";
    return isOfUse ? undefined : formulas.ofNumber(magnitude(rangeOfFactor(factor)));
  });
  const isFoldable = simpler.every(({ coefficient }) => !poly.mentions(coefficient, INDEX));
  if (simpler !== term && isFoldable) return folded(how, simpler, count);
  const singles = body.flatMap((factor) => {
    const power = formulas.naturalPower(factor);
    return power ? Array<Formula>(power).fill(formulas.ofAtom(factor.atom)) : [[productOf([factor])]];
  });
  return singles.length > 1 && target.folds.some((each) => each.how === "max") ? asMaxima(singles) : undefined;
}

/** As `weakened`, towards a size whose folds are over the same passes. */
export function weakenedInPlace(size: Formula, whole: Formula): Formula {
  const { keeps } = targetOf(whole);
  const inside = (atom: Atom): Formula | undefined => {
    if (keeps(atom)) return undefined;
    if (!isPartial(atom)) return atom.upper;
    const term = [productOf(atom.body)];
    const simpler = formulas.opened(term, (each) => (keeps(each) ? undefined : each.upper));
    const isFoldable = simpler.every(({ coefficient }) => !poly.mentions(coefficient, INDEX));
    return isFoldable && (simpler !== term || atom.how === "max") ? folded("sum", simpler, atom.count) : undefined;
  };
  return formulas.openedFully(size, inside);
}

function targetOf(claimed: Formula): Target {
  const atoms = formulas.atomsOf(claimed);
  const keys = new Set(atoms.map(({ key }) => key));
  const folds = atoms.filter((atom): atom is FoldAtom => atom.kind === "fold" && !atom.count);
  // The terms of a wanted fold stay, so that a pass that was run apart can join it.
  const shapes = new Set(
    atoms.flatMap((fold) => (fold.kind === "fold" ? fold.body.map(({ atom }) => shapeOf(atom)) : [])),
  );
  return {
    keeps: (atom) => keys.has(atom.key) || shapes.has(shapeOf(atom)),
    folds,
    products: new Set(claimed.map(({ key }) => key)),
  };
}

/** The same for atoms that differ only in their indices. */
function shapeOf({ key }: Atom): string {
  return key.replace(/\[[^\]]*\]/g, "[]");
}

/**
 * Shares a size out among the products of `budget`, and gives what each must then have as its coefficient. A product
 * that `budget` lacks goes to the one that the ranges of the atoms make it the smallest part of.
 */
export function sharedOut(size: Formula, budget: Formula): Map<string, Polynomial> | undefined {
  const shares = new Map(budget.map(({ key }) => [key, poly.constant(0)]));
  const parts = size.flatMap((product) =>
    shares.has(product.key)
      ? [product]
      : dividedOut({ ...product, coefficient: retired(product.coefficient, true) }, true),
  );
  for (const product of parts) {
    const [best] = (shares.has(product.key) ? budget.filter(({ key }) => key === product.key) : budget)
      .map((other) => ({ other, share: poly.timesNumber(product.coefficient, largestRatio(product, other)) }))
      .map((each) => ({ ...each, part: typicalValue(each.share) / Math.abs(typicalValue(each.other.coefficient)) }))
      .filter(({ share }) => share.every(({ coefficient }) => magnitude(coefficient) < Infinity))
      .sort((a, b) => a.part - b.part);
    if (!best) return undefined;
    shares.set(best.other.key, poly.plus(shares.get(best.other.key)!, best.share));
  }
  return shares;
}

function largestRatio(a: Product, b: Product): number {
  if (a.key === b.key) return 1;
  const inverse = formulas.factorsRaised(b.factors, poly.constant(-1));
  const { factors } = productOf([...a.factors, ...inverse.factors]);
  // An integer may be zero where it is a factor of the budget, and nothing is divided by it.
  const mayVanish = b.factors.some(({ atom }) => atom.kind === "integer" && atom.range.lo <= 0);
  return mayVanish ? Infinity : magnitude(rangeOfFactors(factors));
}

/** `provesGiven` may take its second argument to be at least zero. */
export function isWithin(
  size: Formula,
  claimed: Formula,
  provesGiven: (goal: Polynomial, given: readonly Polynomial[]) => boolean,
): boolean {
  const shares = sharedOut(
    weakened(size, targetOf(claimed), (goal) => provesGiven(goal, [])),
    claimed,
  );
  return (
    shares !== undefined &&
    claimed.every(({ key, factors, coefficient }) => {
      // A fold over an empty array is zero, whatever it is multiplied by.
      const folds = factors.filter((factor) => factor.atom.kind === "fold" && formulas.naturalPower(factor));
      const elements = folds.flatMap(({ atom }) => inputsIn(atom));
      const lengths = elements.flatMap(({ length, indices }) =>
        length && poly.mentions(indices[0], INDEX) ? [poly.plusNumber(length, -1)] : [],
      );
      const share = shares.get(key)!;
      return [share, retired(share)].some((each) => provesGiven(poly.minus(coefficient, each), lengths));
    })
  );
}
