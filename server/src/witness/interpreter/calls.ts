import type { Binding, ClassIR, FunctionIR } from "../../ir/program";
import type { Span } from "../../text/span";
import { ABANDONED } from "../base/meter";
import { enterContract } from "../contracts/annotations";
import { elementsOf } from "../language/arrays";
import { callBuiltIn } from "../language/built-ins";
import { ancestry, asClass, parentOf } from "../language/objects";
import { modelOf } from "../numbers/doubles";
import type { Context, Invocation, Trail } from "../runtime/context";
import {
  type ArrayValue,
  BuiltIn,
  ClassValue,
  Closure,
  isArray,
  objectPartOf,
  ObjectValue,
  Reference,
  Scope,
  type Value,
} from "../runtime/values";
import { execute } from "./execute";

/** These methods of arrays call the constructor of a subclass. */
const MAKES_ITS_OWN_CLASS = /^Array\.prototype\.(concat|filter|flat|flatMap|map|slice|splice)$/;

const variablesOf = new WeakMap<FunctionIR, Binding[]>();

export function call<N>(context: Context<N>, callee: Value<N>, invocation: Invocation<N>): Value<N> {
  if (callee instanceof BuiltIn) return callBuiltIn(context, callee, invocation);
  if (!(callee instanceof Closure)) throw ABANDONED;
  const { receiver } = invocation;
  if (isArray(receiver) && receiver.subclass && MAKES_ITS_OWN_CLASS.test(callee.fn.name)) throw ABANDONED;
  const { deferred } = callee.fn;
  if (deferred && !(deferred === "async" ? invocation.isAwaited : invocation.onYield)) throw ABANDONED;
  if (!sharesModel(callee.fn, context.run.subject.fn)) throw ABANDONED;
  const marks = [invocation.span.start, invocation.span.end];
  return invoke(context, callee, invocation, { marks, outer: context.trail });
}

/** A run has one number system, so it cannot follow a callee whose `@model` names another. */
function sharesModel(callee: FunctionIR, root: FunctionIR): boolean {
  const { model } = callee.contract;
  return !model || (model.format === modelOf(root).format && model.rounding === modelOf(root).rounding);
}

export function invoke<N>(caller: Context<N>, closure: Closure<N>, invocation: Invocation<N>, trail?: Trail): Value<N> {
  const { fn, scope: outer } = closure;
  const { receiver, args, span, onYield } = invocation;
  if (!fn.body) throw ABANDONED;
  let variables = variablesOf.get(fn);
  if (!variables) variablesOf.set(fn, (variables = [...fn.parameters.map(({ binding }) => binding), ...fn.locals]));
  caller.meter.charge(fn.parameters.length + 2);
  caller.run.observer.call?.(fn);
  const values = fn.parameters.map(({ rest }, index) => (rest ? caller.array(args.slice(index)) : args[index]));
  const scope = new Scope<N>(variables, values, outer, fn.arrow && outer ? outer.receiver : receiver);
  const activations = caller.frame.activations + (fn === caller.run.subject.fn ? 1 : 0);
  const context = caller.with(
    scope,
    { fn, site: caller.visible(span), activations, result: undefined, onYield, loading: caller.frame.loading },
    trail,
  );
  if (fn.argumentsObject) values[scope.positionOf(fn.argumentsObject)] = caller.array([...args]);
  for (const statement of fn.prologue) execute(context, statement);
  const leaveContract = enterContract(context, fn);
  execute(context, fn.body);
  leaveContract?.();
  return onYield ? undefined : context.frame.result;
}

export function construct<N>(context: Context<N>, given: Value<N>, args: Value<N>[], span: Span): Value<N> {
  const callee = asClass(context, given);
  if (callee instanceof BuiltIn) return callBuiltIn(context, new BuiltIn(`new ${callee.name}`), { args, span });
  // What the prototype of a constructor function holds is not in the IR, so its instance stays open.
  const object = callee instanceof ClassValue ? new ObjectValue<N>(false, callee) : new ObjectValue<N>(true);
  const extendsArray = ancestry(context, object.instanceOf).at(-1)?.ir.parent !== undefined;
  const receiver = extendsArray ? Object.assign(context.array([]), { subclass: object }) : object;
  if (object.instanceOf) initialise(context, object.instanceOf, { receiver, args, span });
  else runConstructor(context, callee, { receiver, args, span });
  return receiver;
}

/** `super(...)`. */
export function constructParent<N>(context: Context<N>, child: ClassIR, args: Value<N>[], span: Span): Value<N> {
  const { receiver } = context.scope;
  if (!objectPartOf(receiver)) throw ABANDONED;
  initialiseInherited(context, new ClassValue(child, context.scope), { receiver, args, span });
  return receiver;
}

function initialise<N>(context: Context<N>, of: ClassValue<N>, invocation: Invocation<N>): void {
  const depth = context.meter.enter();
  const { construct: own, parent } = of.ir;
  // A derived class's own constructor does this when it calls `super`.
  if (!own || !parent) initialiseInherited(context, of, invocation);
  if (own) runConstructor(context, new Closure(own(), of.scope), invocation);
  context.meter.unwind(depth);
}

function initialiseInherited<N>(context: Context<N>, of: ClassValue<N>, invocation: Invocation<N>): void {
  const parent = parentOf(context, of);
  if (parent) initialise(context, parent, invocation);
  else if (of.ir.parent) {
    const { elements } = callBuiltIn(context, new BuiltIn("new Array"), invocation) as ArrayValue<N>;
    Object.assign(elementsOf(invocation.receiver), elements, { length: elements.length });
  }
  const fields = of.ir.initialiseFields?.();
  if (fields) call(context, new Closure(fields, of.scope), { ...invocation, args: [] });
}

function runConstructor<N>(context: Context<N>, constructor: Value<N>, invocation: Invocation<N>): void {
  const returned = call(context, constructor, invocation);
  if (returned instanceof Reference && returned !== invocation.receiver) throw ABANDONED;
}
