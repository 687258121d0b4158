// From folds over the passes of loops to folds over whole arrays, which an annotation can write.
import { memo } from "../../text/memo";
import { largerOf } from "../growth";
import type { Polynomial } from "../polynomial";
import * as poly from "../polynomial";
import { coverIndices } from "../prover";
import { foldAtom, INDEX, inputAtom, inputsIn, Substitution } from "./atoms";
import { partedBy } from "./folds";
import * as formulas from "./formula";
import { type Atom, type Factor, type Fold, type Formula, type Product, productOf, UNIT } from "./formula";

/** Whether a polynomial is certainly at least zero. */
export type Prover = (goal: Polynomial) => boolean;

export type FoldAtom = Atom & Fold;

/** A fold's body, with its index chosen so that equal folds are written alike. */
interface Anchored {
  readonly body: readonly Factor[];
  /** What the change of index has moved out of the fold. */
  readonly outside: readonly Factor[];
  /** The new index, in the old one. */
  readonly index: Polynomial;
}

function indicesIn(body: readonly Factor[]): Polynomial[] {
  const all = body.flatMap(({ atom }) => inputsIn(atom)).flatMap(({ indices }) => indices);
  return all.filter((index) => poly.mentions(index, INDEX));
}

/** With `mayAdd`, the new fold may have more terms: every element, in place of every other one. */
export function anchored(body: readonly Factor[], mayAdd: boolean): Anchored | undefined {
  const indices = indicesIn(body);
  const candidates = indices.flatMap((index): Anchored[] => {
    const [offset, slope, higher] = poly.byPowers(index, INDEX);
    const step = higher ? undefined : poly.constantValue(slope);
    if (step !== 1 && step !== -1) return [];
    const inverse = poly.timesNumber(poly.minus(poly.variable(INDEX), offset), step);
    const { inside, outside } = partedBy(new Substitution(INDEX, inverse).factors(body), INDEX);
    return [{ body: productOf(inside).factors, outside, index }];
  });
  const keyOf = (each: Anchored): string => formulas.keyOfFactors(each.body);
  // Any fixed choice will do.
  const [best] = candidates.sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));
  if (best || indices.length === 0) return best;
  return (mayAdd && everyElement(body, indices[0])) || { body, outside: [], index: poly.variable(INDEX) };
}

/** For a body that has only elements at one index, which moves by a fixed step and so meets none twice. */
function everyElement(body: readonly Factor[], index: Polynomial): Anchored | undefined {
  const [, slope, higher] = poly.byPowers(index, INDEX);
  const isAtIndex = ({ atom, power }: Factor): boolean =>
    atom.kind === "input" &&
    !poly.mentions(power, INDEX) &&
    atom.indices.length === 1 &&
    poly.areEqual(atom.indices[0], index);
  if (higher || !((poly.constantValue(slope) ?? 0) > 0) || !body.every(isAtIndex)) return undefined;
  const moved = body.map(({ atom, power }) => ({
    atom: atIndex(atom as Atom & { kind: "input" }, poly.variable(INDEX)),
    power,
  }));
  return { body: productOf(moved).factors, outside: [], index };
}

function atIndex(element: Atom & { kind: "input" }, index: Polynomial): Atom {
  return inputAtom(element.parts, [index], element.range, element);
}

/** Some of the terms of a fold over whole arrays. */
interface Piece {
  /** As it stood in the size. */
  readonly product: Product;
  /** Its factor, if it is a fold and not one term. */
  readonly fold?: FoldAtom;
  /** Its least and its greatest index. */
  readonly ends: readonly [Polynomial, Polynomial];
}

/** The pieces of one fold that are multiplied by the same factors. */
export interface Family {
  readonly whole: FoldAtom;
  readonly cofactor: readonly Factor[];
  readonly pieces: Piece[];
}

export function isPartial(atom: Atom): atom is FoldAtom & { count: Polynomial } {
  return atom.kind === "fold" && atom.count !== undefined && atom.how !== "signed";
}

function without(factors: readonly Factor[], divisors: readonly Factor[]): readonly Factor[] {
  return productOf([...factors, ...divisors.map(({ atom, power }) => ({ atom, power: poly.negated(power) }))]).factors;
}

function foldPiece(product: Product): (Omit<Family, "pieces"> & { piece: Piece }) | undefined {
  for (const factor of product.factors) {
    const { atom } = factor;
    const found = isPartial(atom) && formulas.naturalPower(factor) && anchored(atom.body, true);
    if (!found) continue;
    const at = (pass: Polynomial): Polynomial => poly.substitute(found.index, INDEX, pass);
    const [first, last] = [at([]), at(poly.plusNumber(atom.count, -1))];
    const rises = poly.enclose(poly.byPowers(found.index, INDEX)[1]).lo > 0;
    return {
      whole: foldAtom(atom.how, found.body) as FoldAtom,
      cofactor: without([...product.factors, ...found.outside], [{ atom, power: UNIT }]),
      piece: { product, fold: atom, ends: rises ? [first, last] : [last, first] },
    };
  }
  return undefined;
}

/** Where `product` has one term of `whole` among its factors. */
function termPiece(product: Product, whole: FoldAtom): (Omit<Family, "pieces"> & { piece: Piece }) | undefined {
  const own = product.factors.flatMap(({ atom }) => (atom.kind === "fold" ? [] : inputsIn(atom)));
  const tried = indicesIn(whole.body).flatMap((pattern) => {
    const [offset, slope] = poly.byPowers(pattern, INDEX);
    return poly.constantValue(slope) === 1
      ? own.flatMap(({ indices }) => indices.map((index) => poly.minus(index, offset)))
      : [];
  });
  for (const index of tried) {
    const term = new Substitution(INDEX, index).factors(whole.body);
    const isThere = term.every(({ atom, power }, at) => {
      if (!whole.body[at].atom.quantities.includes(INDEX)) return true;
      const has = product.factors.find((factor) => factor.atom.key === atom.key)?.power ?? [];
      return (poly.constantValue(has) ?? NaN) / (poly.constantValue(power) ?? NaN) >= 1;
    });
    if (isThere) return { whole, cofactor: without(product.factors, term), piece: { product, ends: [index, index] } };
  }
  return undefined;
}

/** Sorts the products of a size into families. One that is in none, or that `isKept` picks, is left over. */
export function familiesOf(
  size: Formula,
  wanted: readonly FoldAtom[],
  isKept: (product: Product) => boolean,
): { families: Family[]; rest: Formula } {
  const folds = size.map(foldPiece);
  const known = [...wanted, ...folds.flatMap((each) => each?.whole ?? [])];
  const keyOf = ({ whole, cofactor }: Omit<Family, "pieces">): string => whole.key + formulas.keyOfFactors(cofactor);
  const begun = new Set(folds.flatMap((each) => (each ? keyOf(each) : [])));
  const degreeOf = ({ body }: FoldAtom): number =>
    body.reduce((total, { power }) => total + Math.abs(poly.constantValue(power) ?? 1), 0);
  // The longest terms and the sums first: they say the most.
  const wholes = [...new Map(known.map((each) => [each.key, each])).values()].sort(
    (a, b) => degreeOf(b) - degreeOf(a) || Number(a.how === "max") - Number(b.how === "max"),
  );
  const families = new Map<string, Family>();
  const rest = size.filter((product, at) => {
    const terms = folds[at] || isKept(product) ? [] : wholes.flatMap((whole) => termPiece(product, whole) ?? []);
    const found = folds[at] ?? terms.find((each) => begun.has(keyOf(each))) ?? terms[0];
    if (!found) return true;
    const { whole, cofactor, piece } = found;
    memo(families, keyOf(found), () => ({ whole, cofactor, pieces: [] })).pieces.push(piece);
    return false;
  });
  return { families: [...families.values()], rest };
}

/** Pieces of a sum that share no index are together at most the whole, times the largest of their coefficients. */
export function asWhole({ whole, cofactor, pieces }: Family, proves: Prover): Product {
  const isBefore = (a: Piece, b: Piece): boolean => proves(poly.plusNumber(poly.minus(b.ends[0], a.ends[1]), -1));
  const layers: Piece[][] = [];
  for (const piece of pieces) {
    const isApart = (other: Piece): boolean => isBefore(piece, other) || isBefore(other, piece);
    const layer = whole.how === "sum" ? layers.find((others) => others.every(isApart)) : undefined;
    if (layer) layer.push(piece);
    else layers.push([piece]);
  }
  const coefficients = layers.map((layer) => layer.map(({ product }) => product.coefficient).reduce(largerOf));
  return productOf([...cofactor, { atom: whole, power: UNIT }], coefficients.reduce(poly.plus));
}

/** A multiple of a sum over whole arrays that `size` is at least, because it has every term of that. */
export function wholeBelow(size: Formula, proves: Prover): Product | undefined {
  const { families, rest } = familiesOf(size, [], () => false);
  const [family, other] = families;
  if (!family || other || rest.length > 0 || family.whole.how !== "sum" || family.cofactor.length > 0) return undefined;
  const { whole, pieces } = family;
  const least = Math.min(...pieces.map(({ product }) => poly.enclose(product.coefficient).lo));
  const hasNoGaps = ({ fold, ends }: Piece): boolean =>
    !fold || poly.areEqual(poly.minus(ends[1], ends[0]), poly.plusNumber(fold.count!, -1));
  const spans = pieces.filter(hasNoGaps).map(({ ends }) => ends);
  const isCovered = ({ indices, length }: Atom & { kind: "input" }): boolean =>
    !!length && poly.areEqual(indices[0], poly.variable(INDEX)) && coverIndices(spans, length, proves);
  return least > 0 && inputsIn(whole).some(isCovered)
    ? productOf([{ atom: whole, power: UNIT }], poly.constant(least))
    : undefined;
}
