// Variables: those of the calls in progress, and constants whose declarations the analysis has not run.
import type { Binding } from "../../ir/program";
import { dependingOn, NO_ALIAS } from "../../rules/assumptions";
import type { Cause } from "../../rules/causes";
import { withoutPastCounts } from "../../rules/lattice";
import type { Span } from "../../text/span";
import { unsupported } from "../context/context";
import { detached } from "../context/mode";
import { type Cell, type Frame, Scope } from "../domain/scope";
import { State } from "../domain/state";
import { alternativesOf, isTerm, opaque, UNDEFINED, type Value } from "../domain/values";
import { mayThrow } from "../flow/branch";
import { escape, escapeVariable } from "../heap/escape";
import type { Evaluator } from "./evaluator";

export function openScope(cx: Evaluator, parent: Scope, bindings: readonly Binding[], frame = parent.frame): Scope {
  const scope = new Scope(parent, frame, cx.terms.nextId());
  for (const binding of bindings) cx.state.write(scope.declare(binding), UNDEFINED);
  return scope;
}

/** A function that is reached through another module has no scope of the top level under analysis, but reads its variables. */
function cellOf(cx: Evaluator, binding: Binding, scope: Scope): Cell | undefined {
  const own = scope.find(binding);
  const top = own ? undefined : cx.heap.moduleScope?.find(binding);
  return own ?? (top && cx.state.read(top) ? top : undefined);
}

export function readVariable(cx: Evaluator, binding: Binding, scope: Scope, span: Span): Value {
  const cell = cellOf(cx, binding, scope);
  if (!cell) return readOuter(cx, binding, span);
  const value = cx.state.read(cell) ?? UNDEFINED;
  if (value === UNDEFINED) mayThrow(cx, span);
  if (!cell.escaped || !binding.reassigned) return value;
  escape(cx, value, cell.escaped);
  return opaque(cell.escaped);
}

export function writeVariable(cx: Evaluator, binding: Binding, value: Value, scope: Scope, span: Span): void {
  const cell = cellOf(cx, binding, scope);
  if (cell) cx.state.write(cell, value);
  const causes = cell ? cell.escaped : mutableState(cx, binding, span);
  if (causes) escape(cx, value, causes);
}

function mutableState(cx: Evaluator, { name }: Binding, span: Span): readonly Cause[] {
  return unsupported(cx, span, `\`${name}\`, a variable that other code can change`).causes;
}

export function readOuter(cx: Evaluator, binding: Binding, span: Span): Value {
  if (binding.reassigned) return { kind: "opaque", causes: mutableState(cx, binding, span), isVariable: true };
  if (!binding.definition) return unsupported(cx, span, `\`${binding.name}\`, a variable of an enclosing function`);
  if (!cx.heap.constants.has(binding)) {
    cx.heap.constants.set(binding, unsupported(cx, span, `\`${binding.name}\`, whose definition leads back to itself`));
    const { steps, stepsOnConstants } = cx.budget.ledger;
    cx.heap.constants.set(binding, define(cx, binding, span));
    cx.budget.ledger.stepsOnConstants = stepsOnConstants + cx.budget.spent - steps;
  }
  return cx.heap.constants.get(binding)!;
}

/** Runs the initialiser from nothing, and makes what it leaves behind the initial contents of memory. */
function define(cx: Evaluator, binding: Binding, span: Span): Value {
  const expression = binding.definition!();
  if (expression.kind === "function") return { kind: "closure", fn: expression.function, scope: cx.heap.outermost };
  const [start, from] = [new State(cx.options.mathUlps), cx.terms.nextId()];
  const calls = cx.mode.calls.length > 0 ? cx.mode.calls : [span];

  const inner = cx.with({ ...detached(cx.mode, calls), recording: false });
  const run = (): Value => asInitialMemory(inner, binding, inner.evaluate(expression, cx.heap.outermost), start, span);
  const value = cx.paths.aside(run, start);
  cx.heap.constantIds.push({ from, to: cx.terms.nextId() });
  return value ?? unsupported(cx, span, `\`${binding.name}\`, whose definition throws`);
}

/**
 * A module's object that is written again and again holds something unknown on entry. What this run writes into it
 * stays until unknown code runs. Gives whether `value` could be made such an object.
 */
function asScratch(cx: Evaluator, value: Value, causes: readonly Cause[]): boolean {
  const object = value.kind === "reference" && value.object.alive ? value.object : undefined;
  if (!object || object.escaped || !cx.state.cells.get(object.alive!)) return false;
  if (cx.heap.scratch.has(object)) return true;
  const unmodelled = opaque(causes);
  for (const [part, store] of object.stores) {
    if (part === "length" && object.typed) continue;
    for (const cell of store.cells.values()) {
      escape(cx, cx.state.read(cell) ?? unmodelled, causes);
      cell.initial = undefined;
    }
  }
  object.unknownContents = unmodelled;
  // It may have been passed in as an input too.
  object.relyOn(NO_ALIAS);
  cx.heap.scratch.add(object);
  return true;
}

/** Makes what a constant's initialiser wrote the initial contents of those cells, which every state then sees. */
function asInitialMemory(cx: Evaluator, binding: Binding, value: Value, start: State, span: Span): Value {
  const { state } = cx;
  if (!state.together) return unsupported(cx, span, `\`${binding.name}\`, whose definition rounding may lead astray`);
  const portable = (each: Value): Value => {
    if (!isTerm(each)) return each;
    const judgement = dependingOn(withoutPastCounts(state.judge(each)), state);
    return judgement.assumptions === 0 && judgement.causes.length === 0 ? each : cx.terms.pinned(each, judgement);
  };
  const holdsObject = (each: Value): boolean => alternativesOf(each).some(({ kind }) => kind === "reference");
  const contents = holdsObject(value) ? (binding.contents?.() ?? "changed") : "fixed";
  const changed = unsupported(cx, span, `\`${binding.name}\`, whose contents other code can change`).causes;
  for (const cell of state.cellsWrittenSince(start)) {
    if (cell.dead) continue;
    cell.initial = portable(state.read(cell)!);
    // Code out of sight could write to an exported table, under its own name for it.
    cell.store?.object.relyOn(state, contents === "exported" && NO_ALIAS);
    const { binding: own } = cell;
    if (own && (own.reassigned || (holdsObject(cell.initial) && own.contents?.() !== "fixed")))
      escapeVariable(cx, cell, changed);
  }
  if (contents === "changed" && !asScratch(cx, value, changed)) escape(cx, value, changed);
  return portable(value);
}

/** Binds the parameters, applies defaults and takes patterns apart. */
export function enter(cx: Evaluator, parent: Scope, frame: Frame, values: readonly Value[]): Scope {
  const fn = frame.fn!;
  const scope = openScope(cx, parent, fn.locals, frame);
  fn.parameters.forEach(({ binding }, at) => cx.state.write(scope.declare(binding), values[at]));
  for (const statement of fn.prologue) cx.execute(statement, scope);
  return scope;
}
