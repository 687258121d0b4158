import type { Model } from "../../numeric/format";
import { type Assuming, type Assumptions, assumptionsOf, dependingOn } from "../../rules/assumptions";
import type { Judgement } from "../../rules/judgement";
import type { Operation } from "../../rules/operation";
import type { Polynomial } from "../../rules/polynomial";
import type { State } from "../domain/state";
import type { Term } from "../domain/term";
import { type Context, proves } from "./context";

/**
 * What one rule may know. It reads judgements only through this, which notes the assumptions of each, so that its
 * conclusion gets them all without the rule naming any.
 */
export class Premises {
  private read: Assumptions = 0;

  private constructor(
    private readonly cx: Context,
    private readonly state: State,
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

  get together(): boolean {
    return this.state.together;
  }

  judge(term: Term): Judgement {
    const judgement = this.state.judge(term);
    this.read = assumptionsOf(this.read, judgement);
    return judgement;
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
