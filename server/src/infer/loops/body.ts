import type { Loop } from "../../ir/statement";
import { evaluateTest } from "../control/evaluate";
import { execute } from "../control/execute";
import { checkClaimHere } from "../contracts/claims";
import { branch } from "../flow/branch";
import type { Machine } from "../context/context";
import type { Scope } from "../domain/scope";
import type { State } from "../domain/state";
import { UNDEFINED } from "../domain/values";

/** What a loop repeats: its test, its body and its update. */
export class Body {
  /** How far the test was from failing in the last pass, where that is a known number. */
  gap: number | undefined;

  constructor(
    private readonly m: Machine,
    readonly loop: Loop,
    readonly scope: Scope,
  ) {}

  /** One pass from `head`. Gives the state in which the next begins, if one can. */
  run(head: State): State | undefined {
    const { m, loop, scope } = this;
    return m.attempt(head, () => {
      m.tick(2);
      for (const invariant of loop.invariants) checkClaimHere(m, invariant, scope);
      m.lastGap = undefined;
      const test = loop.test && evaluateTest(m, loop.test, scope);
      const gap = m.lastGap;
      if (test)
        branch(
          m,
          test,
          () => UNDEFINED,
          () => m.leave(loop.label),
        );
      execute(m, loop.body, scope);
      m.lastGap = undefined;
      if (loop.update) execute(m, loop.update, scope);
      this.gap = test ? gap : m.lastGap;
    });
  }
}
