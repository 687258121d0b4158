// Evaluates terms in the computed run and, with MPFR, in the exact one.
import type { Condition } from "../../server/src/infer/domain/condition";
import type { Application, Term } from "../../server/src/infer/domain/term";
import { FORMATS, roundTo } from "../../server/src/numeric/format";
import { apply, type Big, big, DOWN, isFinite, isZero, NEAREST, toDouble, UP } from "../numeric/mpfr";
import { MPFR_NAMES } from "../numeric/mpfr-operations";
import { isInput } from "./problems";

const BITS = 320;

/** Each input's computed value, and how far its exact one lies above that. */
export type Inputs = Map<string, { computed: number; offset: number }>;

/** The sample tells nothing: a number has no value, or MPFR's own rounding could decide a test. */
export class Doubt extends Error {}

const real = (name: string, operands: Big[], rounding = NEAREST) =>
  apply(MPFR_NAMES[name] ?? name, operands, BITS, rounding);

/** The sign of a − b. */
function order(a: Big, b: Big): number {
  const difference = toDouble(real("sub", [a, b]));
  if (difference !== 0 && Math.abs(difference) < 1e-80 * Math.abs(toDouble(a))) throw new Doubt();
  return Math.sign(difference);
}

function holds(condition: Condition, orderOf: (left: Term, right: Term) => number): boolean {
  switch (condition.kind) {
    case "constant":
      return condition.value;
    case "not":
      return !holds(condition.operand, orderOf);
    case "and":
      return holds(condition.left, orderOf) && holds(condition.right, orderOf);
    case "or":
      return holds(condition.left, orderOf) || holds(condition.right, orderOf);
    case "compare": {
      const sign = orderOf(condition.left, condition.right);
      const { comparator } = condition;
      return comparator === "!=" ? sign !== 0 : comparator.includes(sign < 0 ? "<" : sign > 0 ? ">" : "=");
    }
    default:
      throw new Doubt();
  }
}

export class Runs {
  underflowed = false;
  private readonly computedValues = new Map<Term, number>();
  private readonly exactValues = new Map<Term, Big>();

  constructor(private readonly inputs: Inputs) {}

  meets(fact: Condition): boolean {
    return this.holdsComputed(fact) && this.holdsExactly(fact);
  }

  computed(term: Term): number {
    const value = this.computedValues.get(term) ?? this.compute(term);
    this.computedValues.set(term, value);
    return value;
  }

  exact(term: Term): Big {
    const value = this.exactValues.get(term) ?? this.workOut(term);
    this.exactValues.set(term, value);
    return value;
  }

  /** Infinite where the measure has no value. */
  error(term: Term, measure: "ap" | "rp"): number {
    const [computed, exact] = [big(this.computed(term)), this.exact(term)];
    if (!isFinite(computed) || !isFinite(exact)) return Infinity;
    const difference = real("sub", [computed, exact]);
    if (measure === "ap" || isZero(difference)) return Math.abs(toDouble(difference));
    const logarithm = Math.abs(Math.log1p(toDouble(real("div", [difference, exact]))));
    return Number.isNaN(logarithm) ? Infinity : logarithm;
  }

  holdsComputed(condition: Condition): boolean {
    return holds(condition, (left, right) => {
      const [a, b] = [this.computed(left), this.computed(right)];
      if (Number.isNaN(a - b)) throw new Doubt();
      return Math.sign(a - b);
    });
  }

  private holdsExactly(condition: Condition): boolean {
    return holds(condition, (left, right) => order(this.exact(left), this.exact(right)));
  }

  private compute(term: Term): number {
    if (term.kind === "literal") return term.given.computed.lo;
    if (term.kind === "selection") return this.computed(term.operands[this.holdsComputed(term.condition) ? 0 : 1]);
    if (term.kind === "application") return this.operate(term);
    if (!isInput(term)) throw new Doubt();
    return this.inputs.get(term.name)!.computed;
  }

  /** `Math` functions are correctly rounded, to meet the tightest accuracy that can be assumed. */
  private operate({ operation, model, operands, given }: Application): number {
    const values = operands.map((operand) => this.computed(operand));
    if (given) return values[0];
    const result = real(
      operation.name,
      values.map((x) => big(x)),
    );
    const { minNormal } = FORMATS[operation.name === "fround" ? "binary32" : model.format];
    if (operation.accuracy.kind !== "exact" || operation.name === "plus") {
      this.underflowed ||= !isZero(result) && Math.abs(toDouble(result)) < minNormal;
    }
    const isComputed = operation.accuracy.kind !== "approximate" && operation.name !== "plus";
    if (isComputed) return operation.compute(values, model);
    return roundTo(toDouble(result, model.rounding === "up" ? UP : model.rounding === "down" ? DOWN : NEAREST), model);
  }

  private workOut(term: Term): Big {
    if (term.kind === "literal") return big(term.text!, BITS);
    if (term.kind === "selection") return this.exact(term.operands[this.holdsExactly(term.condition) ? 0 : 1]);
    if (term.kind === "leaf") {
      if (!isInput(term)) throw new Doubt();
      const { computed, offset } = this.inputs.get(term.name)!;
      return real("add", [big(computed), big(offset)]);
    }
    const operands = term.operands.map((operand) => this.exact(operand));
    if (term.operation.jumps) {
      const steps = operands.length > 1 ? real("div", operands) : operands[0];
      order(steps, real("rint", [steps]));
    }
    return real(term.operation.name, operands);
  }
}
