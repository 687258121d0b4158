// Instances of the program's own classes.
import type { Binding, FunctionIR } from "../../ir/program";
import type { Span } from "../../text/span";
import { unsupported } from "../context/context";
import type { SummaryObject } from "../domain/objects";
import { MAX_ANCESTORS } from "../domain/tuning";
import { type ClassValue, type Closure, isTerm, type Opaque, type Value } from "../domain/values";
import { mayThrow, split } from "../flow/branch";
import { allocate } from "../heap/store";
import { constructBuiltIn } from "./built-ins";
import type { Arguments, Evaluator } from "./evaluator";
import { callUnknown } from "./unknown-code";

export interface FoundMember {
  readonly kind: "member";
  readonly method?: Closure;
  readonly getter?: Closure;
  readonly setter?: Closure;
}

function parentOf(cx: Evaluator, { ir, scope }: ClassValue): Value | undefined {
  return ir.parent && cx.evaluate(ir.parent, scope);
}

/** The class and its parents. It ends in something else where a parent is not a known class. */
function ancestry(cx: Evaluator, youngest: ClassValue): Value[] {
  const line: Value[] = [youngest];
  for (let last: Value | undefined = youngest; last?.kind === "class" && line.length < MAX_ANCESTORS;) {
    last = parentOf(cx, last);
    if (last) line.push(last);
  }
  return line;
}

export function findMember(
  cx: Evaluator,
  object: SummaryObject,
  name: string,
  span: Span,
  isWrite = false,
): FoundMember | Opaque | undefined {
  for (const owner of ancestry(cx, object.class!)) {
    if (owner.kind === "built-in" && object.kind === "array") return undefined;
    if (owner.kind !== "class") return unsupported(cx, span, "a class whose parent is not in sight");
    const member = owner.ir.member(name);
    if (!member) continue;
    // An input's field is unknown whether it is its own or the prototype's default.
    if (member.isDefault)
      return object.input || isWrite ? undefined : unsupported(cx, span, `\`${name}\`, a default on the prototype`);
    if ((object.input || object.unknownContents) && member.overridden) {
      return unsupported(cx, span, `\`${name}\`, a member that a subclass or an assignment may replace`);
    }
    const bind = (fn: (() => FunctionIR) | undefined): Closure | undefined =>
      fn && { kind: "closure", fn: fn(), scope: owner.scope };
    return { kind: "member", method: bind(member.method), getter: bind(member.getter), setter: bind(member.setter) };
  }
  return undefined;
}

/** `value instanceof maker`, where what the value was made by tells. */
export function isInstance(cx: Evaluator, value: Value, maker: Value): boolean | undefined {
  if (maker.kind !== "class") return undefined;
  if (isTerm(value) || value.kind === "constant" || value.kind === "boolean") return false;
  const object =
    value.kind === "reference" && !value.object.escaped && !value.object.unknownContents ? value.object : undefined;
  // TypeScript lets a plain object pass for an instance, so only `this` is sure to be one.
  if (!object || (object.input && (!object.class || object.input !== cx.heap.inputs.receiver))) return undefined;
  const line = object.class ? ancestry(cx, object.class) : [];
  if (line.some((owner) => owner.kind === "class" && owner.ir === maker.ir)) return true;
  return object.input || line.some((owner) => owner.kind !== "class") ? undefined : false;
}

export function staticMember(cx: Evaluator, youngest: ClassValue, name: string): Binding | undefined {
  const owners = ancestry(cx, youngest).filter((owner) => owner.kind === "class");
  return owners.map((owner) => owner.ir.staticMember(name)).find((binding) => binding !== undefined);
}

export function construct(cx: Evaluator, callee: Value, args: Arguments, span: Span): Value {
  return split(cx, callee, (maker) => {
    if (maker.kind !== "class") mayThrow(cx, span);
    if (maker.kind === "built-in") return constructBuiltIn(cx, maker.name, args, span);
    if (maker.kind !== "class" && maker.kind !== "closure") return callUnknown(cx, maker, [], args, span);
    const object = allocate(cx, "object", span);
    if (maker.kind === "class") object.class = maker;
    const instance = object.reference();
    const returned = initialise(cx, maker, instance, args, span);
    // A constructor that returns an object replaces its own.
    return split(cx, returned, (each) =>
      ["reference", "closure", "class", "opaque"].includes(each.kind) ? each : instance,
    );
  });
}

/** Runs the constructor of `maker` on `instance`, and gives what it returns. */
export function initialise(cx: Evaluator, maker: Value, instance: Value, args: Arguments, span: Span): Value {
  if (maker.kind === "closure") return cx.call(maker, instance, args, span);
  if (maker.kind !== "class") {
    callUnknown(cx, maker, [instance], args, span);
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
  }
  initialiseFields(cx, child, self, span);
  return self;
}

function initialiseFields(cx: Evaluator, { ir, scope }: ClassValue, instance: Value, span: Span): void {
  if (ir.initialiseFields)
    cx.call({ kind: "closure", fn: ir.initialiseFields(), scope }, instance, { values: [] }, span);
}
