// Making atoms, and putting a polynomial in the place of a quantity.
import * as intervals from "../../numeric/interval";
import { ENTIRE, type Interval, interval } from "../../numeric/interval";
import { pow } from "../../numeric/multivariate";
import { COMMUTATIVE, isInDomain, type Operation } from "../operation";
import { operation as operationNamed } from "../operations/table";
import type { Polynomial, Quantity } from "../polynomial";
import * as poly from "../polynomial";
import {
  type Atom,
  type Factor,
  type Fold,
  type Formula,
  keyOfFactors,
  polynomialProduct,
  productOf,
  sumOf,
} from "./formula";

/** What a fold runs over. */
export const INDEX: Quantity = { id: 0, role: "count", name: "i", range: interval(0, Infinity), limited: false };

type Relations = Pick<Atom, "value" | "upper">;

function union(lists: readonly (readonly Quantity[])[]): Quantity[] {
  return [...new Set(lists.flat())];
}

export function literalAtom(text: string, range: Interval): Atom {
  return { kind: "literal", text, key: text, range, quantities: [], isWritable: true };
}

export function inputAtom(
  parts: readonly string[],
  indices: readonly Polynomial[],
  range: Interval,
  { length, source }: { length?: Polynomial; source?: object },
): Atom {
  const key = parts.map((part, at) => part + (indices[at] ? poly.keyOf(indices[at]) : "")).join("");
  const quantities = union(indices.map(poly.quantitiesOf));
  return { kind: "input", parts, indices, length, source, key, range, quantities, isWritable: !key.includes("(") };
}

export function integerAtom(form: Polynomial): Atom {
  const [key, range, quantities] = [`{${poly.keyOf(form)}}`, poly.enclose(form), poly.quantitiesOf(form)];
  return { kind: "integer", form, key, range, quantities, isWritable: true };
}

export function applyAtom(operation: Operation, operands: readonly Atom[], relations: Relations = {}): Atom {
  // `x ** 2` and `x * x` have one exact value, and so one key.
  const exponent = operation.name === "pow" ? operands[1].range : undefined;
  if (exponent?.lo === 2 && exponent.hi === 2) return applyAtom(operationNamed("square"), [operands[0]], relations);
  const keys = operands.map(({ key }) => key);
  const key = `${operation.name}<${COMMUTATIVE.has(operation.name) ? keys.sort() : keys}>`;
  const ranges = operands.map(({ range }) => range);
  const isDefined = !operation.domain || isInDomain(ranges[0], operation.domain);
  const range = isDefined ? operation.image(ranges) : operation.name === "sqrt" ? interval(0, Infinity) : ENTIRE;
  const quantities = union(operands.map((operand) => operand.quantities));
  const canBeWritten = /^(Math\..*|[-+*/%]|\*\*)$/.test(operation.label);
  const isWritable = canBeWritten && operands.every((operand) => operand.isWritable);
  return { kind: "apply", operation, operands, key, range, quantities, isWritable, ...relations };
}

export function opaqueAtom(
  kind: "opaque" | "error",
  id: number,
  passes: readonly Polynomial[],
  range: Interval,
  relations: Relations = {},
): Atom {
  const key = `#${id}${passes.map((pass) => `@${poly.keyOf(pass)}`).join("")}`;
  const quantities = union(passes.map(poly.quantitiesOf));
  return { kind, id, passes, key, range, quantities, isWritable: false, ...relations };
}

export function rangeOfFactor({ atom, power }: Factor, range = atom.range): Interval {
  const exponent = poly.enclose(power);
  if (intervals.isPoint(exponent) && exponent.lo === 1) return range;
  if (exponent.lo >= 0 || !intervals.contains(range, 0)) return pow(range, exponent);
  // An integer that is divided by is at least 1 in size.
  if (atom.kind === "integer" && range.lo >= 0) return pow(interval(1, Math.max(range.hi, 1)), exponent);
  return range.lo >= 0 ? interval(0, Infinity) : ENTIRE;
}

export function rangeOfFactors(factors: readonly Factor[]): Interval {
  return factors.reduce((all, factor) => intervals.multiply(all, rangeOfFactor(factor)), intervals.ONE);
}

export function foldAtom(how: Fold["how"], body: readonly Factor[], count?: Polynomial): Atom {
  const key = `${how}<${keyOfFactors(body)}|${count ? poly.keyOf(count) : "all"}>`;
  const inside = body.flatMap(({ atom, power }) => [atom.quantities, poly.quantitiesOf(power)]);
  const quantities = union([...inside, poly.quantitiesOf(count ?? [])]).filter((each) => each !== INDEX);
  const one = how === "signed" ? rangeOfFactors(body) : intervals.absolute(rangeOfFactors(body));
  const many = how === "max" ? 1 : count ? Math.max(poly.enclose(count).hi, 0) : Infinity;
  const range = intervals.multiply(one, interval(0, many));
  const upper =
    how === "signed" ? [productOf([{ atom: foldAtom("sum", body, count), power: poly.constant(1) }])] : undefined;
  const isWritable = how !== "signed" && !count && body.every(({ atom }) => atom.isWritable);
  return { kind: "fold", how, body, count, key, range, quantities, isWritable, upper };
}

/** Puts `value` in the place of `quantity`. The ranges stay, so it must be a value that the quantity can have. */
export class Substitution {
  private readonly done = new Map<Atom, Atom>();

  constructor(
    private readonly quantity: Quantity,
    private readonly value: Polynomial,
  ) {}

  formula(a: Formula): Formula {
    return sumOf(a.map(({ factors, coefficient }) => productOf(this.factors(factors), this.polynomial(coefficient))));
  }

  factors(factors: readonly Factor[]): Factor[] {
    return factors.map(({ atom, power }) => ({ atom: this.atom(atom), power: this.polynomial(power) }));
  }

  private polynomial(a: Polynomial): Polynomial {
    return poly.substitute(a, this.quantity, this.value, polynomialProduct);
  }

  private atom(atom: Atom): Atom {
    // An error is known by its identity, and is replaced by its size before that is of any use.
    if (!atom.quantities.includes(this.quantity) || atom.kind === "error") return atom;
    if (!this.done.has(atom)) this.done.set(atom, this.remade(atom));
    return this.done.get(atom)!;
  }

  private remade(atom: Atom): Atom {
    const all = (list: readonly Polynomial[]): Polynomial[] => list.map((each) => this.polynomial(each));
    const relations = (): Relations => ({
      value: atom.value && this.formula(atom.value),
      upper: atom.upper && this.formula(atom.upper),
    });
    switch (atom.kind) {
      case "literal":
        return atom;
      case "input":
        return inputAtom(atom.parts, all(atom.indices), atom.range, atom);
      case "integer":
        return { ...integerAtom(this.polynomial(atom.form)), range: atom.range };
      case "apply":
        return applyAtom(
          atom.operation,
          atom.operands.map((operand) => this.atom(operand)),
          relations(),
        );
      case "fold": {
        const count = atom.count && this.polynomial(atom.count);
        return foldAtom(atom.how, productOf(this.factors(atom.body)).factors, count);
      }
      default:
        return opaqueAtom(atom.kind, atom.id, all(atom.passes), atom.range, relations());
    }
  }
}

/** The inputs in it, at any depth. */
export function inputsIn(atom: Atom): (Atom & { kind: "input" })[] {
  if (atom.kind === "input") return [atom];
  if (atom.kind === "fold") return atom.body.flatMap((factor) => inputsIn(factor.atom));
  return atom.kind === "apply" ? atom.operands.flatMap(inputsIn) : [];
}
