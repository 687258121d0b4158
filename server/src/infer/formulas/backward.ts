// How far some inputs must move for the exact result to be the computed one. docs/sizes.md derives both rules.
import { divUp } from "../../numeric/outward";
import { dependingOn } from "../../rules/assumptions";
import { type Bound, NO_BOUND, scaled } from "../../rules/bound";
import { foldAtom, INDEX, inputsIn } from "../../rules/formulas/atoms";
import type { Atom, Factor, Product } from "../../rules/formulas/formula";
import * as formulas from "../../rules/formulas/formula";
import type { Polynomial } from "../../rules/polynomial";
import * as poly from "../../rules/polynomial";
import type { IntegerFacts } from "../../rules/prover";
import type { ValueAtPoint } from "../context/findings";
import type { Leaf, Term } from "../domain/term";
import { unpinned } from "../domain/terms";
import { FORMULA_WORK } from "../domain/tuning";
import type { HeapContext } from "../heap/heap";
import { ratioOf, rpOfRatio } from "./bounds";
import { commonDegree, Scalings } from "./degree";
import { onEachPath, type WrittenOut } from "./paths";

/** Whether an input may be moved; nothing for a number that is no input, or may be either. */
export type IsMoved = (leaf: Leaf) => boolean | undefined;

/** A result that scales with the inputs gets its relative error from scaling them all. */
export function byScaling(cx: HeapContext, { term, judgement }: ValueAtPoint, isMoved: IsMoved): Bound {
  const scalings = new Scalings(cx, isMoved);
  const { degree } = scalings.of(term);
  const isUnchanged = (sides: readonly Term[]): boolean => {
    const common = commonDegree(sides.map((side) => scalings.of(side)));
    return sides.length === 2 ? !Number.isNaN(common) : common === 0 || common === "any";
  };
  if (degree === "any" || !(Math.abs(degree) > 0) || !cx.findings.comparisons.every(isUnchanged)) return NO_BOUND;
  return scaled(judgement.rp, divUp(1, Math.abs(degree)), "scaling the inputs");
}

/** A sum whose terms each have an input of their own gets its error from moving each term by the same share of it. */
export function byTerms(
  cx: HeapContext,
  result: ValueAtPoint,
  isMoved: IsMoved,
): { rp: Bound; facts: IntegerFacts }[] | undefined {
  const scalings = new Scalings(cx, isMoved);
  // A moved input keeps its sign, so a test of one against zero comes out as before.
  const isZeroOrInput = (side: Term): boolean =>
    side.kind === "literal" ? scalings.of(side).degree === "any" : side.kind === "leaf" && isMoved(side) === true;
  const isSignTest = (sides: readonly Term[]): boolean =>
    sides.some(({ kind }) => kind === "literal") && sides.map(unpinned).every(isZeroOrInput);
  const isUnchanged = (sides: readonly Term[]): boolean =>
    isSignTest(sides) || sides.every((side) => !scalings.of(side).depends);
  if (scalings.of(result.term).depends !== "rationally" || !cx.findings.comparisons.every(isUnchanged))
    return undefined;
  const request = { purpose: "sizes", work: { left: FORMULA_WORK.claim }, prefersPowers: true } as const;
  const found = onEachPath(cx, result, request, (written) => ({
    rp: shareOfTerms(written, isMoved) ?? NO_BOUND,
    facts: written.expansion.of.facts,
  }));
  return found?.results.map(({ rp, facts }) => ({ rp: dependingOn(rp, found), facts }));
}

/** Where an input is used: at one index, or at those of a fold. */
interface Use {
  readonly input: Atom & { kind: "input" };
  /** The least and the greatest of each index; absent where it may come twice. */
  readonly ends?: readonly (readonly [Polynomial, Polynomial])[];
}

function usesIn(atom: Atom): Use[] {
  const count = atom.kind === "fold" ? atom.count : undefined;
  return inputsIn(atom).map((input) => {
    const ends = input.indices.map((index): [Polynomial, Polynomial] | undefined => {
      const [first, slope, higher] = poly.byPowers(index, INDEX);
      if (!slope) return [index, index];
      const step = count && !higher ? poly.constantValue(slope) : undefined;
      const last = step ? poly.substitute(index, INDEX, poly.plusNumber(count!, -1)) : undefined;
      return last && (step! > 0 ? [first, last] : [last, first]);
    });
    return { input, ends: ends.every((each) => each !== undefined) ? ends : undefined };
  });
}

function shareOfTerms(written: WrittenOut, isMoved: IsMoved): Bound | undefined {
  const { expansion } = written;
  const isMovedAtom = (atom: Atom): boolean => atom.kind === "input" && isMoved(atom.source as Leaf) === true;
  const hasMoved = (atom: Atom): boolean => atom.kind === "opaque" || inputsIn(atom).some(isMovedAtom);
  const terms = formulas.openedFully(written.value, (atom) => (atom.value && hasMoved(atom) ? atom.value : undefined));
  const isInSight = (atom: Atom): boolean =>
    atom.kind === "fold" ? atom.body.every((each) => each.atom.isWritable) : atom.isWritable;
  if (!formulas.atomsOf(terms).every(isInSight)) return undefined;
  const uses = formulas.atomsOf(terms).flatMap(usesIn);
  const isBefore = (a: Polynomial, b: Polynomial): boolean =>
    expansion.of.proves(poly.plusNumber(poly.minus(b, a), -1));
  const mayMeet = (a: Use, b: Use): boolean =>
    a.input.parts.join() === b.input.parts.join() &&
    !a.ends?.some(([lo, hi], at) => b.ends && (isBefore(hi, b.ends[at][0]) || isBefore(b.ends[at][1], lo)));
  const isOwn = (atom: Atom, holder: Atom): boolean => {
    const use = isMovedAtom(atom) ? usesIn(holder).find(({ input }) => input === atom) : undefined;
    return use?.ends !== undefined && uses.filter((other) => mayMeet(use, other)).length === 1;
  };
  const movable = terms.flatMap((product) => movableTerm(product, isOwn) ?? []);
  const rp = rpOfRatio(ratioOf(written.bound, formulas.sumOf(movable.map(({ size }) => size))), "moving each term");
  return movable.length === 0 ? rp : scaled(rp, divUp(1, Math.min(...movable.map(({ power }) => power))), rp.rule);
}

/** Where a product has an input of its own: the size of what moving that moves, and the input's power. */
function movableTerm(
  { factors, coefficient }: Product,
  isOwn: (atom: Atom, holder: Atom) => boolean,
): { size: Product; power: number } | undefined {
  const powerOf = ({ power }: Factor): number => Math.abs(poly.constantValue(power) ?? 0);
  const candidates = factors.flatMap((factor) => {
    const { atom } = factor;
    if (atom.kind !== "fold")
      return isOwn(atom, atom) ? [{ size: formulas.productOf(factors, coefficient), power: powerOf(factor) }] : [];
    if (atom.how === "max" || poly.constantValue(factor.power) !== 1) return [];
    // Each term of a sum moves by itself, so their signs do not matter.
    const terms = { ...factor, atom: foldAtom("sum", atom.body, atom.count) };
    const size = formulas.productOf(
      factors.map((each) => (each === factor ? terms : each)),
      coefficient,
    );
    return atom.body.filter((each) => isOwn(each.atom, atom)).map((each) => ({ size, power: powerOf(each) }));
  });
  return candidates.filter(({ power }) => power > 0).sort((a, b) => b.power - a.power)[0];
}
