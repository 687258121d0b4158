// Variables: those of the calls in progress, and constants whose declarations the analysis has not run.
import type { Binding } from "../../ir/program";
import { NO_ALIAS } from "../../rules/assumptions";
import type { Cause } from "../../rules/judgement";
import { withoutPastCounts } from "../../rules/lattice";
import type { Span } from "../../text/span";
import { mayThrow } from "../flow/branch";
import type { Machine } from "../context/context";
import { escape, escapeVariable } from "../heap/escape";
import { type Cell, Scope } from "../domain/scope";
import { State } from "../domain/state";
import { alternativesOf, isTerm, opaque, UNDEFINED, type Value } from "../domain/values";
import { evaluate } from "../control/evaluate";

export function openScope(m: Machine, parent: Scope, bindings: readonly Binding[], frame = parent.frame): Scope {
  const scope = new Scope(parent, frame, m.terms.nextId());
  for (const binding of bindings) m.state.write(scope.declare(binding), UNDEFINED);
  return scope;
}

/** Another module may call back into the one under analysis, by a way that has no scope of it. */
function cellOf(m: Machine, binding: Binding, scope: Scope): Cell | undefined {
  const own = scope.find(binding);
  const top = own ? undefined : m.moduleScope?.find(binding);
  return own ?? (top && m.state.read(top) ? top : undefined);
}

export function readVariable(m: Machine, binding: Binding, scope: Scope, span: Span): Value {
  const cell = cellOf(m, binding, scope);
  if (!cell) return readOuter(m, binding, span);
  const value = m.state.read(cell) ?? UNDEFINED;
  if (value === UNDEFINED) mayThrow(m, span);
  if (!cell.escaped || !binding.reassigned) return value;
  escape(m, value, cell.escaped);
  return opaque(cell.escaped);
}

export function writeVariable(m: Machine, binding: Binding, value: Value, scope: Scope, span: Span): void {
  const cell = cellOf(m, binding, scope);
  if (cell) m.state.write(cell, value);
  const causes = cell ? cell.escaped : mutableState(m, binding, span);
  if (causes) escape(m, value, causes);
}

function mutableState(m: Machine, { name }: Binding, span: Span): readonly Cause[] {
  return m.unsupported(span, `\`${name}\`, a variable that other code can change`).causes;
}

export function readOuter(m: Machine, binding: Binding, span: Span): Value {
  if (binding.reassigned) return { kind: "opaque", causes: mutableState(m, binding, span), isVariable: true };
  if (!binding.definition) return m.unsupported(span, `\`${binding.name}\`, a variable of an enclosing function`);
  if (!m.constants.has(binding)) {
    m.constants.set(binding, m.unsupported(span, `\`${binding.name}\`, whose definition leads back to itself`));
    m.constants.set(binding, define(m, binding, span));
  }
  return m.constants.get(binding)!;
}

/** Runs the initialiser from nothing, and makes what it leaves behind the initial contents of memory. */
function define(m: Machine, binding: Binding, span: Span): Value {
  const expression = binding.definition!();
  if (expression.kind === "function") return { kind: "closure", fn: expression.function, scope: m.outermost };
  const [start, from] = [new State(m.options.mathUlps), m.terms.nextId()];
  const calls = m.calls.length > 0 ? m.calls : [span];
  const switches = {
    calls,
    recording: false,
    finite: false,
    rangesOnly: false,
    inAnnotation: false,
    pristine: false,
    handlers: 0,
    unrollUntil: undefined,
  };
  const run = (): Value => settleDown(m, binding, evaluate(m, expression, m.outermost), start, span);
  const value = m.with(switches, () => m.aside(run, start));
  m.definitions.push({ from, to: m.terms.nextId() });
  return value ?? m.unsupported(span, `\`${binding.name}\`, whose definition throws`);
}

/**
 * A module's object that is written again and again holds something unknown on entry. What this run writes into it
 * stays until unknown code runs. Gives whether `value` could be made such an object.
 */
function asScratch(m: Machine, value: Value, causes: readonly Cause[]): boolean {
  const family = value.kind === "reference" && value.family.alive ? value.family : undefined;
  if (!family || family.escaped || !m.state.cells.get(family.alive!)) return false;
  if (m.scratch.has(family)) return true;
  const lost = opaque(causes);
  for (const [part, store] of family.stores) {
    if (part === "length" && family.typed) continue;
    for (const cell of store.cells.values()) {
      escape(m, m.state.read(cell) ?? lost, causes);
      cell.initial = undefined;
    }
  }
  family.unknownContents = lost;
  // It may have been passed in as an input too.
  family.rests |= NO_ALIAS;
  m.scratch.add(family);
  return true;
}

function settleDown(m: Machine, binding: Binding, value: Value, start: State, span: Span): Value {
  const { state } = m;
  if (!state.together) return m.unsupported(span, `\`${binding.name}\`, whose definition rounding may lead astray`);
  const portable = (each: Value): Value => {
    if (!isTerm(each)) return each;
    const judgement = withoutPastCounts(state.judge(each));
    const rests = judgement.rests | state.rests;
    return rests === 0 && judgement.causes.length === 0 ? each : m.terms.pinned(each, { ...judgement, rests });
  };
  const holdsObject = (each: Value): boolean => alternativesOf(each).some(({ kind }) => kind === "reference");
  const contents = holdsObject(value) ? (binding.contents?.() ?? "changed") : "fixed";
  const changed = m.unsupported(span, `\`${binding.name}\`, whose contents other code can change`).causes;
  for (const cell of state.cellsWrittenSince(start)) {
    if (cell.dead) continue;
    cell.initial = portable(state.read(cell)!);
    // Code out of sight could write to an exported table, under its own name for it.
    if (cell.store) cell.store.family.rests |= state.rests | (contents === "exported" ? NO_ALIAS : 0);
    const { binding: own } = cell;
    if (own && (own.reassigned || (holdsObject(cell.initial) && own.contents?.() !== "fixed")))
      escapeVariable(m, cell, changed);
  }
  if (contents === "changed" && !asScratch(m, value, changed)) escape(m, value, changed);
  return portable(value);
}
