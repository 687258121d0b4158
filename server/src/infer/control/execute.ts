// Statements. Each leaves the current path in the state after it, or ends in `DEAD` if no run gets there.
import type { Block, Statement } from "../../ir/statement";
import { fail, unsupported } from "../context/context";
import { DEAD, type Dead } from "../context/paths";
import { assumeError, assumeRequirement } from "../contracts/assumptions";
import { checkClaimHere } from "../contracts/claims";
import type { Frame, Scope } from "../domain/scope";
import { UNDEFINED } from "../domain/values";
import { branchOrEnd, mergeAll, Region } from "../flow/branch";
import { escape } from "../heap/escape";
import { runLoop } from "../loops/loop";
import { evaluateTest } from "../transfer/comparisons";
import { openScope } from "../transfer/variables";
import { evaluate } from "./evaluate";
import type { Interpreter } from "./interpreter";

export function execute(cx: Interpreter, statement: Statement, scope: Scope): void {
  if (executeOrEnd(cx, statement, scope) === DEAD) throw DEAD;
}

/** After a jump it returns `DEAD`, and does not throw it. */
export function executeOrEnd(cx: Interpreter, statement: Statement, scope: Scope): Dead | void {
  switch (statement.kind) {
    case "evaluate":
      return void evaluate(cx, statement.expression, scope);
    case "block":
      return executeBlock(cx, statement, scope);
    case "if": {
      const end = branchOrEnd(cx, evaluateTest(cx, statement.test, scope), (holds) => {
        const arm = holds ? statement.whenTrue : statement.whenFalse;
        return arm && executeOrEnd(cx, arm, scope) === DEAD ? DEAD : UNDEFINED;
      });
      return end === DEAD ? DEAD : undefined;
    }
    case "loop":
      return runLoop(cx, statement, scope);
    case "jump":
      return cx.paths.jump(statement.label);
    case "return": {
      const value = statement.value ? evaluate(cx, statement.value, scope) : UNDEFINED;
      cx.state.write(scope.frame.result, value);
      for (const assumed of statement.assumed) assumeError(cx, assumed, scope);
      for (const claim of statement.claims) checkClaimHere(cx, claim, scope);
      return cx.paths.jump(scope.frame);
    }
    case "throw":
      // With nothing to catch it, no result depends on what is thrown.
      if (cx.mode.inTry) {
        const { causes } = unsupported(cx, statement.span, "a value that is thrown");
        escape(cx, evaluate(cx, statement.value, scope), causes);
      }
      return fail(cx);
    case "try":
      return executeTry(cx, statement, scope);
    case "claim":
      return checkClaimHere(cx, statement.claim, scope);
    case "assumeError":
      return assumeError(cx, statement.assumed, scope);
    case "assume":
      return assumeRequirement(cx, statement.requirement, scope);
  }
}

function executeBlock(cx: Interpreter, { declares, body, label }: Block, outer: Scope): Dead | undefined {
  const scope = declares.length > 0 ? openScope(cx, outer, declares) : outer;
  const run = (): Dead | undefined => {
    try {
      for (const statement of body) if (executeOrEnd(cx, statement, scope) === DEAD) return DEAD;
      return undefined;
    } finally {
      if (scope !== outer) scope.close();
    }
  };
  if (label === undefined) return run();
  const region = new Region(cx);
  return region.end(label, [cx.paths.attempt(cx.state, run)]);
}

function executeTry(cx: Interpreter, { body, handler, finalizer }: Statement & { kind: "try" }, scope: Scope): void {
  const region = new Region(cx);
  const guarded = (statement: Statement) => (): void => execute(cx.with({ inTry: true }), statement, scope);
  const ends = [cx.paths.attempt(cx.state, guarded(body))];
  const thrown = handler && mergeAll(cx, region.statesAt("catch"));
  if (thrown) ends.push(cx.paths.attempt(thrown, finalizer ? guarded(handler) : () => execute(cx, handler, scope)));
  if (!finalizer) return region.close(undefined, ...ends);
  for (const { state, target } of region.take(() => true)) {
    cx.paths.attempt(state, () => {
      // A `return` that is cancelled inside the finalizer must leave no trace.
      const result = typeof target === "object" ? cx.state.read(target.result) : undefined;
      execute(cx, finalizer, scope);
      if (result) cx.state.write((target as Frame).result, result);
      if (target === "catch") return fail(cx);
      cx.paths.leave(target);
    });
  }
  const end = mergeAll(cx, ends);
  region.close(undefined, end && cx.paths.attempt(end, () => execute(cx, finalizer, scope)));
}
