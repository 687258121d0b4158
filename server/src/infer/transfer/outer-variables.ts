// Variables whose declarations the analysis has not run. Each is read from its definition, or from what the top level left.
import type { Binding } from "../../ir/program";
import { assumptionsOf, dependingOn, MODULE_STATE, NO_ALIAS } from "../../rules/assumptions";
import type { Cause } from "../../rules/causes";
import { withoutPastCounts } from "../../rules/lattice";
import type { Span } from "../../text/span";
import { unsupported } from "../context/context";
import { detached } from "../context/mode";
import type { SummaryObject } from "../domain/objects";
import { State } from "../domain/state";
import { alternativesOf, isTerm, type Opaque, opaque, UNDEFINED, type Value } from "../domain/values";
import { escape, escapeVariable } from "../heap/escape";
import { inputValue } from "../heap/inputs";
import type { Evaluator } from "./evaluator";

export function changeable(cx: Evaluator, { name }: Binding, span: Span): Opaque {
  return { ...unsupported(cx, span, `\`${name}\`, a variable that other code can change`), isVariable: true };
}

/** `stored` is what a top level left in it, for the closure that reads it. */
export function readOuter(cx: Evaluator, binding: Binding, span: Span, stored?: Binding): Value {
  const { heap, mode, options } = cx;
  const input = stored ? undefined : heap.inputs.captured.get(binding);
  if (input) return inputValue(cx, input, []);
  const loaded = stored ?? binding.loaded?.();
  const isTooEarly =
    mode.loading === binding.span.file &&
    (binding.isLoaded || (loaded && (binding.reassigned || binding.contents?.() === "changed")));
  if (isTooEarly) return changeable(cx, binding, span);
  const source = loaded ?? binding;
  if (source.reassigned || (binding.reassigned && options.changed?.has(binding)))
    return {
      ...changeable(cx, binding, span),
      isShared: heap.unknownCalls === 0 && !heap.moduleWrites.has(binding) && !mode.loading,
    };
  if (!source.definition) return unsupported(cx, span, `\`${binding.name}\`, a variable of an enclosing function`);
  if (!heap.constants.has(source)) {
    heap.constants.set(source, unsupported(cx, span, `\`${binding.name}\`, whose definition leads back to itself`));
    const { steps, stepsOnConstants } = cx.budget.ledger;
    heap.constants.set(source, define(cx, source, span));
    cx.budget.ledger.stepsOnConstants = stepsOnConstants + cx.budget.spent - steps;
  }
  if (binding.reassigned) heap.trustedVariables.add(binding);
  cx.state.relyOn((source.isExposed || heap.copiedFromState.has(source)) && MODULE_STATE);
  return heap.constants.get(source)!;
}

/** Runs the initialiser from nothing, and makes what it leaves behind the initial contents of memory. */
function define(cx: Evaluator, binding: Binding, span: Span): Value {
  const expression = binding.definition!();
  if (expression.kind === "function") return { kind: "closure", fn: expression.function, scope: cx.heap.outermost };
  if (expression.kind === "unsupported" && expression.importProblem)
    return { ...unsupported(cx, span, expression.what), importProblem: expression.importProblem };
  const [start, from] = [new State(cx.options.mathUlps), cx.terms.nextId()];
  const calls = cx.mode.calls.length > 0 ? cx.mode.calls : [span];
  const inner = cx.with({
    ...detached(cx.mode, calls),
    recording: false,
    loading: binding.isLoaded ? undefined : binding.span.file,
  });
  const run = (): Value => asInitialMemory(inner, binding, inner.evaluate(expression, cx.heap.outermost), start, span);
  const value = cx.paths.aside(run, start);
  cx.heap.constantIds.push({ from, to: cx.terms.nextId() });
  return value ?? unsupported(cx, span, `\`${binding.name}\`, whose definition throws`);
}

/**
 * A module's object that is written again and again holds something unknown on entry. What this run writes into it
 * stays until unknown code runs.
 */
export function makeScratch(cx: Evaluator, object: SummaryObject, contents: Opaque): void {
  object.unknownContents = contents;
  // It may have been passed in as an input too.
  object.relyOn(NO_ALIAS);
  cx.heap.scratch.add(object);
}

/** Gives whether `value` could be made such an object, with none of its parts known. */
function asScratch(cx: Evaluator, value: Value, causes: readonly Cause[]): boolean {
  const object = value.kind === "reference" && value.object.alive ? value.object : undefined;
  if (!object || object.escaped || !cx.state.cells.get(object.alive!)) return false;
  if (cx.heap.scratch.has(object)) return true;
  for (const [part, store] of object.stores) {
    if (part === "length" && object.typed) continue;
    for (const cell of store.cells.values()) {
      escape(cx, cx.state.read(cell) ?? UNDEFINED, causes);
      cell.initial = undefined;
    }
  }
  makeScratch(cx, object, opaque(causes));
  return true;
}

/** Makes what a constant's initialiser wrote the initial contents of those cells, which every state then sees. */
function asInitialMemory(cx: Evaluator, binding: Binding, value: Value, start: State, span: Span): Value {
  const { state } = cx;
  if (!state.together) return unsupported(cx, span, `\`${binding.name}\`, whose definition rounding may lead astray`);
  // Only a number can carry assumptions itself.
  if (assumptionsOf(state) & MODULE_STATE) cx.heap.copiedFromState.add(binding);
  const portable = (each: Value): Value => {
    if (!isTerm(each)) return each;
    const judgement = dependingOn(withoutPastCounts(state.judge(each)), state);
    return judgement.assumptions === 0 && judgement.causes.length === 0 ? each : cx.terms.pinned(each, judgement);
  };
  const holdsObject = (each: Value): boolean => alternativesOf(each).some(({ kind }) => kind === "reference");
  const written = [...state.cellsWrittenSince(start)].filter((cell) => !cell.dead);
  const isFound = cx.options.changed?.has(binding);
  const contents = isFound
    ? "changed"
    : holdsObject(value) || written.length > 0
      ? (binding.contents?.() ?? "changed")
      : "fixed";
  const changed = unsupported(cx, span, `\`${binding.name}\`, whose contents other code can change`).causes;
  for (const cell of written) {
    cell.initial = portable(state.read(cell)!);
    const { binding: own, object = cell.store?.object } = cell;
    object?.relyOn(state, contents === "exported" && MODULE_STATE);
    if (object) object.origin ??= binding;
    if (own && (own.reassigned || (holdsObject(cell.initial) && own.contents?.() === "changed")))
      escapeVariable(cx, cell, changed);
  }
  if (contents === "changed" && (isFound || holdsObject(value)) && !asScratch(cx, value, changed))
    escape(cx, value, changed);
  return portable(value);
}
