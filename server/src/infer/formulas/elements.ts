// An element of an array that a loop has filled, as `map` does: the value that the pass for its index wrote.
import { interval } from "../../numeric/interval";
import { Substitution } from "../../rules/formulas/atoms";
import * as formulas from "../../rules/formulas/formula";
import { type Formula, NO_FORMULA } from "../../rules/formulas/formula";
import type { Polynomial } from "../../rules/polynomial";
import * as poly from "../../rules/polynomial";
import type { State } from "../domain/state";
import type { Leaf } from "../domain/term";
import { unpinned } from "../domain/terms";
import { type Expanded, type Expansion, resolved } from "./expansion";

export function ofElement(expansion: Expansion, leaf: Leaf, state: State): Expanded {
  const { of } = expansion;
  const sources = leaf.sources!.map(({ term, index }) => ({ term, index, filled: (unpinned(term) as Leaf).filled }));
  const [filled, other] = sources.flatMap((each) => each.filled ?? []);
  if (!filled || other || expansion.setting.alone || of.purpose !== "sizes") throw NO_FORMULA;
  const { loop, term, offset } = filled;
  // An array that is filled anew in each pass depends on that pass's variables.
  if (expansion.setting.loop && loop.mark > expansion.setting.loop.mark) throw NO_FORMULA;
  of.relyOn(loop, loop.back.reached);
  const top = expansion.outsideLoops;
  const pass = top.inner({
    loop,
    outside: (each) => (each.id <= loop.mark ? [top, loop.entry] : undefined),
    head: () => {
      throw NO_FORMULA;
    },
  });
  const written = pass.expand(term, loop.back);
  const at = (index: Polynomial, a: Formula): Formula =>
    new Substitution(loop.count, poly.minus(index, offset)).formula(a);
  // The margin keeps the comparison below from failing on its own rounding.
  const error = formulas.scaled(resolved(formulas.sizeOfFormula(written.error)), 1 + 2 ** -40);
  const isPlain = ({ coefficient }: formulas.Product): boolean => !poly.mentions(coefficient, loop.count);
  if (![...written.value, ...error].every(isPlain) || formulas.atomsOf(error).some(({ kind }) => kind === "error"))
    throw NO_FORMULA;
  // The passes that were run apart must have written what the same formula says.
  for (const { term: early, index } of sources.filter((each) => !each.filled)) {
    const own = top.expand(early, loop.entry);
    const spare = index && formulas.difference(at(index, error), resolved(formulas.sizeOfFormula(own.error)));
    const isCovered = spare?.every(({ coefficient }) => poly.enclose(coefficient).lo >= 0);
    const isNamedAlike = (): boolean =>
      !written.name?.isWritable ||
      at(index!, formulas.ofAtom(written.name))[0].key === (own.name && formulas.ofAtom(own.name)[0].key);
    if (!isCovered || !isSameValue(at(index!, written.value), own.value) || !isNamedAlike()) throw NO_FORMULA;
  }
  const known = leaf.element?.index;
  if (expansion.setting.loop && !(known && expansion.canUse(known))) throw NO_FORMULA;
  const index = known ?? poly.variable(of.cx.terms.quantity("count", "", interval(0, Infinity)));
  const [value, size] = [written.value, written.size].map((each) => at(index, each));
  const range = expansion.rangeOf(expansion.judge(leaf, state));
  const name = written.name?.isWritable
    ? formulas.atomsOf(at(index, formulas.ofAtom(written.name)))[0]
    : expansion.opaque(range, { value, upper: size });
  return { value, size, error: expansion.hasErrors ? expansion.error(at(index, error)) : [], name };
}

/** The same products, with the same intervals as coefficients. Each pass is the same code, so those enclose one number. */
function isSameValue(a: Formula, b: Formula): boolean {
  const textOf = (each: Formula): string =>
    each
      .map(
        ({ key, coefficient }) =>
          `${key} ${coefficient.map((part) => [part.key, part.coefficient.lo, part.coefficient.hi])}`,
      )
      .sort()
      .join(";");
  return textOf(a) === textOf(b);
}
