// The variables of a loop at the head of any pass: first their exact values, then their errors.
import {
  clamp,
  hull,
  includes,
  type Interval,
  interval,
  isFiniteRange,
  magnitude,
  point,
  ZERO,
} from "../../numeric/interval";
import { distanceBetween } from "../../rules/conversion";
import { Substitution } from "../../rules/formulas/atoms";
import { isZeroFormula, signedTotal, signedTotalWrittenOut } from "../../rules/formulas/folds";
import * as formulas from "../../rules/formulas/formula";
import { type Atom, type Formula, multiplied, NO_FORMULA, type Product, sumOf } from "../../rules/formulas/formula";
import { typicalValue } from "../../rules/growth";
import { isExact } from "../../rules/judgement";
import type { Polynomial } from "../../rules/polynomial";
import * as poly from "../../rules/polynomial";
import { memo } from "../../text/memo";
import type { Passes, Term } from "../domain/term";
import { termsUnder } from "../domain/terms";
import { TRAP_MARGINS } from "../domain/tuning";
import type { Expanded, Expansion } from "./expansion";
import { judgedError } from "./leaves";
import { enclose, powerOfScale, type Row, rowOf, scaleOf, Solver } from "./response";

/** The loop-carried variables that `root` is made of. */
export function variablesUnder(root: Term, { variables, mark }: Passes): Term[] {
  return [...termsUnder(root, mark)].filter((term) => variables.has(term));
}

export class Recurrence {
  private readonly values = new Map<Term, Expanded>();
  private readonly errors = new Map<Term, Formula>();
  /** For each variable whose error was solved for: that error's atom, and its formula after a pass. */
  private readonly solved = new Map<Term, { atom: Atom; next: Formula }>();
  private readonly reach = new Map<Term, Set<Term>>();
  /** One for all the errors, so that a rounding that enters two variables is one atom. */
  private readonly pass: Expansion;

  constructor(
    private readonly outer: Expansion,
    private readonly loop: Passes,
    private readonly most: Polynomial | undefined,
  ) {
    outer.of.relyOn(loop, loop.back.reached);
    this.pass = this.inPass((head) => this.atHead(head), false);
  }

  atHead(head: Term): Expanded {
    const value = this.valueOf(head);
    if (this.outer.hasErrors && !this.errors.has(head)) this.solveErrors(this.groupOf(head));
    const error = this.outer.hasErrors ? this.errors.get(head) : [];
    if (!error) throw NO_FORMULA;
    return { ...value, error };
  }

  /**
   * An interval that has a variable's first value, and that a pass maps into itself. This needs no linear step, and sees
   * that a weighted mean stays between its terms however the weights change.
   */
  trapOf(head: Term): Interval | undefined {
    if (this.groupOf(head).length > 1) return undefined;
    const own = this.unknown(head);
    const pass = this.inPass((each) => (each === head ? own : this.valueOf(each)), true);
    const [{ value }, [atom]] = [this.next(pass, head), formulas.atomsOf(own.value)];
    const isLinear = value.every(({ factors }) =>
      factors.every((factor) => factor.atom !== atom || formulas.naturalPower(factor) === 1),
    );
    const judged = pass.rangeOf(pass.judge(this.loop.variables.get(head)!.first, this.loop.entry));
    let tried = clamp(judged, enclose(this.first(head).value));
    for (const margin of [...TRAP_MARGINS, Infinity]) {
      if (!isFiniteRange(tried)) break;
      pass.of.spend(8 * value.length);
      // What is linear in the variable is extreme at its ends, and has a lower degree there.
      const parts = isLinear ? [point(tried.lo), point(tried.hi)] : [tried];
      const image = parts.map((part) => enclose(value, undefined, new Map([[atom, part]]))).reduce(hull);
      if (includes(tried, image)) return tried;
      const step = margin * magnitude(hull(tried, image));
      tried = interval(
        image.lo < tried.lo ? image.lo - step : tried.lo,
        image.hi > tried.hi ? image.hi + step : tried.hi,
      );
    }
    return undefined;
  }

  /** A number that the pass makes. */
  inAnyPass(term: Term): Expanded {
    return this.pass.expand(term, this.loop.back);
  }

  /** The variable whose error this atom is. */
  variableOf(error: Atom): Term | undefined {
    return [...this.solved].find(([, { atom }]) => atom === error)?.[0];
  }

  private inPass(head: (term: Term) => Expanded, valuesOnly: boolean): Expansion {
    const { outer, loop } = this;
    const outside = (term: Term) => (term.id <= loop.mark ? ([outer, loop.entry] as const) : undefined);
    return outer.inner({ loop, head, outside, valuesOnly });
  }

  /** The variables that depend on one another, through any number of passes. */
  private groupOf(head: Term): Term[] {
    const reached = (from: Term): Set<Term> =>
      memo(this.reach, from, () => {
        const found = new Set([from]);
        for (const each of found)
          for (const other of variablesUnder(this.loop.variables.get(each)!.next, this.loop)) found.add(other);
        return found;
      });
    return [...reached(head)].filter((other) => reached(other).has(head));
  }

  private first(head: Term): Expanded {
    return this.outer.expand(this.loop.variables.get(head)!.first, this.loop.entry);
  }

  private next(expansion: Expansion, head: Term): Expanded {
    return expansion.expand(this.loop.variables.get(head)!.next, this.loop.back);
  }

  /** An atom for its value, which is at most `upper` in size. */
  private unknown(head: Term, upper?: Formula): Expanded {
    const judgement = this.pass.judge(head, this.loop.entry);
    const known = upper ?? this.pass.sizeOf(judgement);
    const value = formulas.ofAtom(this.pass.opaque(this.pass.rangeOf(judgement), { upper: known }));
    return { value, error: [], size: value };
  }

  private valueOf(head: Term): Expanded {
    if (!this.values.has(head)) {
      const group = this.groupOf(head);
      // In numbers, the ranges that are known say all that is needed of the values.
      if (this.outer.of.purpose !== "errors") formulas.unlessNoFormula(() => this.solveValues(group));
      for (const each of group) memo(this.values, each, () => this.unknown(each));
    }
    return this.values.get(head)!;
  }

  /** One variable at a time, as long as one depends on no other. In exact arithmetic a correction is just zero. */
  private solveValues(group: readonly Term[]): void {
    const { of } = this.outer;
    const { count } = this.loop;
    for (let open = group; open.length > 0; open = open.filter((head) => !this.values.has(head))) {
      const unknowns = new Map(open.map((head) => [head, this.unknown(head)]));
      const atoms = [...unknowns.values()].map(({ value }) => value[0].factors[0].atom);
      const pass = this.inPass((head) => unknowns.get(head) ?? this.valueOf(head), true);
      const rows = open.map((head) => rowOf(this.next(pass, head).value, atoms));
      const alone = rows.findIndex(({ slopes }, own) => slopes.every((slope, at) => at === own || slope.length === 0));
      const [heads, system] =
        alone < 0 ? [open, rows] : [[open[alone]], [{ ...rows[alone], slopes: [rows[alone].slopes[alone]] }]];
      const firsts = heads.map((head) => this.first(head).value);
      const value = alone >= 0 && of.purpose === "sizes" ? this.closedForm(system[0], firsts[0]) : undefined;
      if (value) this.values.set(heads[0], { value, error: [], size: formulas.sizeOfFormula(value) });
      else
        new Solver(of, count, this.most, system)
          .sizes(firsts)
          .forEach((size, at) => this.values.set(heads[at], this.unknown(heads[at], size)));
    }
  }

  /** x′ = w·x + f has the solution wᵏ·(x₀ + Σ f(j)/wʲ⁺¹), and x′ = f has f(k − 1) if that is x₀ too. */
  private closedForm(row: Row, first: Formula): Formula | undefined {
    const { count } = this.loop;
    const [slope] = row.slopes;
    if (slope.length === 0) {
      const at = (pass: Polynomial): Formula => new Substitution(count, pass).formula(row.forcing);
      const isOfInputs = formulas.atomsOf(row.forcing).every(({ isWritable }) => isWritable);
      return isOfInputs && formulas.difference(at(poly.constant(-1)), first).length === 0
        ? at(poly.plusNumber(poly.variable(count), -1))
        : undefined;
    }
    const scale = scaleOf(this.outer.of, [row], count);
    if (formulas.difference(slope, [formulas.productOf(scale)]).length > 0) return undefined;
    const total = signedTotal(multiplied(row.forcing, powerOfScale(scale, count, -1, -1)), count);
    return total && multiplied(sumOf(first, total), powerOfScale(scale, count, 1, 0));
  }

  private solveErrors(group: readonly Term[]): void {
    const { pass, loop } = this;
    const judgements = group.map((head) => pass.judge(head, loop.entry));
    const atoms = judgements.map((judgement) => {
      const most = judgement.unbounded ? Infinity : distanceBetween(judgement.computed, judgement.exact);
      return pass.opaque(interval(-most, most), {}, "error");
    });
    group.forEach((head, at) => this.errors.set(head, formulas.ofAtom(atoms[at])));
    const found = judgements.every(isExact)
      ? undefined
      : formulas.unlessNoFormula(() => {
          const nexts = group.map((head) => this.next(pass, head).error);
          const solver = new Solver(
            pass.of,
            loop.count,
            this.most,
            nexts.map((next) => rowOf(next, atoms)),
          );
          return {
            nexts,
            sizes: solver.sizes(
              group.map((head) => this.first(head).error),
              atoms,
            ),
          };
        });
    group.forEach((head, at) => {
      const judged = (): Formula => formulas.sizeOfFormula(judgedError(pass, judgements[at], this.valueOf(head).size));
      atoms[at].upper =
        found?.sizes[at] ?? formulas.unlessNoFormula(judged) ?? formulas.ofAtom(pass.opaque(atoms[at].range));
      if (found) this.solved.set(head, { atom: atoms[at], next: found.nexts[at] });
    });
  }

  /**
   * A size for a combination of errors, which may be far below the sum of theirs: a compensated sum ends by adding two
   * variables whose errors are opposite. `atEnd` puts the number of passes in the place of the count.
   */
  sizeOfCombination(weights: ReadonlyMap<Term, Interval>, atEnd: (a: Formula) => Formula): Formula {
    const heads = [...new Set([...weights.keys()].flatMap((head) => this.groupOf(head)))];
    const atoms = heads.map((head) => this.solved.get(head)!.atom);
    const rows = heads.map((head) => rowOf(this.solved.get(head)!.next, atoms));
    const firsts = heads.map((head) => this.first(head).error);
    const isSum = heads.length === 1 && formulas.difference(rows[0].slopes[0], formulas.ofNumber(1)).length === 0;
    const cancelled = isSum ? this.cancelledErrors(rows[0].forcing, firsts[0], atEnd) : [];
    const apart = sumOf(
      ...[...weights].map(([head, weight]) =>
        formulas.sizeOfFormula(formulas.scaled(this.solved.get(head)!.atom.upper!, weight)),
      ),
    );
    if (weights.size === 1 && cancelled.length === 0) return apart;
    const left = (error: Formula): Formula => error.filter((product) => !cancelled.includes(soleError(product)!));
    const joint = formulas.unlessNoFormula(() =>
      new Solver(
        this.outer.of,
        this.loop.count,
        this.most,
        rows.map((row) => ({ ...row, forcing: left(row.forcing) })),
      ).sizeOf(
        heads.map((head) => weights.get(head) ?? ZERO),
        firsts.map(left),
      ),
    );
    const weight = (size: Formula): number =>
      size.reduce((total, { coefficient }) => total + typicalValue(coefficient), 0);
    return joint && (cancelled.length > 0 || weight(joint) < weight(apart)) ? joint : apart;
  }

  /** The errors from before the loop whose effects on a sum add up to nothing, as a mean's does in a variance. */
  private cancelledErrors(forcing: Formula, first: Formula, atEnd: (a: Formula) => Formula): Atom[] {
    const { count } = this.loop;
    const older = new Set(
      forcing.flatMap((product) => soleError(product) ?? []).filter(({ quantities }) => !quantities.includes(count)),
    );
    return [...older].filter((error) => {
      const [each, before] = [forcing, first].map(
        (formula) =>
          rowOf(
            formula.filter((product) => soleError(product) === error),
            [error],
          ).slopes[0],
      );
      const total = signedTotalWrittenOut(each, count);
      return total !== undefined && isZeroFormula(atEnd(sumOf(before, total)));
    });
  }
}

/** The error in a product that is linear in one. */
export function soleError({ factors }: Product): Atom | undefined {
  const [only, other] = factors.filter(({ atom }) => atom.kind === "error");
  return only && !other && formulas.naturalPower(only) === 1 ? only.atom : undefined;
}
