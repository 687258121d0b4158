import type { Model } from "../../numeric/format";
import { type Assuming, type Assumptions, assumptionsOf, dependingOn, type Evidence } from "../../rules/assumptions";
import type { Judgement } from "../../rules/judgement";
import type { Operation } from "../../rules/operation";
import type { Polynomial } from "../../rules/polynomial";
import type { Comparison } from "../domain/condition";
import type { State } from "../domain/state";
import type { Term } from "../domain/term";
import { type Context, proves } from "./context";

/**
 * What one rule may know. It reads judgements only through this, which notes the assumptions of each, so that its
 * conclusion gets them all without the rule naming any.
 */
export class Premises {
  private constructor(
    private readonly cx: Context,
    private readonly state: State,
    private readonly read: { assumptions: Assumptions } = { assumptions: 0 },
  ) {}

  /** The conclusion of `rule`, if it has one, under the assumptions of all that it read. */
  static derive<Conclusion extends Assuming | undefined>(
    cx: Context,
    rule: (given: Premises) => Conclusion,
    state = cx.state,
  ): Conclusion {
    const given = new Premises(cx, state);
    const conclusion = rule(given);
    return conclusion && dependingOn(conclusion, given.read);
  }

  get model(): Model {
    return this.cx.model;
  }

  get mathUlps(): number | undefined {
    return this.state.mathUlps;
  }

  get together(): boolean {
    return this.state.together;
  }

  judge(term: Term): Judgement {
    const judgement = this.state.judge(term);
    this.read.assumptions = assumptionsOf(this.read, judgement);
    return judgement;
  }

  /** Only to decide whether a rule is worth trying. */
  peek(term: Term): Judgement {
    return this.state.judge(term);
  }

  relyOn(...evidence: readonly Evidence[]): void {
    this.read.assumptions = assumptionsOf(this.read, ...evidence);
  }

  /** What is known at a place that this path has been through. */
  at(state: State): Premises {
    this.relyOn(state.reached);
    return new Premises(this.cx, state, this.read);
  }

  /** The latest comparisons that hold in any run that is here. */
  comparisons(most: number): Comparison[] {
    const found = this.state.knownConditions(most).filter((each) => each.kind === "compare");
    this.relyOn(...found);
    return found;
  }

  get isInLoop(): boolean {
    return this.cx.mode.unrollUntil !== undefined;
  }

  /** Counts one step of a proof. */
  get tick(): () => void {
    return () => this.cx.budget.spend(2);
  }

  operandsOf(term: Term): Judgement[] {
    return term.operands.map((operand) => this.judge(operand));
  }

  /** An application that this path has computed or tested. */
  find(operation: Operation, operands: readonly Term[], model: Model): Term | undefined {
    const term = this.cx.terms.find(operation, operands, model);
    return term && this.state.judgements.get(term) && term;
  }

  /** Facts have no assumptions of their own: the state that holds them has theirs. */
  proves(goal: Polynomial): boolean {
    return proves(this.cx, goal, this.state);
  }
}
