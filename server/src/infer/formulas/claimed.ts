// The size that an annotation writes, as a formula that equals it.
import { NONNEGATIVE } from "../../numeric/elementary";
import { foldAtom, INDEX, inputsIn, Substitution } from "../../rules/formulas/atoms";
import { partedBy } from "../../rules/formulas/folds";
import type { Atom, Formula, Product } from "../../rules/formulas/formula";
import * as formulas from "../../rules/formulas/formula";
import { anchored } from "../../rules/formulas/gather";
import type { Polynomial } from "../../rules/polynomial";
import * as poly from "../../rules/polynomial";
import type { State } from "../domain/state";
import type { Size } from "../domain/term";
import type { Expanded, Expansion } from "./expansion";

/** Stands for a part of which nothing more can be said than that it is not negative, since `parts` is not. */
function unknownSize(expansion: Expansion, parts: Formula = []): Formula {
  if (parts.some(({ coefficient }) => poly.enclose(coefficient).lo < 0)) throw formulas.NO_FORMULA;
  return formulas.ofAtom(expansion.opaque(NONNEGATIVE));
}

/** A size that equals the absolute value of a signed formula, where its products have one sign. */
function absoluteOf(value: Formula): Formula | undefined {
  const signs = value.map(({ coefficient }) => formulas.signOfRange(poly.enclose(coefficient)));
  if (!formulas.hasOneSign(value) || signs.includes(undefined)) return undefined;
  const positive = value.map((each, at) => ({ ...each, coefficient: poly.timesNumber(each.coefficient, signs[at]!) }));
  return formulas.opened(positive, absoluteOfAtom);
}

function absoluteOfAtom(atom: Atom): Formula | undefined {
  if (atom.kind !== "apply" || atom.operation.name !== "abs") return atom.value && absoluteOf(atom.value);
  return absoluteOfAtom(atom.operands[0]) ?? formulas.ofAtom(atom.operands[0]);
}

/** A size that equals its absolute value. */
export function exactSizeOf({ value, name }: Expanded): Formula | undefined {
  return absoluteOf(value) ?? (name && formulas.ofAtom(name));
}

export function formulaOfSize(outer: Expansion, whole: Size, state: State): Formula {
  const expansion = outer.inner({
    valuesOnly: true,
    outside: (term) => (outer.has(term) ? [outer, state] : undefined),
  });
  const read = (size: Size): Formula => {
    switch (size.kind) {
      case "number":
        if (!expansion.canUse(size.value)) throw formulas.NO_FORMULA;
        return formulas.ofNumber(size.value);
      case "absolute":
        return exactSizeOf(expansion.expand(size.term, state)) ?? unknownSize(expansion);
      case "add":
        return formulas.sumOf(read(size.left), read(size.right));
      case "multiply":
        return formulas.multiplied(read(size.left), read(size.right));
      case "power": {
        const base = read(size.base);
        return powerOf(base, size.exponent) ?? unknownSize(expansion, base);
      }
      default: {
        const toIndex = new Substitution(size.index, poly.variable(INDEX));
        const body = toIndex.formula(read(size.body));
        const unknown = unknownSize(expansion, body);
        const names = size.elements?.map((element) => expansion.expand(element, state).name);
        if (!names?.every((name) => name?.kind === "input") || (size.kind === "max" && body.length > 1)) return unknown;
        const domain = names.flatMap((name) => formulas.atomsOf(toIndex.formula(formulas.ofAtom(name))));
        return formulas.sumOf(
          ...body.map((product) => wholeFold(expansion, size.kind, product, domain) ?? unknownSize(expansion)),
        );
      }
    }
  };
  return read(whole);
}

function powerOf(base: Formula, exponent: Polynomial): Formula | undefined {
  const natural = formulas.naturalPower({ power: exponent });
  if (natural && natural <= 8) return formulas.raised(base, natural);
  const [only] = base.length === 1 && poly.degree(base[0].coefficient) === 0 ? base : [];
  if (!only) return undefined;
  const raised = formulas.factorsRaised(only.factors, exponent);
  if (poly.constantValue(only.coefficient) === 1) return [raised];
  const coefficient = poly.enclose(only.coefficient);
  const isInverse = poly.constantValue(exponent) === -1 && coefficient.lo > 0;
  return isInverse ? [{ ...raised, coefficient: poly.overNumber(formulas.UNIT, coefficient) }] : undefined;
}

/** One product of a fold's body has a fold of its own only if all the body's elements exist wherever its own do. */
function wholeFold(
  expansion: Expansion,
  how: "sum" | "max",
  product: Product,
  domain: readonly Atom[],
): Formula | undefined {
  const { inside, outside } = partedBy(product.factors, INDEX);
  const own = inside.flatMap(({ atom }) => inputsIn(atom));
  const exists = (element: Atom & { kind: "input" }): boolean =>
    own.some(({ key, indices, length }) => {
      const isBeside = length && element.length && poly.areEqual(indices[0], element.indices[0]);
      return key === element.key || (isBeside && expansion.of.proves(poly.minus(element.length!, length)));
    });
  const needed = domain.flatMap(inputsIn).filter(({ quantities }) => quantities.includes(INDEX));
  const found = anchored(formulas.productOf(inside).factors, false);
  if (!found || poly.mentions(product.coefficient, INDEX) || !needed.every(exists)) return undefined;
  const fold = { atom: foldAtom(how, found.body), power: formulas.UNIT };
  return [formulas.productOf([...outside, ...found.outside, fold], product.coefficient)];
}
