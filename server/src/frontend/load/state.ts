// What a module's top level leaves, for the analyses. The run is made only when something asks, and then once.
import type { Expression } from "../../ir/expression";
import { isIndex, isPublicName } from "../../ir/keys";
import type { Binding, ClassIR, FunctionIR, Member } from "../../ir/program";
import type { Stored, StoredFunction } from "../../ir/stored";
import { groupBy, memo, once, withLazy } from "../../text/memo";
import type { Span } from "../../text/span";
import { literal, unknownFunction, unsupported } from "../emit/build";
import type { SourceModule } from "../modules/source-module";
import { hasHookInSight } from "../mutation/instance-tests";
import { builtInExpression } from "./language";
import type { LaterWrites } from "./later-writes";
import {
  BuiltIn,
  CHANGED,
  type Loaded,
  LoadedNumber,
  LoadedObject,
  Namespace,
  Slot,
  UNDECIDED,
  Unknown,
} from "./memory";
import { runTopLevel } from "./order";
import { GIVEN_UP, type Run } from "./run";

/** Nothing where the top level is too much to follow. */
export function stateOf(module: SourceModule): ModuleState | undefined {
  const { root } = module;
  const shared = root?.derive(load);
  return shared?.includes(module) ? shared : (root?.derive(load, module) ?? module.derive(load));
}

/** With the top level of a module whose exports it hands to its own code. */
export function stateWith(module: SourceModule, exporter: SourceModule): ModuleState | undefined {
  return module.derive(load, exporter);
}

/** The roots of the runs that are under way. */
const running: SourceModule[] = [];

/** In a cycle of imports, a run can come to code that asks what that very run leaves. */
export function isBeingRun(module: SourceModule): boolean {
  return running.includes(module.root ?? module);
}

function load(module: SourceModule, exporter?: SourceModule): ModuleState | undefined {
  running.push(module);
  try {
    const { run, later } = runTopLevel(module, exporter);
    return new ModuleState(run, later);
  } catch (signal) {
    if (signal === GIVEN_UP || signal === UNDECIDED || signal instanceof RangeError) return undefined;
    throw signal;
  } finally {
    running.pop();
  }
}

class ModuleState {
  private readonly bindings = new Map<Slot, Binding>();
  private readonly stored = new Map<LoadedObject, Stored>();
  private readonly made: Map<FunctionIR | ClassIR, LoadedObject[]>;

  constructor(
    private readonly run: Run,
    private readonly later: LaterWrites,
  ) {
    this.made = groupBy(run.functions, ({ code }) => code!.fn ?? code!.class!);
  }

  includes(module: SourceModule): boolean {
    return this.run.modules.has(module.functionOf(module.file));
  }

  /** `hasFallback` says that its definition can be used instead, which is better than a value that was half followed. */
  variable(binding: Binding, hasFallback: boolean): Binding | undefined {
    return this.known(this.onlySlot(binding), binding, hasFallback);
  }

  staticField(ir: ClassIR, binding: Binding, name: string, hasFallback: boolean): Binding | undefined {
    const slot = this.only(ir.declared ? ir : ir.construct!())?.slots.get(name);
    // A write from another module leaves no trace in `binding`, whose definition would be trusted.
    return slot?.isChanged ? this.bindingOf(slot, name, binding.span) : this.known(slot, binding, hasFallback);
  }

  /** What CommonJS code exports under this name, or as a whole. */
  exported(module: SourceModule, binding: Binding, name?: string): Binding | undefined {
    return this.known(this.run.exportSlot(module, name), binding, false);
  }

  /** All that CommonJS code exports, unless that has another `default`, which some loaders would take. */
  defaultExport(module: SourceModule, binding: Binding): Binding | undefined {
    const [whole, named] = [this.run.exportSlot(module), this.run.exportSlot(module, "default")];
    return named && named.read() !== whole?.read() ? undefined : this.known(whole, binding, false);
  }

  /** The properties and the prototype of a function or class that is made just once. */
  class(code: FunctionIR | ClassIR): ClassIR | undefined {
    const object = this.only(code);
    return object && (this.describe(object, "") as StoredFunction).class;
  }

  private known(slot: Slot | undefined, { name, span }: Binding, hasFallback: boolean): Binding | undefined {
    const isKnown = slot && !slot.accessors && !(slot.read() instanceof Unknown) && !(hasFallback && slot.isDoubtful);
    return isKnown ? this.bindingOf(slot, name, span) : undefined;
  }

  /** Whether it has run exactly once, and never will again. */
  private ranOnce(fn: FunctionIR): boolean {
    const isOver = !this.later.code.has(fn) && this.run.activations.get(fn)?.length === 1;
    return isOver && (!fn.parent || this.ranOnce(fn.parent()));
  }

  private onlySlot(binding: Binding): Slot | undefined {
    const owner = binding.owner?.();
    return owner && this.ranOnce(owner) ? this.run.activations.get(owner)![0].slots.get(binding) : undefined;
  }

  private only(code: FunctionIR | ClassIR): LoadedObject | undefined {
    const [first, second] = this.made.get(code) ?? [];
    const { environment } = first?.code ?? {};
    return environment && !second && this.ranOnce(environment.fn) ? first : undefined;
  }

  private bindingOf(slot: Slot, name: string, span: Span): Binding {
    return memo(this.bindings, slot, () => ({
      name,
      span,
      reassigned: slot.isChanged,
      isExposed: true,
      isLoaded: true,
      definition: once(() =>
        this.expressionOf(slot.accessors ? new Unknown(`the getter \`${name}\``) : slot.value, name, span),
      ),
      contents: () => "exported",
      getter:
        !slot.isChanged && slot.accessors?.get?.code?.environment.isAtTopLevel
          ? () => slot.accessors!.get!.code!.fn!
          : undefined,
    }));
  }

  private expressionOf(value: Loaded, name: string, span: Span): Expression {
    if (value instanceof LoadedNumber || value instanceof Namespace) return value.expression;
    if (value instanceof BuiltIn) return builtInExpression(span, value.path);
    if (value instanceof Unknown) return unsupported(span, value.what);
    if (!(value instanceof LoadedObject)) return literal(span, value);
    const { prototype, length, slots, code } = value;
    const isOdd = prototype !== undefined && !(prototype instanceof LoadedObject && length === undefined);
    if (
      !code &&
      (isOdd ||
        [...slots.values()].some(({ accessors, isReadOnly, isEnumerable }) => accessors || isReadOnly || !isEnumerable))
    )
      return unsupported(span, `\`${name}\`, an object with getters or a prototype of its own`);
    return { kind: "stored", span: value.span, value: this.describe(value, name) };
  }

  private describe(object: LoadedObject, name: string): Stored {
    return memo(this.stored, object, (): Stored => {
      if (object.code) return this.describeFunction(object, name);
      const { span, length, typed, frozen, slots, isOpen, prototype } = object;
      const first = ([key, slot]: [string, Slot]) =>
        [key, this.expressionOf(slot.value, isIndex(key) ? name : `${name}.${key}`, span)] as const;
      const part = ([key, slot]: [string, Slot]) => (slot.isChanged ? ([key, undefined] as const) : first([key, slot]));
      const isChanged = isOpen || [...slots.values()].some((slot) => slot.isChanged);
      const made = {
        kind: "object",
        span,
        name,
        length,
        typed,
        frozen,
        isChanged,
        isOpen,
        firstParts: once(() => new Map([...slots].map(first))),
        parts: once(() => new Map([...slots].map(part))),
      } as const;
      return withLazy(made, { class: () => this.classExpression(prototype, span) });
    });
  }

  /** The class whose instances have this prototype. */
  private classExpression(prototype: LoadedObject["prototype"], span: Span): Expression | undefined {
    if (prototype instanceof BuiltIn) return builtInExpression(span, prototype.path.replace(/\.prototype$/, ""));
    if (!(prototype instanceof LoadedObject)) return prototype && unsupported(span, prototype.what);
    const isOwn = prototype.owner?.slots.get("prototype")?.value === prototype;
    const value = isOwn
      ? this.describe(prototype.owner!, "")
      : { kind: "function" as const, class: this.classOf(undefined, prototype) };
    return { kind: "stored", span, value };
  }

  private describeFunction(object: LoadedObject, name: string): StoredFunction {
    const { fn, environment } = object.code!;
    const prototype = object.slots.get("prototype")?.read();
    const variables = (binding: Binding): Binding | undefined => {
      const slot = environment.find(binding);
      return slot && slot !== environment.outermost.slots.get(binding)
        ? this.bindingOf(slot, binding.name, binding.span)
        : undefined;
    };
    const isClosed = environment.isAtTopLevel;
    const made = {
      kind: "function",
      fn,
      class: this.classOf(object, prototype),
      variables: isClosed ? undefined : variables,
    } as const;
    return withLazy(made, {
      receiver: () =>
        fn?.arrow && fn.usesThis ? this.expressionOf(environment.receiver, name, object.span) : undefined,
    });
  }

  /** A parent that the run did not follow may be one that the program gave such a method. */
  private mayHaveInstanceHook(maker: LoadedObject): boolean {
    const line = maker.chain();
    if (line.some(({ code }) => code?.class?.declared?.().hasInstanceHook)) return true;
    const modules = line.at(-1)!.prototype instanceof Unknown ? [...this.run.modules.values()] : [];
    return modules.some(({ module }) => module.derive(hasHookInSight, true));
  }

  private classOf(maker: LoadedObject | undefined, prototype: Loaded): ClassIR {
    const { fn, class: ir } = maker?.code ?? {};
    const members = prototype instanceof LoadedObject ? prototype : undefined;
    const { span } = (maker ?? members)!;
    const unknown = (name: string): Binding =>
      this.bindingOf(Object.assign(new Slot(CHANGED), { isChanged: true }), name, span);
    const memberOf = (name: string): Member | undefined => {
      const slot = members?.slots.get(name);
      if (!slot) return !members || members.isOpen ? { value: unknown(name), overridden: false } : undefined;
      const { get, set } = slot.accessors ?? {};
      const bound = (accessor?: LoadedObject): Binding | undefined =>
        accessor && this.bindingOf(new Slot(accessor), name, span);
      if (slot.accessors && !slot.isChanged)
        return { accessors: { get: bound(get), set: bound(set) }, overridden: false };
      const member = { value: this.bindingOf(slot, name, span), overridden: false };
      return slot.isReadOnly || slot.isChanged || members!.frozen ? readOnly(member, name, span) : member;
    };
    const original = members?.owner?.code?.class;
    const namesIn = (holder?: LoadedObject): string[] => [...(holder?.slots.keys() ?? [])].filter(isPublicName);
    const made: Omit<ClassIR, "parent"> = {
      name: ir?.name ?? fn?.name ?? "",
      span,
      construct: fn ? () => fn : ir?.construct,
      initialiseFields: ir?.initialiseFields,
      identity:
        (original && this.made.get(members.owner!.code!.fn ?? original)?.length === 1 ? original : members) ?? {},
      redefinesInstanceOf: once(() => !!maker && this.mayHaveInstanceHook(maker)),
      member: memoised(memberOf),
      staticMember: (name) => {
        const slot = name === "prototype" ? undefined : maker?.find(name);
        return slot && this.bindingOf(slot, name, span);
      },
      publicNames: () => ({ members: namesIn(members), statics: namesIn(maker) }),
    };
    return withLazy(made, { parent: () => this.classExpression(members?.prototype, span) });
  }
}

/** A write to an instance does not hide such a member: it is ignored, or throws. */
export function readOnly(member: Member, name: string, span: Span): Member {
  const setter = once(() =>
    unknownFunction(span, name, `a write to \`${name}\`, which may be read-only on the prototype`),
  );
  return { ...member, setter, isDefault: false };
}

function memoised<Result>(make: (name: string) => Result): (name: string) => Result {
  const known = new Map<string, Result>();
  return (name) => memo(known, name, () => make(name));
}
