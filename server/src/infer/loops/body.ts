import type { Loop } from "../../ir/statement";
import { checkClaimHere } from "../contracts/claims";
import type { Scope } from "../domain/scope";
import type { State } from "../domain/state";
import { UNDEFINED } from "../domain/values";
import { branch } from "../flow/branch";
import { evaluateTest } from "../transfer/comparisons";
import type { Evaluator } from "../transfer/evaluator";

/** What a loop repeats: its test, its body and its update. */
export class Body {
  /** How far the test was from failing in the last pass, where that is a known number. */
  gap: number | undefined;

  constructor(
    readonly loop: Loop,
    readonly scope: Scope,
  ) {}

  /** One pass from `head`. Gives the state in which the next begins, if one can. */
  run(cx: Evaluator, head: State): State | undefined {
    const { loop, scope } = this;
    let gap: number | undefined;
    const measuring = cx.with({ onGap: (found) => (gap = found) });
    return cx.paths.attempt(head, () => {
      cx.budget.spend(2);
      for (const invariant of loop.invariants) checkClaimHere(cx, invariant, scope);
      const test = loop.test && evaluateTest(measuring, loop.test, scope);
      if (test) branch(cx, test, (holds) => (holds ? UNDEFINED : cx.paths.jump(loop.label)));
      cx.execute(loop.body, scope);
      // A `do…while` has its test in its update.
      if (loop.update) (loop.test ? cx : measuring).execute(loop.update, scope);
      this.gap = gap;
    });
  }
}
