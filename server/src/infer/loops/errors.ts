// The errors at the head of a loop. A pass is run with each error an unknown, which gives a recurrence to solve.
import type { Measure } from "../../ir/measure";
import { type Assumptions, assumptionsOf, dependingOn, isGranted } from "../../rules/assumptions";
import { better, type Bound, bound, growthOf, isKnown, NO_BOUND } from "../../rules/bound";
import { type Cause, joinCauses } from "../../rules/causes";
import { isGrowth, positivePart, typicalValue, upperCoefficients } from "../../rules/growth";
import { mayNotBeFinite } from "../../rules/judgement";
import { mentions, minus, plus, plusNumber, type Polynomial, type Quantity, variable } from "../../rules/polynomial";
import { reduce } from "../../rules/reduce";
import { causeAt } from "../context/context";
import { MAX_ERROR_ROUNDS, MAX_UNKNOWNS } from "../domain/tuning";
import type { CarriedVariable } from "./carried";
import { type Invariant, numberAfter, type TrialPass } from "./invariant";
import { solveRecurrences } from "./recurrence";
import { type Excess, narrowed, newUnknown, sharing } from "./sizes";

const RULE = "loop recurrence";

/** One error that is solved for. */
interface Sought extends Excess {
  readonly measure: Measure;
  assumptions: Assumptions;
}

interface Round {
  readonly trial: TrialPass | undefined;
  readonly bounds: Map<Sought, Bound>;
  /** The constant that one pass adds to each error that feeds on itself. */
  readonly increments: Map<Sought, number>;
  readonly failed: readonly Sought[];
  readonly compounding: readonly Quantity[][];
}

export class ErrorSolver {
  private sought: Sought[];
  private readonly causes = new Map<CarriedVariable, readonly Cause[]>();
  private readonly inexact: CarriedVariable[];

  /** `isTentative` says that the ranges were found with overflow assumed away. `known` has the `ap` that some variables are found to have. */
  constructor(
    private readonly invariant: Invariant,
    private readonly isTentative: boolean,
    known: ReadonlyMap<CarriedVariable, Bound> = new Map(),
  ) {
    for (const [carried, ap] of known)
      carried.number = reduce({ ...carried.number!, ap: better(carried.number!.ap, ap) }, false);
    this.inexact = [...invariant.variables.values()].filter(({ hasError, isCounted }) => hasError && !isCounted);
    this.sought = this.inexact.slice(0, MAX_UNKNOWNS / 2).flatMap((carried) =>
      (["rp", "ap"] as const).flatMap((measure) => {
        const first = carried.first[measure];
        const base = upperCoefficients(growthOf(first));
        return isKnown(first) && !(measure === "ap" && known.has(carried))
          ? [{ carried, measure, base, unknown: newUnknown(invariant), assumptions: first.assumptions }]
          : [];
      }),
    );
    for (const carried of this.inexact) this.causes.set(carried, carried.first.causes);
  }

  /** Leaves the bounds in the variables. Gives false if an operation may overflow, which the ranges did not allow for. */
  solve(): boolean {
    const { cx } = this.invariant;
    const overflows = cx.findings.overflows;
    let round: Round;
    for (let rounds = 1; ; rounds++) {
      if (rounds >= MAX_ERROR_ROUNDS) this.sought = [];
      round = this.run(this.sought);
      if (this.isTentative && cx.findings.overflows > overflows) return false;
      if (!this.share(round) && !this.learn(round)) break;
    }
    const rebased = cx.budget.isSurvey ? new Map<Sought, Bound>() : this.rebased(round);
    for (const carried of this.inexact) this.conclude(carried, round, rebased);
    return true;
  }

  private run(sought: readonly Sought[]): Round {
    const { invariant } = this;
    const { cx, count } = invariant;
    const supposed = new Map([...this.causes].map(([carried, causes]) => [carried, { ...carried.number!, causes }]));
    for (const { carried, measure, base, unknown, assumptions } of sought)
      supposed.get(carried)![measure] = bound(Infinity, RULE, assumptions, plus(base, variable(unknown)));
    const trial = invariant.trial(invariant.head(supposed), { finite: cx.mode.finite, rangesOnly: false });
    const isUnknown = (quantity: Quantity): boolean => sought.some(({ unknown }) => unknown === quantity);
    const backs = sought.map(({ carried, measure }) => numberAfter(trial, carried)?.[measure]);
    const equations = sought.map(({ base, unknown }, at) => {
      const back = backs[at];
      const next = back ? isKnown(back) && count.invariantBound(growthOf(back), trial?.back.facts, isUnknown) : base;
      return { unknown, next: next ? minus(next, base) : undefined };
    });
    const { solved, failed, compounding } = solveRecurrences(equations, count.quantity);
    const dropped = this.toDrop(sought, failed);
    const round: Round = { trial, bounds: new Map(), increments: new Map(), failed: dropped, compounding };
    sought.forEach((each, at) => {
      const { next } = equations[at];
      const excess = solved.get(each.unknown);
      const isOpenEnded = excess && !count.most && mentions(excess, count.quantity);
      const ceiling = Math.max(each.carried.first[each.measure].value, backs[at]?.value ?? 0);
      const growth = excess && !isOpenEnded && isGrowth(excess) ? plus(each.base, excess) : undefined;
      const evidence = assumptionsOf(each, growth && mentions(growth, count.quantity) && count);
      round.bounds.set(each, bound(ceiling, RULE, evidence, growth));
      if (next && mentions(next, each.unknown)) round.increments.set(each, constantPart(next));
    });
    return round;
  }

  /** Where both measures are caught in one group, the absolute errors get another try alone. */
  private toDrop(sought: readonly Sought[], groups: readonly Quantity[][]): Sought[] {
    return groups.flatMap((group) => {
      const members = sought.filter(({ unknown }) => group.includes(unknown));
      const relative = members.filter(({ measure }) => measure === "rp");
      return relative.length > 0 ? relative : members;
    });
  }

  /** Gives the errors of one measure that feed each other one unknown, and gives whether there were any. */
  private share({ compounding }: Round): boolean {
    const before = this.sought;
    for (const group of compounding) {
      for (const measure of ["rp", "ap"])
        this.sought = sharing(this.sought, (each) => each.measure === measure && group.includes(each.unknown));
    }
    return this.sought !== before;
  }

  /** Takes in what the round has shown. Gives whether it took too much for granted, and must be run again. */
  private learn({ trial, failed, bounds }: Round): boolean {
    if (!trial) return false;
    let isStale = this.invariant.noteAssumptions(trial.back);
    for (const carried of this.invariant.variables.values()) {
      const [own, back] = [carried.number, numberAfter(trial, carried)];
      if (!own || !back || mayNotBeFinite(own)) continue;
      isStale ||= !isGranted(back, own, carried.isCounted && this.invariant.count);
      carried.number = carried.isCounted ? dependingOn(own, back) : narrowed(carried, own, back);
      const causes = this.causes.get(carried);
      if (causes) this.causes.set(carried, joinCauses(causes, back.causes));
    }
    for (const each of this.sought) {
      const assumptions = assumptionsOf(each, numberAfter(trial, each.carried)?.[each.measure]);
      isStale ||= assumptions !== each.assumptions;
      each.assumptions = assumptions;
    }
    // A relative bound keeps the sign, which tests may have relied on. An absolute one matters only to bounds built on it.
    const othersWait = this.sought.some((each) => !failed.includes(each) && !isKnown(bounds.get(each)!));
    isStale ||= failed.some(({ measure }) => measure === "rp") || (failed.length > 0 && othersWait);
    if (isStale) this.sought = this.sought.filter((each) => !failed.includes(each));
    return isStale;
  }

  /**
   * A rule that takes the larger of two errors charges the difference on every pass, unless the base is already past it.
   * Raising the base by one increment shows how much of that increment was such a difference.
   */
  private rebased({ increments }: Round): Map<Sought, Bound> {
    const raise = (by: (each: Sought) => number): [Sought[], Round] => {
      const raised = this.sought.map((each) => ({ ...each, base: upperCoefficients(plusNumber(each.base, by(each))) }));
      return [raised, this.run(raised)];
    };
    const first = (each: Sought): number => increments.get(each) ?? 0;
    if (!this.sought.some((each) => first(each) > 0)) return new Map();
    const [probed, probe] = raise(first);
    const excess = new Map(
      this.sought.map((each, at) => [each, first(each) - (probe.increments.get(probed[at]) ?? first(each))]),
    );
    // A difference of under a sixteenth is not worth another pass.
    const matters = (each: Sought): boolean => excess.get(each)! > first(each) / 16;
    if (!this.sought.some(matters)) return new Map();
    const [raised, round] = raise((each) => (matters(each) ? excess.get(each)! : 0));
    const isSound =
      round.failed.every(({ measure }) => measure === "ap") &&
      raised.every(({ carried, measure, assumptions }) => {
        const back = numberAfter(round.trial, carried);
        return !back || (isGranted(back[measure], assumptions) && isGranted(back, carried.number));
      });
    return new Map(isSound ? this.sought.map((each, at) => [each, round.bounds.get(raised[at])!]) : []);
  }

  private conclude(carried: CarriedVariable, round: Round, rebased: Map<Sought, Bound>): void {
    const { cx, body, count, unstable } = this.invariant;
    const found = (measure: Measure): Bound => {
      const sought = this.sought.find((each) => each.carried === carried && each.measure === measure);
      const [plain, raised] = [round.bounds, rebased].map((bounds) => (sought && bounds.get(sought)) ?? NO_BOUND);
      return raised.growth && plain.growth && typicalValue(raised.growth) === Infinity ? raised : better(plain, raised);
    };
    const [rp, ap] = (["rp", "ap"] as const).map((measure) => better(carried.number![measure], found(measure)));
    let causes = this.causes.get(carried)!;
    if (!isKnown(rp) && (causes.length === 0 || !ap.growth) && (count.most || unstable.length === 0)) {
      const why = count.most
        ? "Each pass of this loop may multiply the error of the one before, and Olver finds no limit to that. Limit the number of passes with `@pre`, or write an invariant above the loop."
        : "Each pass of this loop adds to the error, and nothing limits the number of passes. Count with an integer, and say `@pre Number.isInteger(n)` of its limit.";
      const cause = causeAt(cx, "unsupported", (body.loop.test ?? body.loop).span, why);
      if (causes.length === 0 || !isKnown(ap)) causes = joinCauses(causes, [cause]);
    }
    carried.number = reduce({ ...carried.number!, rp, ap, causes }, false);
  }
}

function constantPart(a: Polynomial): number {
  return positivePart(a).find(({ factors }) => factors.length === 0)?.coefficient.hi ?? 0;
}
