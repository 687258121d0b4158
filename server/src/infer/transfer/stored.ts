// This analysis's copy of a value that a module's top level made.
import type { Expression } from "../../ir/expression";
import { isIndex } from "../../ir/keys";
import type { Stored, StoredObject } from "../../ir/stored";
import { IN_BOUNDS, MODULE_STATE } from "../../rules/assumptions";
import { memo } from "../../text/memo";
import type { Span } from "../../text/span";
import { unsupported } from "../context/context";
import { constantIndex } from "../domain/indices";
import { ELEMENTS } from "../domain/objects";
import { Scope } from "../domain/scope";
import type { Value } from "../domain/values";
import { escape } from "../heap/escape";
import { allocate, put } from "../heap/store";
import { operate } from "../numbers/operate";
import { toNumber } from "./conversions";
import type { Evaluator } from "./evaluator";
import { makeScratch } from "./outer-variables";

export function fromStored(cx: Evaluator, stored: Stored, span: Span): Value {
  const { outermost, stored: known } = cx.heap;
  const part = (expression: Expression): Value => cx.evaluate(expression, outermost);
  return memo(known, stored, (): Value => {
    if (stored.kind === "object") return copyObject(cx, stored, part);
    if (stored.kind === "number")
      return operate(
        cx,
        stored.operation,
        stored.operands.map((each) => toNumber(cx, part(each), span)),
        { span },
      );
    const { fn, variables } = stored;
    const frame = { ...outermost.frame };
    const scope = variables || stored.receiver ? new Scope(outermost, frame, 0, variables) : outermost;
    const made: Value = fn
      ? { kind: "closure", fn, scope, class: stored.class }
      : { kind: "class", ir: stored.class, scope };
    // Its `this` may lead back to it.
    known.set(stored, made);
    if (stored.receiver) frame.receiver = part(stored.receiver);
    return made;
  });
}

function copyObject(cx: Evaluator, stored: StoredObject, part: (expression: Expression) => Value): Value {
  const { span, length, typed, frozen, name } = stored;
  const object = Object.assign(allocate(cx, length === undefined ? "object" : "array", span), { typed, frozen });
  cx.heap.stored.set(stored, object.reference());
  const isWritten = cx.options.changed?.has(stored) ?? false;
  const isChanged = isWritten || stored.isChanged;
  const changed = unsupported(cx, span, `\`${name}\`, whose contents other code can change`);
  const maker = stored.class && part(stored.class);
  if (maker?.kind === "class") object.class = maker;
  else if (maker?.kind === "closure") object.class = { kind: "class", ir: maker.class!, scope: maker.scope };
  const parts = stored.parts();
  for (const [key, expression] of parts) {
    const value = expression && part(expression);
    const isKept = value && !(isWritten && value.kind !== "closure");
    if (value && !isKept) escape(cx, value, changed.causes);
    if (isIndex(key) && isKept) put(cx, object.store(ELEMENTS), [constantIndex(Number(key))], value);
    else if (!isIndex(key))
      put(cx, object.store(key), [], isKept ? value : { ...changed, isShared: cx.heap.unknownCalls === 0 });
  }
  if (length !== undefined && (typed || !isChanged)) put(cx, object.store("length"), [], cx.terms.exactly(length));
  if (length !== undefined && parts.size < length) object.filling = { kind: "hole", assumptions: IN_BOUNDS };
  if (length === undefined && !isChanged && ![...parts.keys()].some(isIndex))
    object.keys = { names: [...parts.keys()], madeIn: cx.state };
  object.origin = stored;
  object.relyOn(MODULE_STATE);
  if (isChanged) makeScratch(cx, object, changed);
  return object.reference();
}
