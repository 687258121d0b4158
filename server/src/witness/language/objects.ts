import type { Member } from "../../ir/program";
import type { Span } from "../../text/span";
import { ABANDONED } from "../base/meter";
import type { Context } from "../runtime/context";
import { outermostScope, UNKNOWN } from "../runtime/opaque";
import { BuiltIn, ClassValue, Closure, isOfPrelude, ObjectValue, type Value } from "../runtime/values";
import { readVariable } from "./variables";

/** The class that a function is, where the top level has given it properties or a prototype. */
export function asClass<N>(context: Context<N>, value: Value<N>): Value<N> {
  const written = value instanceof BuiltIn ? context.run.subject.prelude(value.name) : undefined;
  if (written?.kind === "class") return new ClassValue(written.class, outermostScope());
  if (!(value instanceof Closure) || value.properties instanceof ObjectValue) return value;
  const ir = value.properties ?? (value.scope?.parent ? undefined : value.fn.loaded?.());
  return ir ? new ClassValue(ir, value.scope ?? outermostScope()) : value;
}

/** A getter or setter. */
function accessor<N>(
  context: Context<N>,
  { member, owner }: { member: Member; owner: ClassValue<N> },
  which: "get" | "set",
): Value<N> {
  const [fn, binding] = [member[`${which}ter`], member.accessors?.[which]];
  return binding ? readVariable(context, binding) : fn && new Closure(fn(), owner.scope);
}

/** `Array` is no class here, so a line that goes on to it ends in a class that still has `ir.parent`. */
export function parentOf<N>(context: Context<N>, child: ClassValue<N>): ClassValue<N> | undefined {
  if (!child.ir.parent) return undefined;
  const parent = asClass(context, context.with(child.scope).evaluate(child.ir.parent));
  if (parent instanceof BuiltIn && parent.name === "Array") return undefined;
  if (!(parent instanceof ClassValue)) throw ABANDONED;
  return parent;
}

/** The class itself, then its parents. */
export function ancestry<N>(context: Context<N>, derived: ClassValue<N> | undefined): ClassValue<N>[] {
  const line: ClassValue<N>[] = [];
  for (let current = derived; current; current = parentOf(context, current)) line.push(current);
  return line;
}

/** A method or accessor, with the class that declares it. */
export function findMember<N>(
  context: Context<N>,
  derived: ClassValue<N> | undefined,
  name: string,
): { member: Member; owner: ClassValue<N> } | undefined {
  for (let owner = derived; owner; owner = parentOf(context, owner)) {
    const member = owner.ir.member(name);
    if (member) return { member, owner };
  }
  return undefined;
}

export function readField<N>(
  context: Context<N>,
  object: ObjectValue<N>,
  name: string,
  receiver: Value<N> = object,
): Value<N> {
  const field = object.fields.get(name);
  if (object.isStored && field === UNKNOWN) throw ABANDONED;
  if (field !== undefined || object.fields.has(name)) return field;
  const { instanceOf } = object;
  // Each class has its own, which hides whatever a parent's has been set to.
  if (name === "constructor" && instanceOf?.ir.declared && !instanceOf.ir.member(name)) {
    if (object.open || isOfPrelude(object)) throw ABANDONED;
    return instanceOf;
  }
  const found = findMember(context, instanceOf, name);
  if (!found) {
    if ((object.open && !object.lacks.includes(name)) || isOfPrelude(object) || name in Object.prototype)
      throw ABANDONED;
    return undefined;
  }
  const { member, owner } = found;
  if (member.overridden && object.open) throw ABANDONED;
  if (member.isAbstract) throw ABANDONED;
  if (member.value) return readVariable(context, member.value);
  const getter = accessor(context, found, "get");
  if (getter instanceof Closure) return context.call(getter, { receiver, args: [], span: getter.fn.span });
  return member.method && new Closure(member.method(), owner.scope);
}

export function writeField<N>(
  context: Context<N>,
  object: ObjectValue<N>,
  name: string,
  value: Value<N>,
  span: Span,
  receiver: Value<N> = object,
): void {
  const found = object.fields.has(name) ? undefined : findMember(context, object.instanceOf, name);
  if (found?.member.isDefault) return void object.fields.set(name, value);
  const setter = found && accessor(context, found, "set");
  if (setter) context.call(setter, { receiver, args: [value], span });
  else if (found?.member.getter || found?.member.accessors) throw ABANDONED;
  else object.fields.set(name, value);
}
