// The terms that are not taken apart: literals, inputs, whole numbers, and whatever only its judgement describes.
import { expUp } from "../../numeric/elementary";
import { hull, includes, magnitude } from "../../numeric/interval";
import { type Bound, isKnown } from "../../rules/bound";
import { INDEX, inputAtom, integerAtom, literalAtom } from "../../rules/formulas/atoms";
import * as formulas from "../../rules/formulas/formula";
import { type Atom, type Formula, NO_FORMULA } from "../../rules/formulas/formula";
import { largestElement } from "../../rules/formulas/writable";
import { isGrowth } from "../../rules/growth";
import { isExact, type Judgement } from "../../rules/judgement";
import { type Polynomial, variable } from "../../rules/polynomial";
import { ELEMENTS } from "../domain/objects";
import type { State } from "../domain/state";
import type { Leaf, Literal, Term } from "../domain/term";
import { LARGEST_USEFUL_RP } from "../domain/tuning";
import { givenErrorAt, numberAt } from "../heap/input-numbers";
import { formulaOfSize } from "./claimed";
import type { Expanded, Expansion } from "./expansion";

export function ofLiteral(expansion: Expansion, { given, error, text }: Literal): Expanded {
  const range = expansion.of.purpose === "ranges" ? hull(given.computed, given.exact) : given.exact;
  const value = formulas.ofNumber(range);
  const off = expansion.hasErrors ? magnitude(error) : 0;
  const name = text === undefined ? expansion.opaque(range, { value }) : literalAtom(text, range);
  return { value, error: expansion.error(formulas.ofNumber(off), off), size: formulas.sizeOfFormula(value), name };
}

/** For a whole number that a polynomial gives. */
export function ofForm(expansion: Expansion, { form, ap }: Judgement): Expanded | undefined {
  if (!form || !isGrowth(form) || !expansion.canUse(form)) return undefined;
  expansion.of.relyOn(ap);
  const value = formulas.ofNumber(form);
  return { value, error: [], size: formulas.sizeOfFormula(value), name: integerAtom(form) };
}

/** With `isAnywhere`, the element at `INDEX` of the one array that it is in. */
function atomOfInput(expansion: Expansion, leaf: Leaf, isAnywhere = false): Atom | undefined {
  const { cx } = expansion.of;
  const { input, indices = [] } = cx.heap.inputs.places.get(leaf) ?? {};
  if (isAnywhere && indices.length !== 1) return undefined;
  const forms = isAnywhere ? [variable(INDEX)] : indices.map(({ least, most }) => (least === most ? least : undefined));
  if (!input || input.outside || !cx.heap.inputs.hasOwnName(input)) return undefined;
  if (!forms.every((form): form is Polynomial => !!form && expansion.canUse(form))) return undefined;
  expansion.of.relyOn(leaf.given);
  const range = expansion.rangeOf(leaf.given);
  if (leaf.alias) return inputAtom([leaf.alias], [], range, { source: leaf });
  let array = input;
  while (array.parent && array.part !== ELEMENTS) array = array.parent;
  const isArray = forms.length === 1 && array.parent!.shape.kind !== "object";
  const length = isArray ? numberAt(cx, array.parent!.child("length"), []).given.form : undefined;
  let named = input;
  while (named.parent && !named.alias) named = named.parent;
  const path = (named.alias ?? named.path()) + input.path().slice(named.path().length);
  return inputAtom(path.split(/(?<=\[)[ijk](?=\])/), forms, range, { length, source: leaf });
}

export function isUsefulRp({ value, growth }: Bound): boolean {
  return value <= LARGEST_USEFUL_RP || (growth !== undefined && value < 1);
}

/** |computed / exact − 1| and its inverse are at most this, by the mean value theorem. */
export function relativeErrorOf(expansion: Expansion, rp: Bound): Formula | undefined {
  if (!isUsefulRp(rp)) return undefined;
  expansion.of.relyOn(rp);
  return formulas.scaled(formulas.ofNumber(expansion.limitOf(rp)), expUp(rp.value));
}

/** The error that a judgement allows a number of this size. */
export function judgedError(expansion: Expansion, judgement: Judgement, size: Formula): Formula {
  const { rp, ap, unbounded } = judgement;
  if (!expansion.hasErrors) return [];
  const hasAp = isKnown(ap) && (!unbounded || ap.value < 1);
  const relative =
    isExact(judgement) || (hasAp && expansion.of.purpose === "errors") ? undefined : relativeErrorOf(expansion, rp);
  if (relative)
    return expansion.error(
      formulas.multiplied(relative, size),
      ap.assumptions === rp.assumptions ? ap.value : Infinity,
    );
  if (!hasAp) throw NO_FORMULA;
  expansion.of.relyOn(ap);
  return expansion.error(formulas.ofNumber(expansion.limitOf(ap)), ap.value);
}

/** An input's element at an index that has no formula is at most the largest of them. */
function largestBeside(expansion: Expansion, term: Term): Formula | undefined {
  const any = term.kind === "leaf" && expansion.of.purpose === "sizes" ? atomOfInput(expansion, term, true) : undefined;
  return any && largestElement(any);
}

export function asJudged(expansion: Expansion, term: Term, state: State): Expanded {
  const { of, setting } = expansion;
  const judgement = expansion.judge(term, state);
  const range = expansion.rangeOf(judgement);
  const named = term.kind === "leaf" ? atomOfInput(expansion, term) : undefined;
  // The bounds of anything else may hold only where both runs have made it.
  if (setting.alone && !named) throw NO_FORMULA;
  const atom =
    named && (of.purpose === "sizes" || includes(range, named.range))
      ? named
      : expansion.opaque(range, { upper: largestBeside(expansion, term) ?? expansion.sizeOf(judgement) });
  const value = formulas.ofAtom(atom);
  const given =
    term.kind === "leaf" && expansion.hasErrors && of.purpose === "sizes" ? givenErrorAt(of.cx, term) : undefined;
  const error = given
    ? expansion.error(formulas.sizeOfFormula(formulaOfSize(expansion, given, state)))
    : judgedError(expansion, judgement, value);
  return { value, error, size: value, name: atom };
}
