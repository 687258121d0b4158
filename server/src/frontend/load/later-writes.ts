// What code that is not run may write, of the memory that the top level has made: a flow-insensitive points-to analysis
// that tracks only those objects. All other objects are one, with a set for each field name, but for the
// containers of tracked ones. It may miss a write, so every value that is read from this memory lists `module-state`.
import { rootOf } from "../../ir/annotation-parts";
import type { Argument, Expression } from "../../ir/expression";
import { isIndex } from "../../ir/keys";
import type { Binding, FunctionIR } from "../../ir/program";
import type { Statement } from "../../ir/statement";
import { childrenOf, type Node } from "../../ir/walk";
import { closure, memo } from "../../text/memo";
import { BUILT_IN_FILE } from "../../text/span";
import { WRITING_METHODS } from "../mutation/escapes";
import { bindingsIn, bodiesOf, inOrder, methodsOf, namedBy, nameIn, namespaceIn } from "./code-parts";
import { isPrimitive, makeArray } from "./language";
import { type Environment, LoadedObject, type Slot } from "./memory";
import { loaded, NONE, objectsIn, Spread, spreading, type Target, type Targets } from "./targets";
import { Worklist } from "./worklist";
import { ANY_NAME, flowOf, LOCKERS, READING_METHODS, WRITERS } from "./write-names";

type Call = Expression & { kind: "call" | "new" };

/** A body to go through. Its `this` is that of `self`. */
interface Code {
  readonly nodes: readonly Node[];
  readonly self: object;
  /** Absent for skipped statements, whose variables exist already. */
  readonly fn?: FunctionIR;
}

/** The memory that is searched. */
interface Memory {
  existingSlot(binding: Binding): Slot | undefined;
  readonly stores: ReadonlySet<Expression>;
}

export class LaterWrites {
  /** The objects that the code can reach, and the functions that it can run. */
  readonly reached = new Set<LoadedObject>();
  readonly code = new Map<object, Code>();
  /** By variable, by field name, by function for its result, and by `receiverOf` for its `this`. */
  private readonly flows = new Map<object | string, Set<Target>>();
  private readonly slots = new Map<Binding, Set<Slot>>();
  private readonly receivers = new Map<object, object>();
  private readonly values = new Map<Node, Targets>();
  private readonly seeded = new Set<Target>();
  /** For an object: what stands for all the arrays and copies that later code makes, and that hold it at any depth. */
  private readonly containers = new Map<LoadedObject, LoadedObject>();
  private readonly held = new Map<LoadedObject, LoadedObject[]>();
  private readonly ownParts = new Map<LoadedObject, LoadedObject[]>();
  private readonly pending = new Worklist<Code, object | string>();

  constructor(
    private readonly memory: Memory,
    private readonly spend: (steps: number) => void,
  ) {}

  /** Any function that these lead to may be called. With `throughCaptures`, that includes those that such a one can name. */
  addReachable(objects: Iterable<LoadedObject>, throughCaptures: boolean): void {
    const pending = [...objects];
    for (const object of pending) {
      if (this.reached.has(object)) continue;
      this.reached.add(object);
      this.spend(object.slots.size + 1);
      this.addCallee(object);
      for (const [name, slot] of object.chain().flatMap(({ slots }) => [...slots])) {
        for (const part of objectsIn(slot)) {
          pending.push(part);
          if (!part.code) continue;
          // A prototype's methods run on its instances, which may be made later.
          if (object.owner) this.flow(name, [part]);
          else if (part.code.fn && !part.code.fn.arrow) this.flow(this.receiverOf(part.code.fn), [object]);
        }
      }
      if (object.prototype instanceof LoadedObject) pending.push(object.prototype);
      const captures = throughCaptures ? bodiesOf(object).flatMap((fn) => fn.captures) : [];
      for (const binding of captures) for (const slot of this.slotsOf(binding)) pending.push(...objectsIn(slot));
      if (object.code?.fn?.arrow && object.code.environment.receiver instanceof LoadedObject)
        pending.push(object.code.environment.receiver);
    }
  }

  addSkipped(statements: readonly Statement[], environment: Environment): void {
    const nodes = inOrder(statements, () => statements);
    this.addCode({ nodes, self: statements });
    if (environment.receiver instanceof LoadedObject) this.flow(this.receiverOf(statements), [environment.receiver]);
    this.seed(nodes.flatMap(bindingsIn), environment);
  }

  finish(): void {
    this.pending.finish((code) => {
      this.spend(code.nodes.length);
      for (const node of code.nodes) {
        const targets = this.visit(node, code);
        this.spend(targets.size);
        if (targets.size > 0) this.values.set(node, targets);
      }
    });
  }

  /** The objects that the code puts in a variable or field, passes or returns. */
  handedOn(): LoadedObject[] {
    const objects = [...this.flows.values()].flatMap(loaded);
    return objects.flatMap((object) => this.held.get(object) ?? [object]);
  }

  private addCode(code: Code): void {
    this.code.set(code.self, code);
    this.pending.add(code);
  }

  private seed(bindings: readonly Binding[], environment: Environment): void {
    for (const binding of bindings) {
      const slot = environment.find(binding);
      if (!slot || this.slots.get(binding)?.has(slot)) continue;
      memo(this.slots, binding, () => new Set()).add(slot);
      this.pending.noteGrowth(binding);
    }
  }

  private slotsOf(binding: Binding): Slot[] {
    this.pending.noteRead(binding);
    const slot = this.memory.existingSlot(binding);
    return slot ? [slot] : [...(this.slots.get(binding) ?? [])];
  }

  /** Gives the bodies that a call of it runs. */
  private addCallee(target: Target, self?: object): FunctionIR[] {
    const bodies = bodiesOf(target);
    for (const fn of bodies) {
      const environment = target instanceof LoadedObject ? target.code!.environment : undefined;
      if (environment && !this.seeded.has(target)) this.seed(fn.captures, environment);
      if (fn.arrow && environment?.receiver instanceof LoadedObject)
        this.flow(this.receiverOf(fn), [environment.receiver]);
      if (fn.arrow && self) this.flow(this.receiverOf(fn), this.read(this.receiverOf(self)));
      if (this.code.has(fn) || fn.span.file === BUILT_IN_FILE) continue;
      this.addCode({ nodes: inOrder(fn, () => [...fn.prologue, ...(fn.body ? [fn.body] : [])]), self: fn, fn });
    }
    this.seeded.add(target);
    return bodies;
  }

  private receiverOf(self: object): object {
    return memo(this.receivers, self, () => ({}));
  }

  private read(key: object | string): Targets {
    this.pending.noteRead(key);
    return this.flows.get(key) ?? NONE;
  }

  private flow(key: object | string, targets: Iterable<Target>): void {
    let known = this.flows.get(key);
    for (const target of targets) {
      if (key === ANY_NAME && !(target instanceof LoadedObject && !target.code)) continue;
      this.spend(1);
      if (known?.has(target)) continue;
      (known ??= memo(this.flows, key, () => new Set())).add(target);
      this.pending.noteGrowth(key);
    }
  }

  private of(node: Node | undefined): Targets {
    return (node && this.values.get(node)) ?? NONE;
  }

  private visit(node: Node, code: Code): Targets {
    switch (node.kind) {
      case "variable":
        return this.variable(node.binding);
      case "this":
        return this.read(this.receiverOf(code.self));
      case "function":
        return new Set(this.addCallee(node.function, code.self));
      case "class":
        for (const [name, fn] of methodsOf(node.class)) this.flow(name, this.addCallee(fn));
        return new Set(node.class.construct ? this.addCallee(node.class.construct()) : []);
      case "assign":
        this.assign(node.binding, code);
        this.flow(node.binding, this.of(node.value));
        return this.of(node.value);
      case "member": {
        const binding = namedBy(node);
        return binding ? this.variable(binding) : this.member(this.of(node.object), nameIn(node.key));
      }
      case "store": {
        const isBuilder = code.fn !== undefined && this.memory.stores.has(node);
        const name = nameIn(node.key);
        this.write(node.object, name, !isBuilder);
        this.flow(flowOf(name), this.of(node.value));
        return this.of(node.value);
      }
      case "array": {
        const elements = this.given(node.elements).flatMap((targets) => [...targets]);
        this.flow(ANY_NAME, elements);
        return this.containing(elements);
      }
      case "object": {
        const held = node.properties.flatMap(({ kind, value }) =>
          kind === "field" ? [...this.of(value)] : this.parts(this.of(value)),
        );
        for (const each of node.properties)
          if (each.kind === "field") this.flow(nameIn(each.key) ?? ANY_NAME, this.of(each.value));
        return this.containing(held);
      }
      case "call":
      case "new":
        return this.call(node);
      case "suspend":
        if (node.what === "yield") this.flow(code.self, this.containing(this.of(node.operand)));
        return this.of(node.operand);
      case "return":
        this.flow(code.self, this.of(node.value));
        return NONE;
      case "unsupported": {
        for (const binding of node.isStandIn ? [] : node.assigns) this.assign(binding, code);
        const [holder, key] = node.operands;
        if (node.what === "`delete`" && holder) this.write(holder, key && nameIn(key), true, true);
        return NONE;
      }
      case "conditional":
      case "logical":
      case "default":
      case "sequence":
        return new Set(childrenOf(node).flatMap((child) => [...this.of(child)]));
      default:
        return NONE;
    }
  }

  private variable(binding: Binding): Targets {
    const slots = this.slotsOf(binding);
    if (slots.length > 0) return new Set([...slots.flatMap(objectsIn), ...this.read(binding)]);
    // A function of a module that was not run can still be handed an object of one that was.
    const isImported = !this.flows.has(binding) && binding.definition && !binding.owner?.().parent;
    const definition = isImported ? binding.definition!() : undefined;
    return definition?.kind === "function" ? new Set([definition.function]) : this.read(binding);
  }

  /** A function's own variables are made afresh at each call. */
  private assign(binding: Binding, { fn }: Code): void {
    if (!fn || binding.owner?.() !== fn) for (const slot of this.slotsOf(binding)) slot.isChanged = true;
  }

  /** Functions are left out. Each is searched anyway, and following them under every name would cost too much. */
  private parts(holders: Iterable<Target>): LoadedObject[] {
    const own = ({ slots }: LoadedObject): LoadedObject[] =>
      [...slots.values()].flatMap((slot) => (slot.isEnumerable ? objectsIn(slot) : [])).filter(({ code }) => !code);
    const found: LoadedObject[] = [];
    for (const holder of loaded(holders))
      for (const part of this.held.get(holder) ?? memo(this.ownParts, holder, () => own(holder))) found.push(part);
    return found;
  }

  private containing(targets: Iterable<Target>): Targets {
    const containerOf = (part: LoadedObject): LoadedObject =>
      memo(this.containers, part, () => {
        const container = makeArray(part.span, []);
        this.containers.set(container, container);
        this.held.set(container, [part, container]);
        return container;
      });
    return new Set(loaded(targets).flatMap((part) => (part.code ? [] : [containerOf(part)])));
  }

  private member(holders: Targets, name: string | undefined): Targets {
    const flowed = this.read(flowOf(name));
    if (holders.size === 0) return flowed;
    // Any view of a buffer can write to it.
    if (name === "buffer") for (const array of loaded(holders)) if (array.typed) this.change(array, true);
    const slots = name === undefined ? [] : loaded(holders).flatMap((holder) => holder.find(name) ?? []);
    for (const getter of slots.flatMap(({ accessors }) => (accessors ? Object.values(accessors) : [])))
      if (getter) this.invoke(getter, holders, []);
    const anyPart = loaded(holders).filter((holder) => name === undefined || this.held.has(holder));
    const found = [...this.parts(anyPart), ...slots.flatMap(objectsIn)];
    this.spend(found.length);
    return new Set([...found, ...flowed]);
  }

  /**
   * A write under a name that cannot be told changes the elements, numbers and flags. It changes the functions and objects
   * in a namespace only if it names that namespace outright, and `mayReplace` says that it is not what built it.
   */
  private write(holder: Expression, name: string | undefined, mayReplace: boolean, mayRemove = false): void {
    const root = rootOf(holder);
    const isOutright =
      mayReplace && root.kind === "variable" && (this.slotsOf(root.binding).length > 0 || !!namespaceIn(root.binding));
    for (const object of loaded(this.of(holder))) {
      const setter = name === undefined ? undefined : object.find(name)?.accessors?.set;
      if (setter && !mayRemove) this.invoke(setter, new Set([object]), []);
      else if (name === undefined || name === "__proto__" || object.length !== undefined)
        this.change(object, isOutright);
      else object.change(name, mayRemove);
    }
  }

  private change(object: LoadedObject, isWhole: boolean): void {
    if (object.frozen || (object.isOpen && !isWhole)) return;
    object.isOpen = true;
    this.spend(object.slots.size);
    for (const [name, slot] of object.slots)
      if (isWhole || isIndex(name) || isPrimitive(slot.value)) slot.isChanged = true;
  }

  invoke(callee: Target, receivers: Targets, args: readonly Targets[]): Target[] {
    this.spend(4);
    return this.addCallee(callee).flatMap((fn) => {
      if (!fn.arrow) this.flow(this.receiverOf(fn), receivers);
      const last = args.at(-1);
      const places = last instanceof Spread ? Math.max(args.length, fn.parameters.length) : args.length;
      for (let at = 0; at < places; at++) {
        const parameter = fn.parameters[at];
        this.flow(
          parameter && !parameter.rest ? parameter.binding : ANY_NAME,
          parameter || fn.parameters.at(-1)?.rest ? (args[at] ?? last) : NONE,
        );
      }
      return [...this.read(fn)];
    });
  }

  private given(args: readonly Argument[]): Targets[] {
    const all = args.map(({ value, spread }) => (spread ? new Set(this.parts(this.of(value))) : this.of(value)));
    const first = args.findIndex(({ spread }) => spread);
    if (first < 0) return all;
    return [...all.slice(0, first), ...spreading(all.slice(first).flatMap((targets) => [...targets]))];
  }

  private invokeAll(callees: Targets, receivers: Targets, args: readonly Targets[]): Target[] {
    const results = new Set<Target>();
    for (const callee of [...callees])
      if (!(callee instanceof LoadedObject) || callee.code)
        for (const result of this.invoke(callee, receivers, args)) results.add(result);
    return [...results];
  }

  private call(node: Call): Targets {
    const { callee } = node;
    const args = this.given(node.arguments);
    const [holder, name] = callee.kind === "member" ? [callee.object, nameIn(callee.key)] : [];
    if (callee.kind === "global" && /^listOf$|(Map|Set)$/.test(callee.name)) return args[0] ?? NONE;
    if (holder?.kind === "global") return this.callStatic(node, `${holder.name}.${name}`, args);
    if (name === "call" || name === "apply" || name === "bind") {
      const [self = NONE, ...rest] = args;
      const passed = name === "apply" ? spreading(this.parts(rest[0] ?? NONE)) : rest;
      const borrowed = holder?.kind === "member" ? this.callOnCollections(nameIn(holder.key), self, passed) : [];
      return new Set([...this.invokeAll(this.of(holder), self, passed), ...borrowed]);
    }
    const receivers = node.kind === "new" ? NONE : this.of(node.receiver ?? holder);
    const results = this.invokeAll(this.of(callee), receivers, args);
    if (node.kind === "call" && node.onYield) this.flow(node.onYield.binding, this.parts(results));
    return new Set([...results, ...this.callOnCollections(name, receivers, args)]);
  }

  private callStatic(node: Call, path: string, args: readonly Targets[]): Targets {
    const [target, key] = node.arguments;
    if (target && WRITERS.test(path)) this.write(target.value, undefined, true);
    if (key && path.endsWith(".defineProperty")) this.write(target.value, nameIn(key.value), true, true);
    for (const object of LOCKERS.test(path) ? loaded(args[0] ?? NONE) : [])
      object.mayRefuse = path.endsWith("freeze") ? "any write" : (object.mayRefuse ?? "new names");
    // A replacer is handed the value and all its parts.
    const handed = path === "JSON.stringify" && args[1]?.size && closure(args[0], (each) => this.parts([each]));
    if (handed) this.invokeAll(args[1], handed, [NONE, handed]);
    if (!/^(Object|Array|Reflect|Promise)\./.test(path) || /\.(keys|is\w*|has\w*)$/.test(path)) return NONE;
    const [first = NONE] = args;
    const parts = args.flatMap((targets) => this.parts(targets));
    if (path === "Array.from") this.invokeAll(args[1] ?? NONE, NONE, [new Set(parts)]);
    if (path === "Reflect.get") return new Set(parts);
    const held = /^Promise|\.of$/.test(path) ? [...args.flatMap((targets) => [...targets]), ...parts] : parts;
    return new Set([...first, ...this.containing(held)]);
  }

  /** What the call does and gives, if it is of a method of an array or a collection. Any function may call what it is given. */
  private callOnCollections(name = "", receivers: Targets, args: readonly Targets[]): Target[] {
    const collections = loaded(receivers).filter((each) => each.length !== undefined || each.isOfPrelude);
    const arrays = collections.flatMap((each) => (each.length === undefined ? this.parts([each]) : [each]));
    const [isWriting, isReading] = [WRITING_METHODS.test(name), READING_METHODS.test(name)];
    if (isWriting) {
      for (const array of arrays) this.change(array, true);
      for (const targets of args) this.flow(ANY_NAME, targets);
    }
    // A `Date` keeps its time in a field, which `setTime` and the like write.
    if (name.startsWith("set")) for (const each of collections) this.change(each, false);
    const taken = isReading ? this.read(ANY_NAME) : NONE;
    // What joins the elements: the arguments of `concat`, and the first total of `reduce`.
    const added =
      name === "concat"
        ? args.flatMap((targets) => [...targets])
        : name.startsWith("reduce")
          ? (args[1] ?? NONE)
          : NONE;
    const elements = new Set([...this.parts(arrays), ...taken, ...added]);
    const wholes = new Set(collections);
    // A callback gets `(element, index, whole)`, or for `reduce` `(total, element, index, whole)`.
    const given = elements.size + wholes.size > 0 ? [elements, elements, wholes, wholes] : [];
    const made = args.flatMap((callbacks) => this.invokeAll(callbacks, args[1] ?? NONE, given));
    if (isReading) for (const target of made) elements.add(target);
    const same = isWriting || name === "subarray" ? collections : [];
    return [...elements, ...same, ...this.containing(elements)];
  }
}
