import type { Member } from "../../ir/program";
import { ABANDONED } from "../base/meter";
import type { Context } from "../runtime/context";
import { ClassValue } from "../runtime/values";

export function parentOf<N>(context: Context<N>, child: ClassValue<N>): ClassValue<N> | undefined {
  if (!child.ir.parent) return undefined;
  const parent = context.with({ scope: child.scope }).evaluate(child.ir.parent);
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
