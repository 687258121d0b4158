// Instances of the program's own classes.
import { isIndex } from "../../ir/keys";
import { type Binding, type FunctionIR, identityOf } from "../../ir/program";
import { TYPED_ARRAYS } from "../../ir/typed-arrays";
import { INPUT_SHAPE } from "../../rules/assumptions";
import type { Span } from "../../text/span";
import { unsupported } from "../context/context";
import type { Condition } from "../domain/condition";
import { MAX_ANCESTORS } from "../domain/tuning";
import {
  type ClassValue,
  type Closure,
  isSame,
  isTerm,
  type Opaque,
  opaque,
  type Reference,
  UNDEFINED,
  type Value,
} from "../domain/values";
import { mayThrow, split } from "../flow/branch";
import { allocate, put, writtenCells } from "../heap/store";
import { constructBuiltIn } from "./built-ins";
import type { Arguments, Evaluator } from "./evaluator";
import { readOuter } from "./outer-variables";
import { callUnknown, giveUp } from "./unknown-code";

interface FoundMember {
  readonly kind: "member";
  readonly value?: Value;
  readonly getter?: Value;
  readonly setter?: Value;
}

function parentOf(cx: Evaluator, { ir, scope }: ClassValue): Value | undefined {
  const parent = ir.parent && cx.evaluate(ir.parent, scope);
  return parent?.kind === "closure" ? asClass(cx, parent) : parent;
}

/** Stands for the parents in a line that is too long to follow. */
const FURTHER_PARENTS = opaque([]);

/** The class and its parents. It ends in something else where a parent is not a known class. */
function ancestry(cx: Evaluator, youngest: ClassValue): Value[] {
  const line: Value[] = [youngest];
  for (let last: Value | undefined = youngest; last?.kind === "class";) {
    last = last.ir.parent && line.length >= MAX_ANCESTORS ? FURTHER_PARENTS : parentOf(cx, last);
    if (last) line.push(last);
  }
  return line;
}

/** The class that a function is, where the top level has given it properties or a prototype. */
export function asClass(cx: Evaluator, value: Value): Value {
  if (value.kind === "built-in") {
    const written = cx.options.prelude(value.name);
    return written?.kind === "class" ? { kind: "class", ir: written.class, scope: cx.heap.outermost } : value;
  }
  const ir = value.kind === "closure" && (value.class ?? (value.scope === cx.heap.outermost && value.fn.loaded?.()));
  return ir ? { kind: "class", ir, scope: value.scope } : value;
}

export function askIfInstance({ object: { input }, indices }: Reference, maker: ClassValue): Condition {
  const known = input!.classesAsked.findIndex((each) => isSame(each, maker));
  return input!.answer(`instance ${known < 0 ? input!.classesAsked.push(maker) - 1 : known}`, indices);
}

/** Its declared class; or for an input with none, the one that a test has shown it to be an instance of on this path. */
export function classOf({ state }: Evaluator, { object, indices }: Reference): ClassValue | undefined {
  const isShown = (_: unknown, at: number): boolean => {
    const answer = object.input!.asked(`instance ${at}`, indices);
    return answer !== undefined && state.truths.get(answer) === true;
  };
  return object.class ?? object.input?.classesAsked.findLast(isShown);
}

/** Whether a prototype may have a member under this index, or under any if it is not known. */
export function mayInheritElement(cx: Evaluator, { object }: Reference, index: number | undefined): boolean {
  const has = ({ ir }: ClassValue): boolean =>
    index === undefined ? !!ir.member("0") || ir.publicNames().members.some(isIndex) : !!ir.member(String(index));
  const line = object.class ? ancestry(cx, object.class) : [];
  return line.some((owner) => (owner.kind === "class" ? has(owner) : owner === FURTHER_PARENTS));
}

export function findMember(
  cx: Evaluator,
  reference: Reference,
  name: string,
  span: Span,
  isWrite = false,
): FoundMember | Opaque | undefined {
  const [{ object }, maker] = [reference, classOf(cx, reference)];
  const heirs: ClassValue[] = [];
  for (const owner of maker ? ancestry(cx, maker) : []) {
    if (owner.kind === "built-in" && object.kind === "array") return undefined;
    if (owner.kind !== "class") return unsupported(cx, span, "a class whose parent is not in sight");
    const member = owner.ir.member(name);
    if (!member) {
      heirs.push(owner);
      continue;
    }
    const read = (binding?: Binding): Value | undefined => binding && readOuter(cx, binding, span);
    const value = member.isDefault
      ? unsupported(cx, span, `\`${name}\`, a default on the prototype`)
      : read(member.value);
    if (isWrite && member.setter && member.value)
      return unsupported(cx, span, `a write to \`${name}\`, which may be read-only on the prototype`);
    // An input's field is unknown whether it is its own or the prototype's default.
    if (object.input && (member.isDefault || (value && value.kind !== "closure" && value.kind !== "opaque")))
      return undefined;
    if (value && isWrite && !object.input && (member.isDefault || value.kind !== "opaque"))
      return void (object.store(name).unwritten = value);
    if (value?.kind === "opaque") return value;
    if (
      (object.input || object.unknownContents) &&
      (member.overridden || heirs.some(({ ir }) => ir.isInheritedButOverridden?.(name)))
    ) {
      return unsupported(cx, span, `\`${name}\`, a member that a subclass or an assignment may replace`);
    }
    // An abstract getter is read as a field of the input.
    if (member.isAbstract && !member.method)
      return object.input && !isWrite
        ? void cx.state.relyOn(INPUT_SHAPE)
        : unsupported(cx, span, `the abstract member \`${name}\``);
    const bind = (fn: (() => FunctionIR) | undefined): Closure | undefined =>
      fn && { kind: "closure", fn: fn(), scope: owner.scope };
    const { get, set } = member.accessors ?? {};
    return {
      kind: "member",
      value: value ?? bind(member.method),
      getter: read(get) ?? bind(member.getter),
      setter: read(set) ?? bind(member.setter),
    };
  }
  return undefined;
}

/** Whether `instanceof` may call a `Symbol.hasInstance` method of it. What is out of sight has none, unless `isDoubtful`. */
export function mayRedefineInstanceOf(cx: Evaluator, given: Value, isDoubtful: boolean): boolean {
  const maker = asClass(cx, given);
  for (const owner of maker.kind === "class" ? ancestry(cx, maker) : [maker]) {
    if (owner.kind !== "class") return isDoubtful && owner.kind !== "built-in";
    if (owner.ir.redefinesInstanceOf() || (isDoubtful && owner.ir.identity)) return true;
    // The parent of any other is only that of its prototype.
    if (!owner.ir.declared) break;
  }
  return false;
}

/** `value instanceof maker`, where what the value was made by tells. */
export function isInstance(cx: Evaluator, value: Value, given: Value): boolean | undefined {
  const maker = asClass(cx, given);
  if (maker.kind !== "class" && maker.kind !== "built-in") return undefined;
  if (isTerm(value) || ["constant", "boolean", "text"].includes(value.kind)) return false;
  const object =
    value.kind === "reference" && !value.object.escaped && !value.object.unknownContents ? value.object : undefined;
  if (maker.kind === "built-in") {
    if (maker.name === "DataView" && object?.kind === "array" && !object.isUnsettled) return false;
    const isSettled = object && !object.input && !object.class && object.perhapsTyped.length === 0;
    return isSettled
      ? maker.name === "Object" || (object.kind === "array" && maker.name === (object.typed ?? "Array"))
      : undefined;
  }
  // TypeScript lets a plain object pass for an instance, so only `this` is sure to be one.
  if (!object || (object.input && (!object.class || object.input !== cx.heap.inputs.receiver))) return undefined;
  const line = object.class ? ancestry(cx, object.class) : [];
  const classes = line.filter((owner) => owner.kind === "class");
  if (classes.some((owner) => identityOf(owner.ir) === identityOf(maker.ir))) return true;
  // A class that a top level made may be known here by two descriptions.
  const isDoubtful = [maker, ...classes].some(({ ir }) => ir.identity) && classes.length > 0;
  return object.input || isDoubtful || classes.length < line.length ? undefined : false;
}

export function readStatic(cx: Evaluator, youngest: ClassValue, name: string, span: Span): Value | undefined {
  for (const owner of ancestry(cx, youngest)) {
    const binding = owner.kind === "class" ? owner.ir.staticMember(name) : undefined;
    if (binding?.getter)
      return cx.call(
        { kind: "closure", fn: binding.getter(), scope: cx.heap.outermost },
        youngest,
        { values: [] },
        span,
      );
    if (binding) return readOuter(cx, binding, span);
  }
  return undefined;
}

export function construct(cx: Evaluator, callee: Value, args: Arguments, span: Span): Value {
  return split(cx, callee, (given) => {
    const maker = asClass(cx, given);
    if (maker.kind !== "class") mayThrow(cx, span);
    if (maker.kind === "built-in") return constructBuiltIn(cx, maker.name, args, span);
    if (maker.kind !== "class" && maker.kind !== "closure") return callUnknown(cx, maker, [], args, span);
    // Its `prototype` may be among the properties that this run has set.
    if (maker.kind === "closure" && maker.properties) return callUnknown(cx, maker, [], args, span);
    const array = maker.kind === "class" ? arrayExtended(cx, maker) : undefined;
    const object = allocate(cx, array ? "array" : "object", span);
    if (array && array !== "Array") object.typed = array;
    if (maker.kind === "class") object.class = maker;
    if (!array) object.keys = { names: [], madeIn: cx.state };
    const instance = object.reference();
    const returned = initialise(cx, maker, instance, args, span);
    // A constructor that returns an object replaces its own.
    return split(cx, returned, (each) =>
      ["reference", "closure", "class", "opaque"].includes(each.kind) ? each : instance,
    );
  });
}

/** The name of the built-in array that it is a subclass of, if it is. */
function arrayExtended(cx: Evaluator, maker: ClassValue): string | undefined {
  const root = maker.ir.declared || maker.ir.identity ? ancestry(cx, maker).at(-1)! : maker;
  return root.kind === "built-in" && (root.name === "Array" || TYPED_ARRAYS.has(root.name)) ? root.name : undefined;
}

/** `super(...)` in such a class. */
function fillArray(cx: Evaluator, name: string, { object }: Reference, args: Arguments, span: Span): Value {
  const made = constructBuiltIn(cx, name, args, span);
  if (made.kind !== "reference" || object.stores.has("length"))
    giveUp(cx, span, `this way to make a subclass of \`${name}\``, [object.reference(), made]);
  if (made.kind !== "reference" || object.escaped) return UNDEFINED;
  object.filling = made.object.filling;
  for (const [part, store] of made.object.stores)
    for (const cell of writtenCells(cx.state, store)) put(cx, object.store(part), cell.indices, cx.state.read(cell)!);
  return UNDEFINED;
}

/** Runs the constructor of `maker` on `instance`, and gives what it returns. */
export function initialise(cx: Evaluator, maker: Value, instance: Value, args: Arguments, span: Span): Value {
  if (maker.kind === "closure") return cx.call(maker, instance, args, span);
  if (
    maker.kind === "built-in" &&
    instance.kind === "reference" &&
    instance.object.kind === "array" &&
    !instance.object.input
  )
    return fillArray(cx, maker.name, instance, args, span);
  if (maker.kind !== "class") {
    callUnknown(cx, maker, [instance], args, span);
    noteReplaced(instance);
    return instance;
  }
  const { ir, scope } = maker;
  if (!ir.construct) return initialiseParent(cx, maker, instance, args, span);
  if (!ir.parent) initialiseFields(cx, maker, instance, span);
  return cx.call({ kind: "closure", fn: ir.construct(), scope }, instance, args, span);
}

/** `super(...)`. */
export function initialiseParent(cx: Evaluator, child: ClassValue, self: Value, args: Arguments, span: Span): Value {
  cx.budget.spend(4);
  const parent = parentOf(cx, child);
  const returned = parent && initialise(cx, parent, self, args, span);
  if (returned && returned !== self && returned.kind !== "constant") {
    const other = unsupported(cx, span, "a parent's constructor that returns an object");
    callUnknown(cx, other, [self, returned], args, span);
    noteReplaced(self);
  }
  initialiseFields(cx, child, self, span);
  return self;
}

function noteReplaced(instance: Value): void {
  if (instance.kind === "reference") instance.object.replaced = instance.object.escaped ?? [];
}

function initialiseFields(cx: Evaluator, { ir, scope }: ClassValue, instance: Value, span: Span): void {
  if (ir.initialiseFields)
    cx.call({ kind: "closure", fn: ir.initialiseFields(), scope }, instance, { values: [] }, span);
}
