// Statements. Each leaves the machine in the state after it, or throws `DEAD` if no run gets there.
import type { Block, Statement } from "../../ir/statement";
import { assumeError, assumeRequirement } from "../contracts/assumptions";
import { checkClaimHere } from "../contracts/claims";
import { branch, mergeAll, Region } from "../flow/branch";
import { runLoop } from "../loops/loop";
import type { Machine } from "../context/context";
import { escape } from "../heap/escape";
import type { Scope } from "../domain/scope";
import { UNDEFINED, type Value } from "../domain/values";
import { evaluate, evaluateTest } from "./evaluate";
import { openScope } from "../transfer/variables";

export function execute(m: Machine, statement: Statement, scope: Scope): void {
  switch (statement.kind) {
    case "evaluate":
      return void evaluate(m, statement.expression, scope);
    case "block":
      return executeBlock(m, statement, scope);
    case "if": {
      const arm = (inner: Statement | undefined) => (): Value => {
        if (inner) execute(m, inner, scope);
        return UNDEFINED;
      };
      return void branch(m, evaluateTest(m, statement.test, scope), arm(statement.whenTrue), arm(statement.whenFalse));
    }
    case "loop":
      return runLoop(m, statement, scope);
    case "jump":
      return m.leave(statement.label);
    case "return": {
      const value = statement.value ? evaluate(m, statement.value, scope) : UNDEFINED;
      m.state.write(scope.frame.result, value);
      for (const assumed of statement.assumed) assumeError(m, assumed, scope);
      for (const claim of statement.claims) checkClaimHere(m, claim, scope);
      return m.leave(scope.frame);
    }
    case "throw":
      // With nothing to catch it, no result depends on what is thrown.
      if (m.handlers > 0)
        escape(m, evaluate(m, statement.value, scope), m.unsupported(statement.span, "a value that is thrown").causes);
      return m.fail();
    case "try":
      return executeTry(m, statement, scope);
    case "claim":
      return checkClaimHere(m, statement.claim, scope);
    case "assumeError":
      return assumeError(m, statement.assumed, scope);
    case "assume":
      return assumeRequirement(m, statement.requirement, scope);
  }
}

function executeBlock(m: Machine, { declares, body, label }: Block, outer: Scope): void {
  const scope = declares.length > 0 ? openScope(m, outer, declares) : outer;
  const run = (): void => {
    try {
      for (const statement of body) execute(m, statement, scope);
    } finally {
      if (scope !== outer) scope.close();
    }
  };
  if (label === undefined) return run();
  const region = new Region(m);
  region.close(label, m.attempt(m.state, run));
}

function executeTry(m: Machine, { body, handler, finalizer }: Statement & { kind: "try" }, scope: Scope): void {
  const region = new Region(m);
  const guarded = (statement: Statement) => (): void =>
    m.with({ handlers: m.handlers + 1 }, () => execute(m, statement, scope));
  const ends = [m.attempt(m.state, guarded(body))];
  const thrown =
    handler &&
    mergeAll(
      m,
      region.take((exit) => exit.target === "catch").map((exit) => exit.state),
    );
  if (thrown) ends.push(m.attempt(thrown, finalizer ? guarded(handler) : () => execute(m, handler, scope)));
  if (!finalizer) return region.close(undefined, ...ends);
  for (const { state, target } of region.take(() => true)) {
    m.attempt(state, () => {
      execute(m, finalizer, scope);
      if (target === "catch") m.fail();
      m.leave(target);
    });
  }
  const end = mergeAll(m, ends);
  region.close(undefined, end && m.attempt(end, () => execute(m, finalizer, scope)));
}
