// How a number changes when some inputs are all multiplied by one positive factor.
import { knownValue } from "../../rules/judgement";
import * as poly from "../../rules/polynomial";
import type { Leaf, Term } from "../domain/term";
import { DEEPEST_FORMULA } from "../domain/tuning";
import type { HeapContext } from "../heap/heap";

interface Scaling {
  /** It is multiplied by that power of the factor. `any` is for zero, and NaN for a number that does not scale. */
  readonly degree: number | "any";
  /** It depends on those inputs: through sums, products and quotients alone, or in some other way. */
  readonly depends?: "rationally" | "otherwise";
}

const FIXED: Scaling = { degree: 0 };
const UNKNOWN: Scaling = { degree: NaN, depends: "otherwise" };
const RATIONAL = /^(add|subtract|multiply|square|divide|negate|plus|fround|f16round)$/;
const KEEPS_DEGREE = /^(add|subtract|negate|plus|fround|f16round|abs|min|max|hypot)$/;

export function commonDegree(parts: readonly Scaling[]): Scaling["degree"] {
  const degrees = parts.map(({ degree }) => degree).filter((degree) => degree !== "any");
  return degrees.length === 0 ? "any" : degrees.every((degree) => degree === degrees[0]) ? degrees[0] : NaN;
}

function dependenceOf(parts: readonly Scaling[], isRational: boolean): Scaling["depends"] {
  if (parts.every(({ depends }) => !depends)) return undefined;
  return isRational && parts.every(({ depends }) => depends !== "otherwise") ? "rationally" : "otherwise";
}

/** It supposes that every test comes out as before. */
export class Scalings {
  private known = new Map<Term, Scaling>();

  constructor(
    private readonly cx: HeapContext,
    private readonly isScaled: (leaf: Leaf) => boolean | undefined,
  ) {}

  of(term: Term, depth = 0): Scaling {
    this.cx.budget.spend();
    if (!this.known.has(term) && depth > DEEPEST_FORMULA) return UNKNOWN;
    if (!this.known.has(term)) {
      const found = this.work(term, depth + 1);
      this.known.set(term, found);
    }
    return this.known.get(term)!;
  }

  private work(term: Term, depth: number): Scaling {
    if (term.kind === "literal") return knownValue(term.given) === 0 ? { degree: "any" } : FIXED;
    if (term.kind === "leaf") return this.ofLeaf(term, depth);
    const parts = term.operands.map((operand) => this.of(operand, depth));
    if (term.kind === "selection") return { degree: commonDegree(parts), depends: dependenceOf(parts, true) };
    const { name } = term.operation;
    const exponent =
      name === "pow" && term.operands[1].kind === "literal" ? knownValue(term.operands[1].given) : undefined;
    const depends = dependenceOf(parts, RATIONAL.test(name) || Number.isInteger(exponent));
    if (KEEPS_DEGREE.test(name)) return { degree: commonDegree(parts), depends };
    const [a, b = a] = parts.map(({ degree }) => degree);
    // Even zero times it has no value if moving the inputs takes it out of its domain.
    if (depends === "otherwise" && (Number.isNaN(a) || Number.isNaN(b))) return UNKNOWN;
    if (name === "multiply" || name === "square")
      return { degree: a === "any" || b === "any" ? "any" : a + b, depends };
    if (name === "divide") return { degree: a === "any" ? a : b === "any" ? NaN : a - b, depends };
    const power = name === "sqrt" ? 1 / 2 : exponent;
    if (power && a !== "any") return { degree: a * power, depends };
    return { degree: parts.every(({ degree }) => degree === 0 || degree === "any") ? 0 : NaN, depends };
  }

  private ofLeaf(leaf: Leaf, depth: number): Scaling {
    const isScaled = this.isScaled(leaf);
    if (isScaled !== undefined) return isScaled ? { degree: 1, depends: "rationally" } : FIXED;
    const { form } = leaf.given;
    if (form && poly.quantitiesOf(form).every(({ role }) => role === "input" || role === "count")) return FIXED;
    if (!leaf.loop) return UNKNOWN;
    // By induction: what is supposed of each variable is weakened until a pass preserves it.
    const variables = [...leaf.loop.variables];
    let supposed = variables.map(([, { first }]) => this.of(first, depth));
    const before = this.known;
    for (;;) {
      this.known = new Map([...before, ...variables.map(([head], at) => [head, supposed[at]] as const)]);
      const found = variables.map(([, { next }], at): Scaling => {
        const both = [supposed[at], this.of(next, depth)];
        return { degree: commonDegree(both), depends: dependenceOf(both, true) };
      });
      if (
        found.every((each, at) => Object.is(each.degree, supposed[at].degree) && each.depends === supposed[at].depends)
      )
        return this.known.get(leaf)!;
      supposed = found;
    }
  }
}
