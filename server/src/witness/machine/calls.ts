import type { Binding, ClassIR, FunctionIR } from "../../ir/program";
import type { Span } from "../../text/span";
import { modelOf } from "../numbers/doubles";
import { enterContract } from "./annotations";
import { callBuiltIn } from "./built-ins";
import { parentOf } from "./classes";
import { execute } from "./execute";
import type { Machine } from "./machine";
import { ABANDONED } from "./meter";
import { Scope } from "./scope";
import {
  BuiltIn,
  ClassValue,
  Closure,
  isClass,
  isClosure,
  isObject,
  ObjectValue,
  Reference,
  type Value,
} from "./values";

const variablesOf = new WeakMap<FunctionIR, Binding[]>();

export function call<N>(
  machine: Machine<N>,
  callee: Value<N>,
  receiver: Value<N>,
  args: Value<N>[],
  span: Span,
): Value<N> {
  if (callee instanceof BuiltIn) return callBuiltIn(machine, callee, receiver, args, span);
  if (!isClosure(callee) || callee.fn.deferred || !sharesModel(callee.fn, machine.root)) throw ABANDONED;
  const { site } = machine;
  machine.site = machine.visible(span);
  machine.trail.push(span.start, span.end);
  const result = invoke(machine, callee, receiver, args);
  machine.trail.pop();
  machine.trail.pop();
  machine.site = site;
  return result;
}

/** A run has one arithmetic, so it cannot follow a callee that names another. */
function sharesModel(callee: FunctionIR, root: FunctionIR): boolean {
  const { model } = callee.contract;
  return !model || (model.format === modelOf(root).format && model.rounding === modelOf(root).rounding);
}

export function invoke<N>(machine: Machine<N>, closure: Closure<N>, receiver: Value<N>, args: Value<N>[]): Value<N> {
  const { fn } = closure;
  if (!fn.body) throw ABANDONED;
  const isRoot = fn === machine.root;
  if (isRoot) machine.activations++;
  const scope = bindArguments(machine, closure, receiver, args);
  const leaveContract = enterContract(machine, fn, scope);
  execute(machine, fn.body, scope);
  leaveContract?.();
  if (isRoot) machine.activations--;
  return scope.frame.result;
}

/** Makes the scope of a call and runs the function's prologue in it. */
export function bindArguments<N>(
  machine: Machine<N>,
  { fn, scope: outer }: Closure<N>,
  receiver: Value<N>,
  args: Value<N>[],
): Scope<N> {
  let variables = variablesOf.get(fn);
  if (!variables) variablesOf.set(fn, (variables = [...fn.parameters.map(({ binding }) => binding), ...fn.locals]));
  machine.meter.charge(fn.parameters.length + 2);
  const values = fn.parameters.map(({ rest }, index) => (rest ? machine.array(args.slice(index)) : args[index]));
  const frame = { fn, receiver: fn.arrow && outer ? outer.frame.receiver : receiver, result: undefined };
  const scope = new Scope<N>(variables, values, outer, frame);
  for (const statement of fn.prologue) execute(machine, statement, scope);
  return scope;
}

export function construct<N>(machine: Machine<N>, callee: Value<N>, args: Value<N>[], span: Span): Value<N> {
  if (callee instanceof BuiltIn) return callBuiltIn(machine, new BuiltIn(`new ${callee.name}`), undefined, args, span);
  // What the prototype of a constructor function holds is not in the IR, so its instance stays open.
  const instance = isClass(callee) ? new ObjectValue(false, callee) : new ObjectValue<N>(true);
  if (isClass(callee)) initialise(machine, callee, instance, args, span);
  else runConstructor(machine, callee, instance, args, span);
  return instance;
}

/** `super(...)`. */
export function constructParent<N>(
  machine: Machine<N>,
  child: ClassIR,
  args: Value<N>[],
  scope: Scope<N>,
  span: Span,
): Value<N> {
  const instance = scope.frame.receiver;
  if (!isObject(instance)) throw ABANDONED;
  initialiseInherited(machine, new ClassValue(child, scope), instance, args, span);
  return instance;
}

function initialise<N>(
  machine: Machine<N>,
  of: ClassValue<N>,
  instance: ObjectValue<N>,
  args: Value<N>[],
  span: Span,
): void {
  const depth = machine.enter();
  const { construct: own, parent } = of.ir;
  // A derived class's own constructor does this when it calls `super`.
  if (!own || !parent) initialiseInherited(machine, of, instance, args, span);
  if (own) runConstructor(machine, new Closure(own(), of.scope), instance, args, span);
  machine.unwind(depth);
}

function initialiseInherited<N>(
  machine: Machine<N>,
  of: ClassValue<N>,
  instance: ObjectValue<N>,
  args: Value<N>[],
  span: Span,
): void {
  const parent = parentOf(machine, of);
  if (parent) initialise(machine, parent, instance, args, span);
  if (of.ir.initialiseFields) call(machine, new Closure(of.ir.initialiseFields(), of.scope), instance, [], span);
}

function runConstructor<N>(
  machine: Machine<N>,
  constructor: Value<N>,
  instance: ObjectValue<N>,
  args: Value<N>[],
  span: Span,
): void {
  const returned = call(machine, constructor, instance, args, span);
  if (returned instanceof Reference && returned !== instance) throw ABANDONED;
}
