// An element of an array that the code has written: one of the numbers that were put there.
import { interval } from "../../numeric/interval";
import { Substitution } from "../../rules/formulas/atoms";
import { overPasses } from "../../rules/formulas/folds";
import * as formulas from "../../rules/formulas/formula";
import { type Formula, NO_FORMULA } from "../../rules/formulas/formula";
import type { Polynomial } from "../../rules/polynomial";
import * as poly from "../../rules/polynomial";
import type { State } from "../domain/state";
import type { Filling, Leaf, Passes, Source, Term } from "../domain/term";
import { isPin, isSameArmInBothRuns, unpinned } from "../domain/terms";
import { type Expanded, type Expansion, resolved } from "./expansion";
import { type Recurrence, variablesUnder } from "./recurrence";

/** Gives the variables of a loop that is over. */
type RecurrenceOf = (expansion: Expansion, loop: Passes) => Recurrence;

function filledBy({ term }: Source): Filling | undefined {
  return (unpinned(term) as Leaf).filled;
}

export function ofElement(expansion: Expansion, leaf: Leaf, state: State, recurrenceOf: RecurrenceOf): Expanded {
  const { of, setting } = expansion;
  // What is made within the loop at hand depends on that loop's variables.
  const isLocal = ({ term }: Source): boolean => !!setting.loop && term.id > setting.loop.mark;
  if (setting.alone || of.purpose !== "sizes" || leaf.sources!.some(isLocal)) throw NO_FORMULA;
  return (
    formulas.unlessNoFormula(() => atItsIndex(expansion, leaf, state)) ??
    asAnyOfThem(expansion, leaf, originsOf(expansion, leaf, state), state, recurrenceOf)
  );
}

/** For a variable that each pass either keeps or replaces by a number that owes nothing to it. */
export function ofKept(
  expansion: Expansion,
  head: Leaf,
  state: State,
  recurrenceOf: RecurrenceOf,
): Expanded | undefined {
  const { next } = head.loop!.variables.get(head)!;
  if (expansion.of.purpose !== "sizes" || next.kind !== "selection") return undefined;
  const origins = originsOf(expansion, head, state);
  const isKept = [...origins].every(([term, loop]) => !loop || variablesUnder(term, loop).length === 0);
  return isKept
    ? formulas.unlessNoFormula(() => asAnyOfThem(expansion, head, origins, state, recurrenceOf))
    : undefined;
}

/** The numbers that it may be, however often they were moved since; each with the loop whose passes make it, if one does. */
function originsOf(expansion: Expansion, leaf: Leaf, state: State): Map<Term, Passes | undefined> {
  const [found, origins] = [
    new Map<Term, Passes | undefined>([[leaf, undefined]]),
    new Map<Term, Passes | undefined>(),
  ];
  const add = (terms: readonly Term[], loop: Passes | undefined): void => {
    for (const term of terms) if (!found.has(term)) found.set(term, loop && term.id > loop.mark ? loop : undefined);
  };
  for (const [term, loop] of found) {
    expansion.of.spend(1);
    const { sources, filled, loop: own } = term.kind === "leaf" ? term : ({} as Partial<Leaf>);
    const [passes, variable] = [filled?.loop ?? own, own?.variables.get(term)];
    if (isPin(term) || isSameArmInBothRuns(term)) add(term.operands, loop);
    else if (sources)
      add(
        sources.map((each) => each.term),
        loop,
      );
    else if (passes && (loop ?? passes) === passes) {
      add(filled?.terms ?? [variable!.first, variable!.next], passes);
      expansion.of.relyOn(passes, passes.back.reached);
    } else origins.set(term, loop);
    expansion.of.relyOn(term.given && (loop?.back ?? state).judge(term));
  }
  return origins;
}

/** It is no larger than the largest number that it may be, and errs no more than the worst. */
function asAnyOfThem(
  expansion: Expansion,
  leaf: Leaf,
  origins: ReadonlyMap<Term, Passes | undefined>,
  state: State,
  recurrenceOf: RecurrenceOf,
): Expanded {
  // This run may not have made all of them.
  const apart = expansion.outsideLoops.inner({ isBranch: true, outside: undefined });
  const sizesOf = ({ size, error }: Expanded): Formula[] =>
    [size, error].map((part) => resolved(formulas.sizeOfFormula(part)));
  const all = [...origins].map(([term, loop]) =>
    loop
      ? sizesOf(recurrenceOf(apart, loop).inAnyPass(term)).map((size) => overPasses("max", size, loop.count))
      : sizesOf(apart.expand(term, expansion.setting.loop?.entry ?? state)),
  );
  const [upper, error] = [0, 1].map((part) => formulas.largestOf(...all.map((sizes) => sizes[part])));
  const name = expansion.opaque(expansion.rangeOf(expansion.judge(leaf, state)), { upper });
  const value = formulas.ofAtom(name);
  return { value, size: value, error: expansion.hasErrors ? expansion.error(error) : [], name };
}

/** What the pass for its index wrote, where one loop has filled the array in order. */
function atItsIndex(expansion: Expansion, leaf: Leaf, state: State): Expanded {
  const [filled, other] = leaf.sources!.flatMap((each) => filledBy(each) ?? []);
  if (!filled?.offset || other) throw NO_FORMULA;
  const {
    loop,
    offset,
    terms: [term],
  } = filled;
  expansion.of.relyOn(loop, loop.back.reached);
  const earlier = leaf.sources!.filter((each) => !filledBy(each));
  const { of } = expansion;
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
  for (const { term: early, index } of earlier) {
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
