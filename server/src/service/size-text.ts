// A bound in the size of the terms, in the annotations' own grammar.
import { INDEX } from "../rules/formulas/atoms";
import { type Atom, type Factor, type Formula, type Product, productOf } from "../rules/formulas/formula";
import { largerOf, typicalValue } from "../rules/growth";
import type { Polynomial } from "../rules/polynomial";
import * as poly from "../rules/polynomial";
import { memo } from "../text/memo";
import { growthText, withoutNegligible } from "./bound-text";
import { LONGEST_SIZE_TEXT, MAX_FACTORED_PRODUCTS, READABLE_SIZE_TEXT, SHARED_COEFFICIENT_RATIO } from "./tuning";

const PRECEDENCE: Readonly<Record<string, number | undefined>> = {
  add: 1,
  subtract: 1,
  multiply: 2,
  divide: 2,
  remainder: 2,
};
const ATOM = 5;

/** `taken` are the names that an index must not have. Nothing where it is too long to be of use. */
export function sizeText(size: Formula, u: number, taken: readonly string[]): string | undefined {
  const printer = new Printer([..."ijkmn"].find((name) => !taken.includes(name)) ?? "index", u);
  const inFull = printer.sum(size, (product) => printer.product(product.factors));
  if (inFull.length <= READABLE_SIZE_TEXT) return inFull;
  const [shortest] = [inFull, printer.factored(size)].sort((a, b) => a.length - b.length);
  return [shortest, printer.byDegree(size)].find((text) => text.length <= LONGEST_SIZE_TEXT);
}

class Printer {
  constructor(
    private readonly index: string,
    private readonly u: number,
  ) {}

  /** Products with like coefficients share the largest. */
  sum(size: Formula, textOf: (product: Product) => string): string {
    const groups: { coefficient: Polynomial; least: number; texts: string[] }[] = [];
    for (const product of size.toSorted((a, b) => typicalValue(a.coefficient) - typicalValue(b.coefficient))) {
      const { coefficient } = product;
      const group = groups.at(-1);
      const isAlike =
        group &&
        product.key !== "" &&
        !group.texts.includes("") &&
        typicalValue(coefficient) <= SHARED_COEFFICIENT_RATIO * group.least;
      if (isAlike)
        [group.coefficient, group.texts] = [
          largerOf(group.coefficient, coefficient),
          [...group.texts, textOf(product)],
        ];
      else groups.push({ coefficient, least: typicalValue(coefficient), texts: [textOf(product)] });
    }
    const parts = groups.reverse().map(({ coefficient, texts }) => {
      const terms = texts.length > 1 ? `(${texts.sort().join(" + ")})` : texts[0];
      return terms === "" ? this.coefficient(coefficient) : `${this.coefficient(coefficient)} * ${terms}`;
    });
    return parts.join(" + ");
  }

  /** With one coefficient for all, and the commonest factor taken out again and again. */
  factored(size: Formula): string {
    const terms = (all: readonly (readonly Factor[])[]): string[] => {
      const isShared = (factor: Factor): boolean =>
        factor.atom.kind !== "fold" && poly.constantValue(factor.power) !== undefined;
      const keyOf = (factor: Factor): string => productOf([factor]).key;
      const holders = (factor: Factor) =>
        all.filter((factors) => factors.some((each) => keyOf(each) === keyOf(factor)));
      const [common] = all
        .flat()
        .filter(isShared)
        .sort((a, b) => holders(b).length - holders(a).length);
      const group = common ? holders(common) : [];
      if (group.length < 2) return all.map((factors) => this.product(factors) || "1").sort();
      const inner = terms(group.map((factors) => factors.filter((each) => keyOf(each) !== keyOf(common))));
      const rest = terms(all.filter((factors) => !group.includes(factors)));
      return [`${this.product([common])} * ${inner.length > 1 ? `(${inner.join(" + ")})` : inner[0]}`, ...rest];
    };
    const [fixed, others] = [size.filter(({ key }) => key === ""), size.filter(({ key }) => key !== "")];
    if (others.length > MAX_FACTORED_PRODUCTS) return this.byDegree(size);
    const all = terms(others.map(({ factors }) => factors));
    const coefficient = this.coefficient(others.map((each) => each.coefficient).reduce(largerOf));
    return [
      `${coefficient} * ${all.length > 1 ? `(${all.join(" + ")})` : all[0]}`,
      ...fixed.map((each) => this.coefficient(each.coefficient)),
    ].join(" + ");
  }

  /** A product of d atoms is at most the d-th power of the sum of them all. */
  byDegree(size: Formula): string {
    const degrees = new Map<string, { product: Product; atoms: Map<string, Atom>; degree: number; rest: Factor[] }>();
    for (const product of size) {
      const isPlain = ({ power }: Factor): boolean => (poly.constantValue(power) ?? 0) >= 1;
      const [plain, rest] = [product.factors.filter(isPlain), product.factors.filter((factor) => !isPlain(factor))];
      const degree = plain.reduce((total, { power }) => total + poly.constantValue(power)!, 0);
      const key = degree === 0 && rest.length === 0 ? "" : `${degree} ${productOf(rest).key}`;
      const group = memo(degrees, key, () => ({ product: { ...product, key }, atoms: new Map(), degree, rest }));
      group.product = { ...group.product, coefficient: largerOf(group.product.coefficient, product.coefficient) };
      for (const { atom } of plain) group.atoms.set(atom.key, atom);
    }
    return this.sum(
      [...degrees.values()].map(({ product }) => product),
      ({ key }) => {
        const { atoms, degree, rest } = degrees.get(key)!;
        const all = [...atoms.values()].map((atom) => this.product([{ atom, power: poly.constant(1) }])).sort();
        const power = `${all.length > 1 ? `(${all.join(" + ")})` : all[0]}${degree === 1 ? "" : ` ** ${degree}`}`;
        return [degree > 0 && power, rest.length > 0 && this.product(rest)].filter(Boolean).join(" * ");
      },
    );
  }

  private coefficient(growth: Polynomial): string {
    const text = growthText(withoutNegligible(growth), this.u);
    const count = /^([\d.]+) \* u$/.exec(text)?.[1];
    return count
      ? count === "1"
        ? "u"
        : `${count}u`
      : / [+-] /.test(text) && !text.endsWith("* u")
        ? `(${text})`
        : text;
  }

  /** The plain factors go inside one `Math.abs`. */
  product(given: readonly Factor[]): string {
    const factors = withPowersInFolds(given);
    const isPlain = ({ atom, power }: Factor): boolean => atom.kind !== "fold" && poly.degree(power) === 0;
    const plain = factors.filter(isPlain).map(({ atom, power }) => ({ atom, exponent: poly.constantValue(power)! }));
    const isAlone = plain.length === 1 && plain[0].exponent === 1;
    const side = (sign: number): string[] =>
      plain
        .filter(({ exponent }) => exponent * sign > 0)
        .map(({ atom, exponent }) =>
          exponent === sign
            ? this.atom(atom, isAlone ? 0 : sign > 0 ? 2 : 3)
            : `${this.atom(atom, ATOM)} ** ${exponent * sign}`,
        );
    const inside = [side(1).join(" * ") || "1", ...side(-1)].join(" / ");
    const [above, below]: string[][] = [plain.length > 0 ? [`Math.abs(${inside})`] : [], []];
    for (const { atom, power } of factors.filter((factor) => !isPlain(factor))) {
      const base = atom.kind === "fold" ? `${atom.how}(${this.product(atom.body)})` : `Math.abs(${this.atom(atom, 0)})`;
      const exponent = this.integer(power);
      if (exponent === "-1") below.push(base);
      else above.push(exponent === "1" ? base : `${base} ** ${/^[\w.]+$/.test(exponent) ? exponent : `(${exponent})`}`);
    }
    return [above.join(" * ") || (below.length > 0 ? "1" : ""), ...below].join(" / ");
  }

  private integer(form: Polynomial): string {
    const terms = form.toSorted(
      (a, b) => Math.sign(b.coefficient.lo) - Math.sign(a.coefficient.lo) || b.factors.length - a.factors.length,
    );
    const parts = terms.map(({ factors, coefficient: { lo } }) => {
      const names = factors.map((each) => (each === INDEX ? this.index : each.name));
      return `${lo < 0 ? "-" : "+"} ${[...(Math.abs(lo) === 1 && names.length > 0 ? [] : [Math.abs(lo)]), ...names].join(" * ")}`;
    });
    return parts.join(" ").replace(/^\+ /, "").replace(/^- /, "-") || "0";
  }

  /** In parentheses if it binds less tightly than `least`. */
  private atom(atom: Atom, least: number): string {
    const within = (text: string, precedence: number): string => (precedence < least ? `(${text})` : text);
    if (atom.kind === "literal") return within(atom.text, atom.text.startsWith("-") ? 0 : ATOM);
    if (atom.kind === "integer")
      return within(this.integer(atom.form), /^[\w.]+$/.test(this.integer(atom.form)) ? ATOM : 1);
    if (atom.kind === "input")
      return atom.parts.map((part, at) => part + (atom.indices[at] ? this.integer(atom.indices[at]) : "")).join("");
    if (atom.kind !== "apply") throw new Error(`A bound has a part that cannot be written: ${atom.key}`);
    const [{ name, label }, [a, b = a]] = [atom.operation, atom.operands];
    if (name === "negate") return within(`-${this.atom(a, ATOM)}`, 0);
    if (name === "pow") return within(`${this.atom(a, ATOM)} ** ${this.atom(b, ATOM)}`, 4);
    if (name === "square") return within(`${this.atom(a, ATOM)} ** 2`, 4);
    const precedence = PRECEDENCE[name];
    return precedence
      ? within(`${this.atom(a, precedence)} ${label} ${this.atom(b, precedence + 1)}`, precedence)
      : `${label}(${atom.operands.map((operand) => this.atom(operand, 0)).join(", ")})`;
  }
}

/** `x ** n * sum(a[i] * x ** -i)` has no value at zero, but `sum(a[i] * x ** (n - i))` has. */
function withPowersInFolds(factors: readonly Factor[]): readonly Factor[] {
  for (const factor of factors) {
    const { atom, power } = factor;
    if (atom.kind !== "fold" || poly.constantValue(power) !== 1) continue;
    const moved = factors.filter((other) =>
      atom.body.some((each) => each.atom.key === other.atom.key && !each.atom.quantities.includes(INDEX)),
    );
    const whole = { ...atom, body: productOf([...atom.body, ...moved]).factors };
    if (moved.length > 0)
      return [...factors.filter((other) => other !== factor && !moved.includes(other)), { atom: whole, power }];
  }
  return factors;
}
