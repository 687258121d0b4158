// Whether the methods that JavaScript may call to convert an object write nothing. What cannot be told counts as a write.
import type { Expression } from "../../ir/expression";
import { hostProperty } from "../../ir/host-values";
import { CONVERTERS, isPublicName } from "../../ir/keys";
import type { Binding, ClassIR, FunctionIR, Member } from "../../ir/program";
import { fieldsOf, type Shape, shapesWithin } from "../../ir/shape";
import { NUMBER_METHODS, STRING_METHODS } from "../../ir/text-methods";
import type { Node } from "../../ir/walk";
import { BUILT_IN_FILE } from "../../text/span";
import type { SummaryObject } from "../domain/objects";
import { alternativesOf, UNDEFINED, type Value } from "../domain/values";
import type { HeapContext } from "../heap/heap";
import {
  builtInPath,
  functionIn,
  isPlainConstant,
  newObjectsOf,
  nodesOf,
  resolved,
  returnsOwnMethods,
} from "./evident";

/** Bounds the walks through the types of an input. Past it, no converter is looked for, and one that was found is taken to write. */
export const MAX_SHAPES = 200;

/** Methods of built-ins that write nothing, and call nothing but a converter or the callback of `map`. */
const READERS = new Set([
  ...CONVERTERS,
  ...NUMBER_METHODS,
  ...STRING_METHODS,
  ..."toExponential toLocaleString join map".split(" "),
  ...Object.getOwnPropertyNames(Date.prototype).filter((name) => /^(get|to)/.test(name)),
]);
const TAKES_CALLBACK = /^(map|replace|replaceAll)$/;
const READING_GLOBALS =
  /^(Math\.\w+|Number(\.is\w+)?|String|isNaN|isFinite|Array\.isArray|Object\.(keys|values|entries))$/;
/** A second argument would be called. */
const READING_ALONE = /^(JSON\.stringify|Array\.from)$/;

const READING_CONSTRUCTORS = /^(Date|(Range|Type)?Error|Intl\.(Number|DateTime)Format)$/;
/** Besides the converters, the names under which a built-in, or a call that is taken for one, looks for code. */
const HOOKS = ["join", "toISOString", "push", "constructor", "__proto__"];
const ITERATOR_METHODS = ["next", "return"];

/** `reached` is a value and all that it holds, and `held` are types in it. "pure" code cannot throw either. */
export function effectOfConverting(
  cx: HeapContext,
  reached: readonly Value[],
  held: readonly Shape[] = [],
): "pure" | "reads" | "writes" {
  const search = new Search(cx);
  return !search.onlyReads(reached, held) ? "writes" : search.mayThrow ? "reads" : "pure";
}

/** It goes by names: a member that any of the code reads is looked for on every object that the code can reach. */
class Search {
  mayThrow = false;
  /** An error's `toString` reads the last two. */
  private readonly names = new Set([...CONVERTERS, "name", "message"]);
  /** Those that may be called, with whether a function has been found for each. */
  private readonly called = new Map(CONVERTERS.map((name) => [name, true]));
  /** Each with the class whose new instance it was taken to run on, if any. */
  private readonly functions = new Map<FunctionIR, ClassIR | undefined>();
  /** The variables of those functions that only ever hold a new array or object, each with its literal. */
  private readonly newObjects = new Map<Binding, Expression>();
  /** The classes that they make instances of. */
  private readonly made = new Set<ClassIR>();
  /** The names that they give values to. Under one that is called, a function that was only read would run. */
  private readonly stored = new Set<string>();
  private readsClassName = false;
  private readsAnyName = false;
  private iterates = false;
  /** Something in reach may have methods from elsewhere. */
  private hasStranger = false;

  constructor(private readonly cx: HeapContext) {}

  onlyReads(reached: readonly Value[], held: readonly Shape[]): boolean {
    // Each function that is found may name more members.
    for (let size = -1; size < this.functions.size;) {
      size = this.functions.size;
      const shapes = new Set(held);
      if (!reached.every((value) => this.value(value, shapes)) || !this.shapes(shapes)) return false;
      if (![...this.made].every((ir) => this.class(ir, false))) return false;
    }
    if ([...HOOKS, ...this.called.keys()].some((name) => this.stored.has(name))) return false;
    return this.functions.size === 0 || (!this.hasStranger && [...this.called.values()].every(Boolean));
  }

  private value(value: Value, shapes: Set<Shape>): boolean {
    this.cx.budget.spend();
    this.hasStranger ||= value.kind === "opaque";
    this.noteUnmixable(value);
    if (value.kind === "closure") return !value.properties && !value.class && !value.fn.loaded?.();
    if (value.kind !== "reference") return !["class", "namespace", "built-in"].includes(value.kind);
    const { object } = value;
    const inputs = object.input?.descendants();
    for (const { shape } of inputs ?? []) shapes.add(shape);
    return (inputs?.map((input) => input.object) ?? [object]).every((each) => this.object(each));
  }

  /** A bigint does not mix with numbers, nor a symbol with strings. */
  private noteUnmixable(held: Value | Shape): void {
    this.mayThrow ||= held.kind === "text" && held.of !== "string";
  }

  private object(object: SummaryObject): boolean {
    if (object.escaped || object.unknownContents || object.renamed || object.hasUnnamedEntries) return false;
    if (object.missing !== UNDEFINED || (object.class && !this.class(object.class.ir, !!object.input))) return false;
    // A date's `toJSON` calls the last.
    return [...this.called.keys(), "toISOString"].every((name) =>
      [...(object.stores.get(name)?.cells.values() ?? [])]
        .flatMap((cell) => alternativesOf(this.cx.state.read(cell) ?? UNDEFINED))
        .every((held) =>
          held.kind === "closure"
            ? !(held.fn.arrow && held.fn.usesThis) && this.method(name, held.fn)
            : held === UNDEFINED,
        ),
    );
  }

  private shapes(shapes: Set<Shape>): boolean {
    for (const shape of shapes) {
      const maker = "class" in shape ? shape.class?.() : undefined;
      this.noteUnmixable(shape);
      if (shapes.size > MAX_SHAPES || (maker && !this.class(maker, true))) return false;
      for (const part of shapesWithin(shape)) shapes.add(part);
      if (shape.kind !== "object") continue;
      const privateNames = [...this.names].filter((name) => name.startsWith("#") && maker && !maker.member(name));
      for (const name of [...fieldsOf(shape), ...privateNames]) {
        const field = shape.field(name);
        const isUsed = this.readsAnyName || this.names.has(name);
        this.hasStranger ||= this.called.has(name) ? !maker?.member(name) : isUsed && field.kind === "other";
        shapes.add(field);
      }
    }
    return true;
  }

  private class(youngest: ClassIR, isInput: boolean): boolean {
    const line = new Set([youngest]);
    // A parent's member of such a name runs only through `super`.
    const found = new Set<string>();
    for (const ir of line) {
      if (ir.span.file === BUILT_IN_FILE) continue;
      const hooks = ir.symbolMembers?.()?.filter(({ key }) => this.iterates || !/iterator\]$/i.test(key));
      if (!hooks?.every(({ method }) => method && this.function(method()))) return false;
      this.mayThrow ||= hooks.length > 0;
      for (const { key, method } of hooks) if (key === "[Symbol.iterator]") this.iterator(method!());
      if ((isInput && this.givesOwnMethod(ir)) || (this.readsClassName && mayHaveOwnName(ir))) return false;
      for (const name of [...this.names, ...(this.readsAnyName ? computableNames(ir) : [])]) {
        if (found.has(name)) continue;
        const member = ir.member(name);
        if (member && !member.isAbstract) found.add(name);
        if (member ? !this.member(name, member, isInput) : isInput && ir.isInheritedButOverridden?.(name)) return false;
      }
      if (!ir.parent || (ir.parent.kind === "global" && ir.parent.name.endsWith("Error"))) continue;
      const parent = ir.parent.kind === "variable" ? resolved(ir.parent) : undefined;
      if (parent?.kind !== "class") return false;
      line.add(parent.class);
    }
    return true;
  }

  /** Iteration calls the methods of what `hook` returns, and reads their results. */
  private iterator(hook: FunctionIR): void {
    this.names.add("done").add("value");
    if (returnsOwnMethods(hook, ITERATOR_METHODS)) return;
    for (const name of ITERATOR_METHODS) {
      this.names.add(name);
      // An iterator may have no `return`.
      if (!this.called.has(name)) this.called.set(name, name === "return");
    }
  }

  /** The making of an input is not run, so what that stores in it is not among its contents. */
  private givesOwnMethod({ construct, initialiseFields }: ClassIR): boolean {
    const isMethod = (node: Node): boolean =>
      node.kind === "store" &&
      node.key.kind === "literal" &&
      (this.called.has(String(node.key.value)) || (this.readsClassName && node.key.value === "constructor"));
    return [construct?.(), initialiseFields?.()].some((fn) => fn && nodesOf(fn).some(isMethod));
  }

  private member(name: string, member: Member, isInput: boolean): boolean {
    const { method, getter, value, accessors, overridden } = member;
    if (value || accessors || (isInput && overridden)) return false;
    if (getter) return !this.called.has(name) && this.function(getter());
    return !!method && (!this.called.has(name) || this.method(name, method()));
  }

  private method(name: string, fn: FunctionIR): boolean {
    this.called.set(name, true);
    // It is the last resort, and so must give a primitive.
    this.mayThrow ||= name === "toString" && nodesOf(fn).some(mayReturnObject);
    return this.function(fn);
  }

  /** With `making`, it runs on a new instance of that class. */
  private function(fn: FunctionIR, making?: ClassIR): boolean {
    // A constructor function may be some object's method too.
    if (this.functions.has(fn)) return [undefined, making].includes(this.functions.get(fn));
    this.functions.set(fn, making);
    return this.body(fn, [], making);
  }

  /** `around` has the variables of the searched functions that it is written in. */
  private body(fn: FunctionIR, around: Iterable<Binding>, making?: ClassIR): boolean {
    const nodes = nodesOf(fn);
    this.cx.budget.spend(nodes.length >> 3);
    // Its promise reads that of what it returns.
    if (fn.deferred === "async") this.names.add("then");
    const own = new Set([...around, ...fn.locals, ...fn.parameters.map(({ binding }) => binding)]);
    for (const node of nodes) if (node.kind === "block") for (const binding of node.declares) own.add(binding);
    for (const [binding, literal] of newObjectsOf(fn)) this.newObjects.set(binding, literal);
    // A call is judged with what it calls, which comes later in the list.
    const judged = new Set<Node>();
    const isHarmless = (node: Node): boolean => {
      if (node.kind === "assign") return own.has(node.binding);
      if (node.kind === "variable") return own.has(node.binding) || this.constant(node);
      if (node.kind === "function") return this.body(node.function, own);
      if (node.kind === "store") return this.store(node, making);
      if (node.kind === "new") return this.construct(node, judged);
      return node.kind === "call" ? this.call(node, judged) : this.step(node, judged);
    };
    return !!fn.body && nodes.every((node) => judged.has(node) || isHarmless(node));
  }

  private constant(node: Extract<Expression, { kind: "variable" }>): boolean {
    // It may be a bigint, which does not mix with numbers.
    this.mayThrow ||= resolved(node)?.kind === "arithmetic";
    return isPlainConstant(node.binding);
  }

  private store({ object, key }: Extract<Expression, { kind: "store" }>, making?: ClassIR): boolean {
    this.mayThrow = true;
    if (key.kind !== "literal") return false;
    const name = String(key.value);
    this.stored.add(name);
    // A member of that name may be a setter.
    if (object.kind === "this") return !!making && !making.member(name);
    return object.kind === "variable" && this.newObjects.has(object.binding);
  }

  private construct({ callee, arguments: args }: Extract<Expression, { kind: "new" }>, judged: Set<Node>): boolean {
    this.mayThrow = true;
    if (args.some(({ spread }) => spread)) return false;
    judged.add(callee);
    const path = builtInPath(callee);
    if (path !== undefined) {
      if (callee.kind === "member") judged.add(callee.object);
      // It reads the options that it is given.
      this.readsAnyName ||= args.length > 1 || (callee.kind === "member" && args.length > 0);
      return READING_CONSTRUCTORS.test(path);
    }
    const maker = callee.kind === "variable" ? resolved(callee) : undefined;
    if (maker?.kind !== "class" || maker.class.parent) return false;
    const ir = maker.class;
    this.made.add(ir);
    return [ir.initialiseFields?.(), ir.construct?.()].every((fn) => !fn || this.function(fn, ir));
  }

  private call(
    { callee, receiver, arguments: args }: Extract<Expression, { kind: "call" }>,
    judged: Set<Node>,
  ): boolean {
    this.mayThrow = true;
    judged.add(callee);
    if (args.some(({ spread }) => spread)) return false;
    // That is how `super.m()` is written.
    if (receiver)
      return (
        receiver.kind === "this" &&
        callee.kind === "function" &&
        !callee.function.arrow &&
        this.function(callee.function)
      );
    if (callee.kind === "variable") {
      const fn = functionIn(callee);
      return !!fn && this.function(fn);
    }
    if (callee.kind === "global" && callee.name === "listOf") return (this.iterates = true);
    if (callee.kind === "global") return READING_GLOBALS.test(callee.name);
    if (callee.kind !== "member" || callee.key.kind !== "literal" || callee.ofNumber) return false;
    const name = String(callee.key.value);
    if (callee.object.kind === "global") {
      judged.add(callee.object);
      const path = builtInPath(callee)!;
      return READING_GLOBALS.test(path) || (READING_ALONE.test(path) && args.length === 1);
    }
    if (name === "push" && callee.object.kind === "variable")
      return this.newObjects.get(callee.object.binding)?.kind === "array";
    if (name === "format" && callee.object.kind === "new")
      return !!builtInPath(callee.object.callee)?.startsWith("Intl.");
    if (name.startsWith("toLocale") && args.length > 0) {
      // It reads a list of locales, and options. Those of a literal are no getters.
      this.names.add("length");
      this.readsAnyName ||= args.length > 1 && args[1].value.kind !== "object";
    }
    this.names.add(name);
    if (!this.called.has(name)) this.called.set(name, READERS.has(name));
    if (TAKES_CALLBACK.test(name))
      return args.every(({ value }) => ["function", "literal", "global"].includes(value.kind));
    return READERS.has(name) || (callee.object.kind === "this" && !isBuiltInName(name));
  }

  private step(node: Node, judged: Set<Node>): boolean {
    switch (node.kind) {
      case "member": {
        const name = node.key.kind === "literal" ? String(node.key.value) : undefined;
        this.mayThrow ||= node.object.kind !== "this";
        this.iterates ||= !!node.iterated;
        this.readsAnyName ||= name === undefined && node.key.kind !== "number";
        if (name !== undefined) this.names.add(name);
        if (name === "name" && isConstructorOfThis(node.object)) {
          judged.add(node.object);
          this.names.add("constructor");
          this.readsClassName = true;
        }
        return name !== "constructor" && name !== "__proto__";
      }
      case "array":
        this.iterates ||= node.elements.some(({ spread }) => spread);
        return true;
      case "object":
        return node.properties.every(
          (each) => each.kind === "spread" || (each.key.kind === "literal" && this.stored.add(String(each.key.value))),
        );
      case "global":
        return /^(Infinity|NaN|Math|String)$/.test(node.name);
      case "bigint":
      case "throw":
        return (this.mayThrow = true);
      default:
        return !["super", "class", "namespace", "stored", "inspect", "suspend", "unsupported"].includes(node.kind);
    }
  }
}

function mayReturnObject(node: Node): boolean {
  return node.kind === "return" && !["text", "literal", "arithmetic"].includes(node.value?.kind ?? "literal");
}

/** TypeScript's `private` does not keep a computed name from a getter. */
function computableNames(ir: ClassIR): string[] {
  const getters = [...(ir.declared?.().members ?? [])].filter(([name, { getter }]) => getter && isPublicName(name));
  return [...ir.publicNames().members, ...getters.map(([name]) => name)];
}

function mayHaveOwnName(ir: ClassIR): boolean {
  return !!ir.staticMember("name") || ir.declared?.().isComplete === false;
}

function isConstructorOfThis(node: Expression): boolean {
  return (
    node.kind === "member" &&
    node.object.kind === "this" &&
    node.key.kind === "literal" &&
    node.key.value === "constructor"
  );
}

function isBuiltInName(name: string): boolean {
  return [Array, Uint8Array, Function, Map, Set, Date].some(
    ({ prototype }) => typeof hostProperty(prototype, name)?.value === "function",
  );
}
