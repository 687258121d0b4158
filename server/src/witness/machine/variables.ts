import type { Binding } from "../../ir/program";
import { evaluate } from "./evaluate";
import type { Machine } from "./machine";
import { ABANDONED } from "./meter";
import { Scope } from "./scope";
import { isArray, isObject, UNKNOWN, type Value } from "./values";

export function readVariable<N>(machine: Machine<N>, binding: Binding, from: Scope<N> | undefined): Value<N> {
  for (let scope = from; scope; scope = scope.parent) {
    const position = scope.positionOf(binding);
    if (position >= 0) return scope.values[position];
  }
  return machine.outer.has(binding) ? machine.outer.get(binding) : define(machine, binding);
}

export function writeVariable<N>(machine: Machine<N>, binding: Binding, value: Value<N>, from: Scope<N>): void {
  for (let scope: Scope<N> | undefined = from; scope; scope = scope.parent) {
    const position = scope.positionOf(binding);
    if (position < 0) continue;
    scope.values[position] = value;
    return;
  }
  machine.outer.set(binding, value);
}

/** The scope of code outside any call. */
export function outermostScope<N>(): Scope<N> {
  return new Scope<N>([], [], undefined, { fn: undefined, receiver: UNKNOWN, result: undefined });
}

/** Runs the initialiser of a constant whose declaration this run has not passed. */
function define<N>(machine: Machine<N>, binding: Binding): Value<N> {
  if (binding.reassigned || !binding.definition) throw ABANDONED;
  // A definition that leads back to itself finds this.
  machine.outer.set(binding, UNKNOWN);
  // It is the program's own code, even when an annotation is the first to read it.
  const { inAnnotation, site } = machine;
  machine.inAnnotation = false;
  const value = evaluate(machine, binding.definition(), outermostScope());
  machine.inAnnotation = inAnnotation;
  machine.site = site;
  if ((isArray(value) || isObject(value)) && binding.contents?.() === "changed") throw ABANDONED;
  machine.outer.set(binding, value);
  return value;
}
