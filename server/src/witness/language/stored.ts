// This run's copy of a value that a module's top level made. A part that later code changes is unknown.
import type { Expression } from "../../ir/expression";
import type { Stored } from "../../ir/stored";
import type { Span } from "../../text/span";
import type { Context } from "../runtime/context";
import { UNKNOWN } from "../runtime/opaque";
import { ClassValue, Closure, ObjectValue, Scope, type Value } from "../runtime/values";
import { asClass } from "./objects";

export function fromStored<N>(context: Context<N>, stored: Stored, span: Span): Value<N> {
  const known = context.run.stored;
  if (known.has(stored)) return known.get(stored);
  const part = (expression?: Expression): Value<N> =>
    !expression || expression.kind === "unsupported" ? UNKNOWN : context.evaluate(expression);
  const keep = <Made extends Value<N>>(made: Made): Made => (known.set(stored, made), made);
  if (stored.kind === "number")
    return keep(
      context.apply(
        stored.operation,
        stored.operands.map((each) => context.number(part(each))),
        span,
      ),
    );
  if (stored.kind === "function") {
    // Its `this` may lead back to it.
    keep(UNKNOWN);
    const scope = new Scope<N>([], [], undefined, part(stored.receiver), stored.variables);
    return keep(stored.fn ? new Closure(stored.fn, scope, stored.class) : new ClassValue(stored.class, scope));
  }
  const { length, typed, isChanged, frozen } = stored;
  const traits = { isStored: true, isFrozen: frozen || undefined } as const;
  context.meter.charge(length ?? stored.parts().size);
  if (length === undefined) {
    const maker = stored.class && asClass(context, part(stored.class));
    if (maker && !(maker instanceof ClassValue)) return keep(UNKNOWN);
    const object = keep(Object.assign(new ObjectValue<N>(isChanged, maker as ClassValue<N> | undefined), traits));
    const parts = context.run.subject.isDriver ? stored.firstParts() : stored.parts();
    for (const [name, value] of parts) object.fields.set(name, part(value));
    return object;
  }
  if (isChanged) return keep(UNKNOWN);
  const array = keep(Object.assign(context.array(new Array(length), typed), traits));
  for (const [name, value] of stored.parts()) array.elements[Number(name)] = part(value);
  return array;
}
