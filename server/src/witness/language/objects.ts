import type { Member } from "../../ir/program";
import type { Span } from "../../text/span";
import { ABANDONED } from "../base/meter";
import type { Context } from "../runtime/context";
import { ClassValue, Closure, type ObjectValue, type Value } from "../runtime/values";

export function parentOf<N>(context: Context<N>, child: ClassValue<N>): ClassValue<N> | undefined {
  if (!child.ir.parent) return undefined;
  const parent = context.with(child.scope).evaluate(child.ir.parent);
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

export function readField<N>(context: Context<N>, object: ObjectValue<N>, name: string): Value<N> {
  const field = object.fields.get(name);
  if (field !== undefined || object.fields.has(name)) return field;
  const found = findMember(context, object.instanceOf, name);
  if (!found) {
    if ((object.open && !object.lacks.includes(name)) || name in Object.prototype) throw ABANDONED;
    return undefined;
  }
  const { member, owner } = found;
  if (member.overridden && object.open) throw ABANDONED;
  const getter = member.getter?.();
  if (getter) return context.call(new Closure(getter, owner.scope), { receiver: object, args: [], span: getter.span });
  return member.method && new Closure(member.method(), owner.scope);
}

export function writeField<N>(
  context: Context<N>,
  object: ObjectValue<N>,
  name: string,
  value: Value<N>,
  span: Span,
): void {
  const found = object.fields.has(name) ? undefined : findMember(context, object.instanceOf, name);
  const setter = found?.member.setter && new Closure(found.member.setter(), found.owner.scope);
  if (setter) context.call(setter, { receiver: object, args: [value], span });
  else if (found?.member.getter) throw ABANDONED;
  else object.fields.set(name, value);
}
