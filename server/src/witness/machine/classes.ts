import type { Member } from "../../ir/program";
import { evaluate } from "./evaluate";
import type { Machine } from "./machine";
import { ABANDONED } from "./meter";
import { type ClassValue, isClass } from "./values";

export function parentOf<N>(machine: Machine<N>, child: ClassValue<N>): ClassValue<N> | undefined {
  if (!child.ir.parent) return undefined;
  const parent = evaluate(machine, child.ir.parent, child.scope);
  if (!isClass(parent)) throw ABANDONED;
  return parent;
}

/** The class itself, then its parents. */
export function ancestry<N>(machine: Machine<N>, youngest: ClassValue<N> | undefined): ClassValue<N>[] {
  const line: ClassValue<N>[] = [];
  for (let current = youngest; current; current = parentOf(machine, current)) line.push(current);
  return line;
}

/** A method or accessor, with the class that declares it. */
export function findMember<N>(
  machine: Machine<N>,
  youngest: ClassValue<N> | undefined,
  name: string,
): { member: Member; owner: ClassValue<N> } | undefined {
  for (let owner = youngest; owner; owner = parentOf(machine, owner)) {
    const member = owner.ir.member(name);
    if (member) return { member, owner };
  }
  return undefined;
}
