// Making and calling functions and classes, in a run of the top level.
import { ts } from "ts-morph";
import type { ClassIR, FunctionIR, Member } from "../../ir/program";
import { memo } from "../../text/memo";
import type { Span } from "../../text/span";
import { LOAD } from "../base/tuning";
import { SourceModule } from "../modules/source-module";
import { evaluate } from "./evaluate";
import { isPrimitive, makeArray, readMember } from "./language";
import { BuiltIn, Environment, type Loaded, LoadedObject, Slot, UNDECIDED, Unknown } from "./memory";
import { prototypeFrom } from "./objects";
import type { Run } from "./run";

function makeCode(run: Run, span: Span, code: NonNullable<LoadedObject["code"]>, hasPrototype: boolean): LoadedObject {
  const made = Object.assign(new LoadedObject(span), { code });
  run.functions.push(made);
  if (!hasPrototype) return made;
  const prototype = Object.assign(new LoadedObject(span), { owner: made });
  prototype.define("constructor", made, false);
  made.define("prototype", prototype, false);
  return made;
}

/** With no environment, it is a function of some module's top level. */
export function makeFunction(run: Run, fn: FunctionIR, environment: Environment | undefined): LoadedObject {
  return makeCode(
    run,
    fn.span,
    { fn, environment: environment ?? new Environment(undefined, fn, undefined) },
    !!fn.hasPrototype,
  );
}

export function makeClass(run: Run, ir: ClassIR, outer: Environment): LoadedObject {
  if (!ir.declared) {
    const fn = ir.construct!();
    return makeCode(run, ir.span, { fn, class: ir, environment: outer }, !!fn.hasPrototype);
  }
  const { binding, members, statics, staticMethods, staticAccessors, isComplete } = ir.declared();
  if (!isComplete) throw UNDECIDED;
  const environment = new Environment(outer, outer.fn, outer.receiver);
  const made = (environment.class = makeCode(run, ir.span, { class: ir, environment }, true));
  const prototype = made.slot("prototype").value as LoadedObject;
  made.slot("prototype").isReadOnly = true;
  if (ir.parent) {
    const parent = evaluate(run, ir.parent, outer);
    made.prototype = prototypeFrom(parent);
    prototype.prototype = prototypeFrom(readMember(run, parent, "prototype", ir.span));
  }
  const make = (fn?: () => FunctionIR): LoadedObject | undefined => fn && makeFunction(run, fn(), environment);
  const install = (holder: LoadedObject, all: ReadonlyMap<string, Member>): void => {
    for (const [name, { method, getter, setter }] of all) {
      holder.define(name, make(method), false);
      if (!method) holder.slot(name).accessors = { get: make(getter), set: make(setter) };
    }
  };
  install(prototype, members);
  install(made, staticAccessors);
  // Its name is not assigned until it is made, but its static members see it.
  if (binding) (outer.find(binding) ?? memo(environment.slots, binding, () => new Slot(made))).value = made;
  const methodsFirst = [...statics].sort(([a], [b]) => Number(staticMethods.has(b)) - Number(staticMethods.has(a)));
  for (const [name, value] of methodsFirst)
    made.define(name, evaluate(run, value, new Environment(environment, outer.fn, made)), !staticMethods.has(name));
  return made;
}

export function callFunction(run: Run, { code }: LoadedObject, receiver: Loaded, args: Loaded[], span: Span): Loaded {
  const fn = code?.fn ?? code?.class?.construct?.();
  if (!code || !fn || fn.deferred || run.depth >= LOAD.calls) throw UNDECIDED;
  // Only the analyses can make use of a contract.
  if (!fn.body) return run.handOver([receiver, ...args], `a call of \`${fn.name}\``);
  run.spend(fn.parameters.length + fn.locals.length);
  code.wasCalled = true;
  const self = fn.arrow ? code.environment.receiver : asReceiver(receiver, code.environment);
  const environment = new Environment(code.environment, fn, self, fn.locals);
  fn.parameters.forEach(({ binding, rest }, at) =>
    environment.slots.set(binding, new Slot(rest ? makeArray(span, args.slice(at)) : args[at])),
  );
  if (fn.argumentsObject) environment.find(fn.argumentsObject)!.value = makeArray(span, args);
  return run.activate(environment, [...fn.prologue, fn.body]);
}

/** Outside strict mode, `this` in a plain call is the global object, and a primitive is wrapped in an object. */
function asReceiver(given: Loaded, environment: Environment): Loaded {
  if (given === undefined || given === null) return new Unknown("`this` outside a method");
  const module = isPrimitive(given) && SourceModule.withTopLevel(environment.outermost.fn);
  return module && !ts.isExternalModule(module.file) ? new Unknown("a primitive as `this`") : given;
}

export function construct(run: Run, maker: Loaded, args: Loaded[], span: Span): Loaded {
  const callee = (maker instanceof BuiltIn && run.builtIn(maker.path)) || maker;
  if (callee instanceof BuiltIn) return run.call(new BuiltIn(`new ${callee.path}`), undefined, args, span);
  if (!(callee instanceof LoadedObject)) return run.call(callee, undefined, args, span);
  const instance = new LoadedObject(span, prototypeFrom(callee.slots.get("prototype")?.read()));
  const returned = initialise(run, callee, instance, args, span);
  return isPrimitive(returned) ? instance : returned;
}

function initialise(run: Run, maker: LoadedObject, instance: Loaded, args: Loaded[], span: Span): Loaded {
  const ir = maker.code?.fn ? undefined : maker.code?.class;
  if (ir && !(ir.construct && ir.parent)) initialiseInherited(run, maker, instance, args, span);
  return ir && !ir.construct ? undefined : callFunction(run, maker, instance, args, span);
}

/** What `super(...)` does. */
export function initialiseInherited(
  run: Run,
  maker: LoadedObject,
  instance: Loaded,
  args: Loaded[],
  span: Span,
): Loaded {
  const { prototype: parent, code } = maker;
  if (parent && !(parent instanceof LoadedObject && isPrimitive(initialise(run, parent, instance, args, span))))
    throw UNDECIDED;
  const fields = code!.class!.initialiseFields?.();
  if (fields) callFunction(run, makeFunction(run, fields, code!.environment), instance, [], span);
  return instance;
}
