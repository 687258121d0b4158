// A number written out on each of the paths that lead to it.
import type { Interval } from "../../numeric/interval";
import { type Assuming, assumptionsOf } from "../../rules/assumptions";
import { Substitution } from "../../rules/formulas/atoms";
import * as formulas from "../../rules/formulas/formula";
import { type Formula, NO_FORMULA } from "../../rules/formulas/formula";
import { atLargest, positivePart } from "../../rules/growth";
import type { Polynomial, Quantity } from "../../rules/polynomial";
import * as poly from "../../rules/polynomial";
import { type IntegerFacts, provesNonNegative, recentFacts } from "../../rules/prover";
import { memo } from "../../text/memo";
import { unlessOutOfWork } from "../context/budget";
import type { ValueAtPoint } from "../context/findings";
import type { Condition } from "../domain/condition";
import type { State } from "../domain/state";
import type { Passes, Term } from "../domain/term";
import { MAX_CASES, PROOF_EFFORT } from "../domain/tuning";
import type { HeapContext } from "../heap/heap";
import { ofSelection, Split } from "./branches";
import { ofElement, ofKept } from "./elements";
import { Case, type Expanded, Expansion, type Purpose, resolved, type Rules } from "./expansion";
import { asJudged, ofForm, ofLiteral } from "./leaves";
import { ofApplication } from "./operations";
import { Recurrence, soleError } from "./recurrence";

/** The rules for every kind of term, with the loops that they have met on one path. */
export class Writer implements Rules {
  private readonly loops = new Map<Expansion, Map<Passes, Recurrence>>();
  /** For each of those loops whose number of passes is known. */
  private readonly ends: Substitution[] = [];
  /** The counts of loops that a run may not reach. There, a limit such as `n - 1` may be below zero. */
  private readonly perhapsMissed = new Set<Quantity>();

  /** Without `followsLoops`, the result of a loop is taken as it was judged. */
  constructor(private readonly followsLoops: boolean) {}

  asJudged = asJudged;

  expand(expansion: Expansion, term: Term, state: State): Expanded {
    if (term.kind === "literal") return ofLiteral(expansion, term);
    const { loop, head, alone } = expansion.setting;
    const whole = ofForm(expansion, expansion.judge(term, state));
    if (whole) return whole;
    if (term.kind === "selection") return ofSelection(expansion, term, state);
    if (term.kind === "application")
      return term.given ? expansion.expand(term.operands[0], state) : ofApplication(expansion, term, state);
    if (loop?.variables.has(term)) return head!(term);
    if (term.sources && this.followsLoops) return ofElement(expansion, term, state, this.recurrenceOf);
    if (!term.loop || !this.followsLoops || loop || alone) return asJudged(expansion, term, state);
    return ofKept(expansion, term, state, this.recurrenceOf) ?? this.afterLoop(expansion, term, term.loop, state);
  }

  private readonly recurrenceOf = (expansion: Expansion, loop: Passes): Recurrence => {
    const { count } = loop;
    return memo(
      memo(this.loops, expansion, () => new Map()),
      loop,
      () => {
        const { of, setting } = expansion;
        if (setting.isBranch && !(count.atMost && of.proves(count.atMost))) this.perhapsMissed.add(count);
        else if (count.atMost && of.proves(poly.minus(poly.variable(count), count.atMost)))
          this.ends.push(new Substitution(count, count.atMost));
        return new Recurrence(expansion, loop, count.atMost);
      },
    );
  };

  private afterLoop(expansion: Expansion, head: Term, loop: Passes, state: State): Expanded {
    const { error, ...found } = this.recurrenceOf(expansion, loop).atHead(head);
    const [value, size] = [found.value, found.size].map((each) => this.atEnd(each));
    const name = expansion.opaque(expansion.rangeOf(expansion.judge(head, state)), { value, upper: size });
    return { value, error, size, name };
  }

  private atEnd(a: Formula): Formula {
    return this.ends.reduceRight((formula, end) => end.formula(formula), a);
  }

  /** A size for `error`, with no error left in it. */
  sizeOfError(error: Formula, tally: { products: number }): Formula {
    const recurrences = [...this.loops.values()].flatMap((loops) => [...loops.values()]);
    const combinations = new Map<string, { recurrence: Recurrence; cofactor: Formula; weights: Map<Term, Interval> }>();
    const others = error.filter((product) => {
      const atom = soleError(product);
      const at =
        atom && poly.degree(product.coefficient) === 0 ? recurrences.findIndex((each) => each.variableOf(atom)) : -1;
      if (at < 0) return true;
      const cofactor = formulas.productOf(product.factors.filter((factor) => factor.atom !== atom));
      const { weights } = memo(combinations, `${at} ${cofactor.key}`, () => ({
        recurrence: recurrences[at],
        cofactor: [cofactor],
        weights: new Map(),
      }));
      weights.set(recurrences[at].variableOf(atom!)!, poly.enclose(product.coefficient));
      return false;
    });
    const ofLoops = [...combinations.values()].map(({ recurrence, cofactor, weights }) =>
      formulas.multiplied(
        cofactor,
        recurrence.sizeOfCombination(weights, (each) => this.atEnd(each)),
      ),
    );
    const size = this.atEnd(resolved(formulas.sumOf(formulas.sizeOfFormula(others), ...ofLoops), tally));
    if (formulas.atomsOf(size).some(({ kind }) => kind === "error")) throw NO_FORMULA;
    const withoutCount = (coefficient: Polynomial, count: Quantity): Polynomial =>
      atLargest(coefficient, count, positivePart(count.atMost ?? poly.constant(count.range.hi)));
    return size.map((each) => ({
      ...each,
      coefficient: [...this.perhapsMissed].reduce(withoutCount, each.coefficient),
    }));
  }
}

/** A number on one path. */
export interface WrittenOut extends Expanded {
  readonly expansion: Expansion;
  /** A size for its error. */
  readonly bound: Formula;
}

export interface Request {
  readonly purpose: Purpose;
  /** What is left of the products that may be worked out. */
  readonly work: { left: number };
  readonly prefersPowers?: boolean;
}

interface Path {
  readonly choices: ReadonlyMap<Condition, number>;
  readonly facts: IntegerFacts;
}

/** What `use` makes of the number on each path; nothing unless it makes something on all. */
export function onEachPath<Result>(
  cx: HeapContext,
  { term, state, judgement }: ValueAtPoint,
  { purpose, work, prefersPowers }: Request,
  use: (written: WrittenOut) => Result | undefined,
): (Assuming & { results: Result[] }) | undefined {
  const paths: Path[] = [{ choices: new Map(), facts: state.facts }];
  const results: Result[] = [];
  let assumptions = assumptionsOf(judgement, state.reached);
  for (let path; (path = paths.pop());) {
    const writer = new Writer(true);
    const maySplit = results.length + paths.length + 2 <= MAX_CASES;
    const expansion = new Expansion(
      new Case(cx, writer, purpose, work, path.facts, path.choices, { maySplit, prefersPowers }),
    );
    try {
      const result = unlessOutOfWork(() =>
        formulas.unlessNoFormula(() => {
          const expanded = expansion.expand(term, state);
          return use({ ...expanded, expansion, bound: writer.sizeOfError(expanded.error, cx.budget.ledger) });
        }),
      );
      if (result === undefined) return undefined;
      results.push(result);
    } catch (signal) {
      if (!(signal instanceof Split)) throw signal;
      paths.push(...sidesOf(path, signal));
    }
    assumptions = assumptionsOf(assumptions, expansion.of);
  }
  return results.length > 0 ? { results, assumptions } : undefined;
}

/** Those that the facts of the path so far do not rule out. */
function sidesOf({ choices, facts }: Path, { selection: { condition, arms } }: Split): Path[] {
  const known = new Set(recentFacts(facts));
  return arms.flatMap(({ state }, side) => {
    const added = recentFacts(state.facts).filter((fact) => !known.has(fact));
    if (added.some((fact) => provesNonNegative(poly.plusNumber(poly.negated(fact), -1), facts, PROOF_EFFORT)))
      return [];
    return {
      choices: new Map([...choices, [condition, side]]),
      facts: added.reduceRight<IntegerFacts>((older, fact) => ({ fact, older }), facts),
    };
  });
}
