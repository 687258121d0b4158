import type { Binding } from "../../ir/program";
import { ABANDONED } from "../base/meter";
import type { Context } from "../runtime/context";
import { outermostScope, UNKNOWN } from "../runtime/opaque";
import { isArray, isObject, type Scope, type Value } from "../runtime/values";

export function readVariable<N>(context: Context<N>, binding: Binding, from = context.scope): Value<N> {
  let stored: Binding | undefined;
  for (let scope: Scope<N> | undefined = from; scope; scope = scope.parent) {
    const position = scope.positionOf(binding);
    if (position >= 0) return scope.values[position];
    stored ??= scope.stored?.(binding);
  }
  const { outer } = context.run;
  if (!stored && outer.has(binding)) return outer.get(binding);
  const loaded = stored ?? binding.loaded?.();
  const isChanging = binding.isLoaded || (loaded && (binding.reassigned || binding.contents?.() === "changed"));
  if (isChanging && context.frame.loading === binding.span.file) throw ABANDONED;
  const source = loaded ?? binding;
  return outer.has(source) ? outer.get(source) : define(context, source);
}

export function writeVariable<N>(context: Context<N>, binding: Binding, value: Value<N>): void {
  for (let scope: Scope<N> | undefined = context.scope; scope; scope = scope.parent) {
    const position = scope.positionOf(binding);
    if (position >= 0) return void (scope.values[position] = value);
    if (scope.stored?.(binding)) throw ABANDONED;
  }
  context.run.outer.set(binding, value);
}

/** Runs the initialiser of a constant whose declaration this run has not passed. */
function define<N>(context: Context<N>, binding: Binding): Value<N> {
  if (binding.reassigned || !binding.definition) throw ABANDONED;
  // A definition that leads back to itself finds this.
  context.run.outer.set(binding, UNKNOWN);
  // It is the program's own code, even when an annotation is the first to read it.
  const frame = { ...context.frame, fn: undefined, loading: binding.isLoaded ? undefined : binding.span.file };
  const value = context.with(outermostScope(), frame, context.trail, false).evaluate(binding.definition());
  if ((isArray(value) || isObject(value)) && binding.contents?.() === "changed") throw ABANDONED;
  context.run.outer.set(binding, value);
  return value;
}
