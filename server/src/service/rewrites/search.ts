// Searches short chains of rules for the forms of a formula that seem to lose the fewest digits.
import { groupBy } from "../../text/memo";
import { REWRITE_SEARCH } from "../tuning";
import { type Estimator, NOT_FINITE_BITS } from "./estimate";
import { Expr, partsOf } from "./expr";
import { type Condition, type Knowledge, NEGATIVE, NOT_NEGATIVE, NOT_POSITIVE, POSITIVE } from "./knowledge";
import { mayHaveValue } from "./samples";
import { Stepper } from "./steps";

interface Form {
  readonly expr: Expr;
  /** Of the rules that led to it, in turn. */
  readonly actions: readonly string[];
  /** It has the formula's exact value only where these hold too. */
  readonly provisos: readonly Condition[];
}

interface Estimated extends Form {
  /** At each sample. Where a proviso fails, the form is of no use. */
  readonly bits: readonly number[];
  /** How many rules led to it. */
  readonly steps: number;
}

interface Setting {
  readonly knowledge: Knowledge;
  readonly estimator: Estimator;
  /** No chain is extended once this much is done. */
  readonly work: number;
  /** Whether a form runs the code in the formula as the original does. */
  isAdmissible(expr: Expr): boolean;
}

export class FormSearch {
  private readonly stepper: Stepper;
  private readonly original: Estimated;
  private readonly found = new Map<string, Estimated>();
  /** At each sample, the least that any form loses. */
  private least: number[];
  /** The samples at which a more accurate form has shown that the formula has no exact value. */
  private readonly impossible = new Set<number>();

  constructor(
    formula: Expr,
    private readonly setting: Setting,
  ) {
    this.stepper = new Stepper(formula, setting.knowledge, setting.work + REWRITE_SEARCH.overrun);
    this.original = { expr: formula, actions: [], provisos: [], steps: 0, bits: setting.estimator.bitsLost(formula) };
    this.least = [...this.original.bits];
    this.found.set(formula.spelling, this.original);
  }

  get work(): number {
    return this.stepper.work;
  }

  /** Those that seem better than the formula, the best first, each with how many bits it gains. */
  run(): (Form & { gain: number })[] {
    this.explore();
    if (this.least.every((bits, at) => bits + REWRITE_SEARCH.leastGain >= this.original.bits[at])) return [];
    const plain = [...this.found.values()].filter(({ expr }) => this.setting.isAdmissible(expr));
    const forms = [...plain, ...this.branches(plain).filter(({ expr }) => this.setting.isAdmissible(expr))];
    const gains = (form: Estimated): boolean =>
      this.regret(form) < this.regret(this.original) &&
      form.bits.some((bits, at) => bits + REWRITE_SEARCH.leastGain < this.original.bits[at]);
    const best = ranked(forms.filter(gains), (form) => this.cost(form));
    return [...groupBy(best, ({ expr }) => expr.key).values()].map(([form]) => ({
      ...form,
      gain: this.regret(this.original) - this.regret(form),
    }));
  }

  private explore(): void {
    const { depth, width, goodBits, leastGain, patience } = REWRITE_SEARCH;
    let beam = [this.original];
    for (let level = 0, wasGood = false, idle = 0; level < depth && idle < patience; level++) {
      const earlier = this.least;
      const fresh = beam.flatMap((form) => (this.work < this.setting.work ? this.extend(form) : []));
      // One more level may give a good form a simpler spelling.
      if (wasGood) break;
      wasGood = fresh.some((form) => form.provisos.length === 0 && !this.isAtFault(form.expr, goodBits));
      idle = this.least.some((bits, at) => bits + leastGain < earlier[at]) ? 0 : idle + 1;
      beam = ranked(fresh, (form) => this.promise(form)).slice(0, wasGood ? width / 2 : width);
    }
  }

  private isAtFault(part: Expr, bits = REWRITE_SEARCH.faultBits): boolean {
    return this.setting.estimator.bitsLost(part).some((lost) => lost > bits);
  }

  private extend(form: Estimated): Estimated[] {
    return this.stepper
      .stepsFrom(form.expr, (part) => this.isAtFault(part))
      .flatMap(({ result: expr, action, provisos: added }) => {
        const provisos =
          added.length > 0 ? this.setting.knowledge.essential([...form.provisos, ...added]) : form.provisos;
        const isTooLong = expr.size > 2 * this.original.expr.size + REWRITE_SEARCH.extraSize;
        const known = this.found.get(expr.spelling);
        if (isTooLong || provisos.length > REWRITE_SEARCH.provisos) return [];
        if (known && known.provisos.length <= provisos.length) return [];
        const actions = action ? [...form.actions, action] : form.actions;
        const next = this.estimated({ expr, actions, provisos, steps: form.steps + 1 });
        this.found.set(expr.spelling, next);
        if (provisos.length === 0) this.noteImpossible(next);
        this.least = this.least.map((bits, at) => Math.min(bits, next.bits[at]));
        return [next];
      });
  }

  private noteImpossible({ expr, bits }: Estimated): void {
    for (const [at, lost] of bits.entries()) {
      if (lost < NOT_FINITE_BITS || this.impossible.has(at)) continue;
      if (!partsOf(expr).every((part) => mayHaveValue(part, this.setting.estimator, at))) this.impossible.add(at);
    }
  }

  private estimated(form: Omit<Estimated, "bits">): Estimated {
    const { estimator } = this.setting;
    const holds = form.provisos.map((proviso) => estimator.seemsToHold(proviso));
    const bits = estimator
      .bitsLost(form.expr)
      .map((lost, at) => (holds.every((each) => each[at]) ? lost : this.original.bits[at]));
    return { ...form, bits };
  }

  /** How much more it loses than it need, beyond `slack`: at worst, which is what a claim is about, and on average. */
  private regret({ bits }: Estimated, slack = 0, counts?: (at: number) => boolean): number {
    let [worst, total, count] = [0, 0, 0];
    for (let at = 0; at < bits.length; at++) {
      if (this.impossible.has(at) || (counts && !counts(at))) continue;
      const excess = Math.max(0, bits[at] - this.least[at] - slack);
      worst = Math.max(worst, excess);
      total += excess;
      count++;
    }
    return (worst + total / (count || 1)) / 2;
  }

  private cost(form: Estimated, counts?: (at: number) => boolean): number {
    return this.regret(form, REWRITE_SEARCH.slackBits, counts) + clutter(form);
  }

  /** A form that is good for only some inputs may yet serve on one side of a test. */
  private promise(form: Estimated): number {
    const { bits } = this.original;
    const hoped = form.bits.reduce((sum, lost, at) => sum + (3 * Math.min(lost, bits[at]) + lost) / 4, 0);
    return hoped / bits.length + clutter(form);
  }

  /** For each accurate part, or plain difference in the best form, that has either sign: the best form for each sign, under a test of it. */
  private branches(forms: readonly Estimated[]): Estimated[] {
    const { knowledge, estimator } = this.setting;
    const safest = ranked(
      forms.filter(({ provisos }) => provisos.length === 0),
      (form) => this.cost(form),
    )[0];
    const differences = partsOf(safest.expr).filter(
      ({ op, args }) => op === "-" && args[0].op === "input" && args[1].size === 1,
    );
    const parts = [...partsOf(this.original.expr, true), ...differences].filter(
      (part) => part.op !== "negate" && !this.isAtFault(part),
    );
    const pivots = [...new Map(parts.toReversed().map((part) => [part.key, part])).values()]
      .filter((part) => [1, -1].every((sign) => estimator.of(part).values.some((value) => sign * value > 0)))
      .sort((a, b) => a.size - b.size)
      .slice(0, REWRITE_SEARCH.pivots);
    return pivots.flatMap((pivot) => {
      const { values } = estimator.of(pivot);
      const best = (side: typeof POSITIVE, counts: (at: number) => boolean): Estimated => {
        const there = knowledge.where(pivot, side);
        const valid = forms.filter(({ provisos }) => provisos.every((proviso) => there.shows(proviso)));
        return ranked(valid, (form) => this.cost({ ...form, provisos: [] }, counts))[0];
      };
      const tests = [
        [">", 1, POSITIVE, NOT_POSITIVE],
        ["<", -1, NEGATIVE, NOT_NEGATIVE],
      ] as const;
      return tests.flatMap(([operator, sign, inside, outside]) => {
        const whenTrue = best(inside, (at) => sign * values[at] > 0);
        const whenFalse = best(outside, (at) => sign * values[at] <= 0);
        if (whenTrue === whenFalse || whenTrue === this.original) return [];
        const expr = branched(pivot, operator, whenTrue.expr, whenFalse.expr);
        const actions = [...whenTrue.actions, ...whenFalse.actions];
        return this.estimated({
          expr,
          actions,
          provisos: [],
          steps: whenTrue.steps + whenFalse.steps + REWRITE_SEARCH.stepsPerTest,
        });
      });
    });
  }
}

function clutter({ expr, provisos, steps }: Estimated): number {
  const { bitsPerPart, bitsPerStep, bitsPerProviso } = REWRITE_SEARCH;
  return expr.size * bitsPerPart + steps * bitsPerStep + provisos.length * bitsPerProviso;
}

/** Costs that hardly differ count as equal, so that the order in which the author wrote things prevails. */
function ranked<Item>(items: readonly Item[], costOf: (item: Item) => number): Item[] {
  return items
    .map((item) => ({ item, cost: Math.round(costOf(item) / REWRITE_SEARCH.equalCosts) }))
    .sort((a, b) => a.cost - b.cost)
    .map(({ item }) => item);
}

/** The position of the one operand in which two like operations differ. */
export function soleDifference(a: Expr, b: Expr): number | undefined {
  if (a.op !== b.op || a.name !== b.name || a.args.length !== b.args.length || a.op === "constant") return undefined;
  const differing = [...a.args.keys()].filter((at) => a.args[at].spelling !== b.args[at].spelling);
  return differing.length === 1 ? differing[0] : undefined;
}

/** The test goes around only the part in which the two differ. */
function branched(pivot: Expr, operator: string, whenTrue: Expr, whenFalse: Expr): Expr {
  const at = soleDifference(whenTrue, whenFalse);
  if (at === undefined) return new Expr("branch", [pivot, whenTrue, whenFalse], operator);
  return whenTrue.with(whenTrue.args.with(at, branched(pivot, operator, whenTrue.args[at], whenFalse.args[at])));
}
