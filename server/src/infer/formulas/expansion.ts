// A term written out: its exact value as a formula, and its error as another, with one atom for each rounding.
// The errors keep their signs, so those that cancel in the program cancel here.
import { FORMATS } from "../../numeric/format";
import { ENTIRE, hull, type Interval, interval } from "../../numeric/interval";
import { type Assumptions, assumptionsOf, type Evidence } from "../../rules/assumptions";
import type { Bound } from "../../rules/bound";
import { opaqueAtom } from "../../rules/formulas/atoms";
import * as formulas from "../../rules/formulas/formula";
import { type Atom, type Formula, NO_FORMULA } from "../../rules/formulas/formula";
import { isGrowth, typicalValue } from "../../rules/growth";
import { type Judgement, largestMagnitude, mayNotBeFinite } from "../../rules/judgement";
import type { Polynomial } from "../../rules/polynomial";
import * as poly from "../../rules/polynomial";
import { type IntegerFacts, provesNonNegative } from "../../rules/prover";
import { OUT_OF_WORK } from "../context/budget";
import type { Condition } from "../domain/condition";
import type { State } from "../domain/state";
import type { Passes, Term } from "../domain/term";
import { DEEPEST_FORMULA, PROOF_EFFORT } from "../domain/tuning";
import type { HeapContext } from "../heap/heap";

/** The computed value is `value` plus `error`. */
export interface Expanded {
  readonly value: Formula;
  /** Each product has an error among its atoms. */
  readonly error: Formula;
  /** A size for `value`. */
  readonly size: Formula;
  /** One atom that equals `value`. What depends on a loop-carried variable has none, so that it stays linear in that. */
  readonly name?: Atom;
}

/**
 * `sizes`: in the inputs, supposing that nothing underflows. `errors`: in numbers, from the ranges.
 * `ranges`: there is no error, and `value` covers each run by itself, with the roundings in its coefficients.
 */
export type Purpose = "sizes" | "errors" | "ranges";

/** The ways to write out each kind of term. They come back through `Expansion.expand`. */
export interface Rules {
  expand(expansion: Expansion, term: Term, state: State): Expanded;
  /** From the term's judgement alone. */
  asJudged(expansion: Expansion, term: Term, state: State): Expanded;
}

/** What the expansions of one path share. */
export class Case {
  assumptions: Assumptions = 0;
  depth = 0;

  constructor(
    readonly cx: HeapContext,
    readonly rules: Rules,
    readonly purpose: Purpose,
    readonly work: { left: number },
    readonly facts: IntegerFacts,
    /** The side that the path takes at some branches. */
    readonly choices: ReadonlyMap<Condition, number> = new Map(),
    readonly options: { readonly maySplit?: boolean; readonly prefersPowers?: boolean } = {},
  ) {}

  spend(products: number): void {
    if ((this.work.left -= products) < 0) throw OUT_OF_WORK;
  }

  relyOn(...evidence: readonly Evidence[]): void {
    this.assumptions = assumptionsOf(this, ...evidence);
  }

  proves(goal: Polynomial, given: readonly Polynomial[] = [], effort = PROOF_EFFORT): boolean {
    return provesNonNegative(
      goal,
      given.reduce<IntegerFacts>((older, fact) => ({ fact, older }), this.facts),
      effort,
    );
  }
}

interface Setting {
  /** The expansion that a term belongs to instead, and the state to judge it in. */
  readonly outside?: (term: Term) => readonly [Expansion, State] | undefined;
  /** In a pass of this loop. */
  readonly loop?: Passes;
  readonly head?: (term: Term) => Expanded;
  /** In one of two branches that are joined. */
  readonly isBranch?: boolean;
  /** In a branch that the exact run may not take: what the computed run knows there. */
  readonly alone?: State;
  readonly valuesOnly?: boolean;
}

/** The terms of one path, one branch or one pass. What is found here may rest on the guards that lead here. */
export class Expansion {
  private readonly known = new Map<Term, Expanded | undefined>();

  constructor(
    readonly of: Case,
    readonly setting: Setting = {},
    private readonly outer?: Expansion,
  ) {}

  /** That of the path or branch that the loops around this are on. */
  get outsideLoops(): Expansion {
    return this.setting.loop ? this.outer!.outsideLoops : this;
  }

  get hasErrors(): boolean {
    return this.of.purpose !== "ranges" && !this.setting.valuesOnly;
  }

  /** One inside this, which keeps its setting but for `changes`. */
  inner(changes: Setting): Expansion {
    return new Expansion(this.of, { ...this.setting, ...changes }, this);
  }

  has(term: Term): boolean {
    return this.known.get(term) !== undefined;
  }

  expand(term: Term, state: State): Expanded {
    const { of } = this;
    const [outer, place] = this.setting.outside?.(term) ?? [];
    if (outer) return outer.expand(term, place!);
    if (!this.known.has(term)) {
      of.depth++;
      try {
        const inFull =
          of.depth < DEEPEST_FORMULA ? formulas.unlessNoFormula(() => of.rules.expand(this, term, state)) : undefined;
        const found = inFull ?? formulas.unlessNoFormula(() => of.rules.asJudged(this, term, state));
        this.known.set(term, found);
        of.spend(1 + (found ? found.value.length + found.error.length : 0));
      } finally {
        of.depth--;
      }
    }
    const found = this.known.get(term);
    if (!found) throw NO_FORMULA;
    return found;
  }

  /** The conclusion gets the assumptions of all that is read through this. */
  judge(term: Term, state: State): Judgement {
    const judgement = state.judge(term);
    if (mayNotBeFinite(judgement) && !this.setting.valuesOnly) throw NO_FORMULA;
    this.of.relyOn(judgement);
    return judgement;
  }

  /** An end at the largest number only says "finite". */
  rangeOf({ computed, exact, nan }: Judgement): Interval {
    const { lo, hi } = this.of.purpose === "ranges" ? hull(computed, exact) : exact;
    const { max } = FORMATS[this.of.cx.model.format];
    return nan ? ENTIRE : interval(lo <= -max ? -Infinity : lo, hi >= max ? Infinity : hi);
  }

  /** Whether a polynomial means the same in every pass, but for the count. */
  canUse(a: Polynomial): boolean {
    const { loop } = this.setting;
    return poly
      .quantitiesOf(a)
      .every((each) => each.role !== "unknown" && (!loop || each === loop.count || each.id < loop.mark));
  }

  /** Whether a polynomial limit can be used, and does not soon pass the plain one. */
  private isOfUse(growth: Polynomial | undefined, plain: number): growth is Polynomial {
    return !!growth && isGrowth(growth) && this.canUse(growth) && !(typicalValue(growth) > 2 * plain);
  }

  /** A bound as a coefficient. */
  limitOf({ value, growth }: Bound): Polynomial {
    return this.isOfUse(growth, value) ? growth : poly.constant(value);
  }

  /** A size for a number that grows with a length, where its range says less. */
  sizeOf(judgement: Judgement): Formula | undefined {
    const { size } = judgement;
    return this.isOfUse(size, largestMagnitude(judgement))
      ? formulas.unlessNoFormula(() => formulas.ofNumber(size))
      : undefined;
  }

  opaque(range: Interval, relations?: Pick<Atom, "value" | "upper">, kind: "opaque" | "error" = "opaque"): Atom {
    const { loop } = this.setting;
    return opaqueAtom(kind, this.of.cx.terms.nextId(), loop ? [poly.variable(loop.count)] : [], range, relations);
  }

  /** A new error of this size, which is at most `most` too. */
  error(upper: Formula, most = Infinity): Formula {
    return upper.length === 0 ? [] : formulas.ofAtom(this.opaque(interval(-most, most), { upper }, "error"));
  }
}

/** `size`, with each error replaced by its own size. Those that are still being solved for stay. */
export function resolved(size: Formula, tally = { products: 0 }): Formula {
  return formulas.opened(size, (atom) => {
    if (atom.kind !== "error" || !atom.upper) return undefined;
    tally.products += atom.upper.length;
    return (atom.upper = resolved(atom.upper, tally));
  });
}
