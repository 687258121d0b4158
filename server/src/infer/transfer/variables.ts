// The variables of the calls in progress.
import type { Binding } from "../../ir/program";
import type { Span } from "../../text/span";
import { type Cell, type Frame, Scope } from "../domain/scope";
import { opaque, UNDEFINED, type Value } from "../domain/values";
import { mayThrow } from "../flow/branch";
import { escape } from "../heap/escape";
import type { Evaluator } from "./evaluator";
import { changeable, readOuter } from "./outer-variables";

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
  if (!cell) return readOuter(cx, binding, span, scope.findStored(binding));
  const value = cx.state.read(cell) ?? UNDEFINED;
  if (value === UNDEFINED) mayThrow(cx, span);
  if (!cell.escaped || !binding.reassigned) return value;
  escape(cx, value, cell.escaped);
  return opaque(cell.escaped);
}

export function writeVariable(cx: Evaluator, binding: Binding, value: Value, scope: Scope, span: Span): void {
  const cell = cellOf(cx, binding, scope);
  if (cell) cx.state.write(cell, value);
  else if (!cx.heap.moduleWrites.has(binding)) {
    cx.heap.moduleWrites.add(binding);
    cx.heap.noteChange(0);
    cx.heap.isModuleStateChanged = true;
  }
  const causes = cell ? cell.escaped : changeable(cx, binding, span).causes;
  if (causes) escape(cx, value, causes);
}

/** Binds the parameters, applies defaults and takes patterns apart. `all` makes the `arguments` object. */
export function enter(cx: Evaluator, parent: Scope, frame: Frame, values: readonly Value[], all: () => Value): Scope {
  const fn = frame.fn!;
  const scope = openScope(cx, parent, fn.locals, frame);
  fn.parameters.forEach(({ binding }, at) => cx.state.write(scope.declare(binding), values[at]));
  if (fn.argumentsObject) cx.state.write(scope.find(fn.argumentsObject)!, all());
  for (const statement of fn.prologue) cx.execute(statement, scope);
  return scope;
}
