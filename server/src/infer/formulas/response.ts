// The size of the solution of x′ = A·x + f, for formulas A and f in the pass. docs/recurrences.md derives it.
import * as intervals from "../../numeric/interval";
import { type Interval, interval, magnitude } from "../../numeric/interval";
import { identity, largestEigenvalue, transposed, type Vector } from "../../numeric/matrix";
import { addUp, divUp, mulUp, sqrtUp, subDown } from "../../numeric/outward";
import { encloseByControlPoints } from "../../rules/bernstein";
import { applyAtom, rangeOfFactor } from "../../rules/formulas/atoms";
import { dividedOut, overPasses } from "../../rules/formulas/folds";
import * as formulas from "../../rules/formulas/formula";
import {
  type Atom,
  type Factor,
  type Formula,
  multiplied,
  NO_FORMULA,
  scaled,
  sizeOfFormula,
  sumOf,
} from "../../rules/formulas/formula";
import { rangeOfFormula } from "../../rules/formulas/limits";
import { retired } from "../../rules/growth";
import { eitherSystem, type Gain, linearSystem, type System } from "../../rules/linear-system";
import { operation } from "../../rules/operations/table";
import type { Polynomial, Quantity, RangeOf } from "../../rules/polynomial";
import * as poly from "../../rules/polynomial";
import { memo } from "../../text/memo";
import { SLICE_RATIO } from "../domain/tuning";
import { type Case, resolved } from "./expansion";

/** One variable's value after a pass. */
export interface Row {
  /** Of each unknown. */
  readonly slopes: readonly Formula[];
  readonly forcing: Formula;
}

/** In a product of two unknowns, the second counts as a part of the slope, with the range that it has. */
export function rowOf(next: Formula, unknowns: readonly Atom[]): Row {
  const slopes: formulas.Product[][] = unknowns.map(() => []);
  const forcing = next.filter(({ factors, coefficient }) => {
    const factor = factors.find((each) => unknowns.includes(each.atom) && formulas.naturalPower(each));
    const rest =
      factor && formulas.productOf([...factors, { atom: factor.atom, power: poly.constant(-1) }], coefficient);
    if (rest) slopes[unknowns.indexOf(factor.atom)].push(rest);
    return !rest;
  });
  return { slopes, forcing };
}

/** The factors of a slope that is the same in every pass, and that only powers of it can bound. */
export function scaleOf(of: Case, rows: readonly Row[], pass: Quantity): readonly Factor[] {
  if (of.purpose !== "sizes" || rows.length > 1) return [];
  const [slope] = rows[0].slopes;
  const size = resolved(sizeOfFormula(slope));
  const isInvariant =
    size.length === 1 &&
    size[0].factors.every((factor) => !formulas.factorMentions(factor, pass) && factor.atom.isWritable);
  return isInvariant && (of.options.prefersPowers || magnitude(rangeOfFormula(slope)) > 1) ? size[0].factors : [];
}

export function powerOfScale(scale: readonly Factor[], pass: Quantity, slope: number, offset: number): Formula {
  return [formulas.factorsRaised(scale, poly.plusNumber(poly.timesNumber(poly.variable(pass), slope), offset))];
}

/** A size, and what it gains for each unit of the largest of the unknowns so far. */
interface Response {
  readonly size: Formula;
  readonly feedback: number;
}

export class Solver {
  private readonly scale: readonly Factor[];
  private readonly system: System;

  constructor(
    private readonly of: Case,
    private readonly pass: Quantity,
    private readonly most: Polynomial | undefined,
    private readonly rows: readonly Row[],
  ) {
    this.scale = scaleOf(of, rows, pass);
    const unscaled = (slope: Formula): Formula =>
      this.scale.length > 0 ? multiplied(resolved(sizeOfFormula(slope)), powerOfScale(this.scale, pass, 0, -1)) : slope;
    this.system = systemOf(
      rows.map(({ slopes }) => slopes.map(unscaled)),
      pass,
      most,
    );
  }

  /** A size for each variable at the head of the pass. The size of a forcing may have the `unknowns` in it. */
  sizes(firsts: readonly Formula[], unknowns: readonly Atom[] = []): Formula[] {
    const responses = identity(firsts.length).map((row) => this.response(row, firsts, unknowns));
    const worst = Math.max(...responses.map(({ feedback }) => feedback));
    if (!(worst < 1)) throw NO_FORMULA;
    // The largest of all is at most the largest size, plus `worst` times itself.
    const largest = scaled(formulas.largestOf(...responses.map(({ size }) => size)), divUp(1, subDown(1, worst)));
    return responses.map(({ size, feedback }) => sumOf(size, scaled(largest, feedback)));
  }

  /** The same for one combination of the variables. */
  sizeOf(row: Vector, firsts: readonly Formula[]): Formula {
    return this.response(row, firsts, []).size;
  }

  private response(row: Vector, firsts: readonly Formula[], unknowns: readonly Atom[]): Response {
    const { pass, scale, of } = this;
    const gains = new Map<string, Gain>();
    const weighted = (disturbances: readonly Formula[], part: keyof Gain): Formula =>
      resolved(
        sumOf(
          ...directionsOf(disturbances).map(({ start, size }) => {
            const key = start.map(({ lo, hi }) => `${lo} ${hi}`).join();
            if (!gains.has(key)) of.spend(10 * start.length ** 2);
            return scaled(size, memo(gains, key, () => this.system.gain(row, start))[part]);
          }),
        ),
      );
    let feedback = 0;
    const parts = (["persistent", "transient"] as const).map((part) => {
      const { slopes, forcing } = rowOf(
        weighted(
          this.rows.map((each) => each.forcing),
          part,
        ),
        unknowns,
      );
      const own = multiplied(sumOf(...slopes), powerOfScale(scale, pass, 0, -1));
      const slope = own.reduce((total, each) => addUp(total, magnitude(rangeOfFormula([each]))), 0);
      feedback = addUp(feedback, mulUp(slope, part === "persistent" ? pass.range.hi : 1));
      return overPasses(
        part === "persistent" ? "sum" : "max",
        multiplied(forcing, powerOfScale(scale, pass, -1, -1)),
        pass,
      );
    });
    const unscaled = sumOf(formulas.rising(weighted(firsts, "peak")), ...parts);
    return { size: multiplied(unscaled, powerOfScale(scale, pass, 1, 0)), feedback };
  }
}

/** One product that enters several variables is one disturbance, so its effects may cancel. */
function directionsOf(disturbances: readonly Formula[]): { start: Vector; size: Formula }[] {
  const directions = new Map<string, { start: Interval[]; size: Formula }>();
  disturbances.forEach((formula, at) => {
    for (const product of formula) {
      const isPlain = poly.degree(product.coefficient) === 0 && disturbances.length > 1;
      const size = isPlain ? [formulas.productOf(product.factors)] : sizeOfFormula([product]);
      const { start } = memo(directions, isPlain ? product.key : `${at}: ${product.key}`, () => ({
        start: disturbances.map(() => intervals.ZERO),
        size,
      }));
      start[at] = isPlain ? poly.enclose(product.coefficient) : intervals.ONE;
    }
  });
  // Scaled so that a disturbance of one variable alone always has the same direction.
  return [...directions.values()].map(({ start, size }) => {
    const [only, other] = start.filter((each) => !intervals.isZero(each));
    if (other || !only) return { start, size };
    return { start: start.map((each) => (each === only ? intervals.ONE : each)), size: scaled(size, magnitude(only)) };
  });
}

/** Where a step is a length's inverse, many passes come with small steps, so each slice of that length is taken alone. */
function systemOf(slopes: readonly (readonly Formula[])[], pass: Quantity, most: Polynomial | undefined): System {
  const gram = slopes.length > 1 ? formulas.unlessNoFormula(() => gramOf(slopes)) : undefined;
  const within = (rangeOf: RangeOf, passes: number): System => {
    const enclosed = (matrix: typeof slopes) => matrix.map((row) => row.map((entry) => enclose(entry, rangeOf)));
    const matrix = enclosed(slopes);
    if (!matrix.flat().every(intervals.isFiniteRange)) throw NO_FORMULA;
    return linearSystem(matrix, passes, gram && sqrtUp(largestEigenvalue(enclosed(gram))));
  };
  const limit = most && retired(most);
  const divisors = formulas.atomsOf(slopes.flat(2)).filter(({ kind }) => kind === "integer");
  const length =
    limit &&
    poly
      .quantitiesOf(limit)
      .find((each) => each.range.hi < 2 ** 53 && divisors.some(({ quantities }) => quantities.includes(each)));
  if (!length) return within(({ range }) => range, pass.range.hi);
  const systems: System[] = [];
  for (let lo = Math.ceil(length.range.lo); lo <= length.range.hi;) {
    const slice = interval(lo, Math.min(Math.max(Math.floor(lo * SLICE_RATIO), lo), length.range.hi));
    const rangeOf: RangeOf = (each) => (each === length ? slice : each.range);
    systems.push(within(rangeOf, Math.max(Math.min(poly.enclose(limit, rangeOf).hi, pass.range.hi), 0)));
    lo = slice.hi + 1;
  }
  return eitherSystem(systems);
}

/** AᵀA, with each square of a sine written by its cosine. A rotation's is then the identity. */
function gramOf(slopes: readonly (readonly Formula[])[]): Formula[][] {
  const columns = transposed(slopes);
  const byCosine = ({ atom, power }: Factor): Formula | undefined => {
    if (atom.kind !== "apply" || atom.operation.name !== "sin" || poly.constantValue(power) !== 2) return undefined;
    return formulas.difference(
      formulas.ofNumber(1),
      formulas.ofAtom(applyAtom(operation("cos"), atom.operands), power),
    );
  };
  return columns.map((left) =>
    columns.map((right) => formulas.replaced(sumOf(...left.map((each, at) => multiplied(each, right[at]))), byCosine)),
  );
}

/**
 * By control points, so that `1 - h + h * h / 2` is seen to stay below 1, and so is `n / (n + 1)`. Products with an error
 * go by their ranges. `supposed` has ranges that replace the atoms' own.
 */
export function enclose(entry: Formula, rangeOf?: RangeOf, supposed?: ReadonlyMap<Atom, Interval>): Interval {
  const variables = new Map<string, Polynomial>();
  const polynomialOf = (factor: Factor): Polynomial => {
    const { atom, power } = factor;
    const own = atom.kind === "integer" ? poly.enclose(atom.form, rangeOf) : (supposed?.get(atom) ?? atom.range);
    const exponent = poly.constantValue(power) ?? NaN;
    if (!Number.isInteger(exponent) || atom.kind === "error" || intervals.isPoint(own))
      return poly.constant(rangeOfFactor(factor, own));
    const range = rangeOfFactor({ atom, power: poly.constant(Math.sign(exponent)) }, own);
    const one = memo(variables, `${atom.key}${Math.sign(exponent)}`, () =>
      poly.variable({ id: variables.size + 1, role: "unknown", name: "", range, limited: true }),
    );
    return Array<Polynomial>(Math.abs(exponent)).fill(one).reduce(poly.times);
  };
  const parts = entry
    .flatMap((product) => dividedOut(product, false))
    .map(({ factors, coefficient }) =>
      factors.map(polynomialOf).reduce(poly.times, poly.constant(poly.enclose(coefficient, rangeOf))),
    );
  return encloseByControlPoints(parts.reduce(poly.plus, []));
}
