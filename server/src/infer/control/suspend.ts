// `await` and `yield`.
import type { Scope } from "../domain/scope";
import { alternativesOf, isTerm, UNDEFINED, type Value } from "../domain/values";
import { giveUp } from "../transfer/unknown-code";
import { writeVariable } from "../transfer/variables";
import type { Of } from "./evaluate";
import type { Interpreter } from "./interpreter";

export function suspend(cx: Interpreter, { what, operand, span }: Of<"suspend">, scope: Scope): Value {
  const value = operand ? cx.evaluate(operand, scope) : UNDEFINED;
  const loop = what === "yield" ? scope.frame.onYield : undefined;
  if (loop) {
    const outer = cx.with({ calls: loop.calls, running: cx.mode.running.slice(0, loop.depth) });
    writeVariable(outer, loop.binding, value, loop.scope, span);
    outer.execute(loop.body, loop.scope);
    return UNDEFINED;
  }
  // Any other code may run meanwhile.
  const inputs = cx.heap.inputs.roots.map((input) => input.object.reference());
  if (what !== "await" || !alternativesOf(value).every(isNoPromise))
    return giveUp(cx, span, `\`${what}\``, [value, ...inputs]);
  giveUp(cx.with({ inTry: false }), span, "`await`", inputs);
  return value;
}

function isNoPromise(value: Value): boolean {
  if (value.kind !== "reference") return isTerm(value) || ["constant", "boolean", "text"].includes(value.kind);
  const { object } = value;
  return !object.input && !object.class && object.isOrdinary && !object.stores.has("then");
}
