// Instances of the program's own classes.
import type { Binding, FunctionIR } from "../../ir/program";
import type { Span } from "../../text/span";
import { mayThrow, split } from "../flow/branch";
import type { Machine } from "../context/context";
import type { Family } from "../domain/objects";
import { allocate } from "../heap/store";
import { type ClassValue, type Closure, isTerm, type Opaque, type Value } from "../domain/values";
import { constructBuiltIn } from "./built-ins";
import { type Arguments, callFunction } from "../control/calls";
import { evaluate } from "../control/evaluate";
import { callUnknown } from "./unknown-code";

export interface FoundMember {
  readonly kind: "member";
  readonly method?: Closure;
  readonly getter?: Closure;
  readonly setter?: Closure;
}

const MOST_ANCESTORS = 32;

function parentOf(m: Machine, { ir, scope }: ClassValue): Value | undefined {
  return ir.parent && evaluate(m, ir.parent, scope);
}

/** The class and its parents. It ends in something else where a parent is not a known class. */
function ancestry(m: Machine, youngest: ClassValue): Value[] {
  const line: Value[] = [youngest];
  for (let last: Value | undefined = youngest; last?.kind === "class" && line.length < MOST_ANCESTORS;) {
    last = parentOf(m, last);
    if (last) line.push(last);
  }
  return line;
}

export function findMember(
  m: Machine,
  family: Family,
  name: string,
  span: Span,
  isWrite = false,
): FoundMember | Opaque | undefined {
  for (const owner of ancestry(m, family.class!)) {
    if (owner.kind !== "class") return m.unsupported(span, "a class whose parent is not in sight");
    const member = owner.ir.member(name);
    if (!member) continue;
    // To an input, its own field and a default are all one.
    if (member.isDefault)
      return family.input || isWrite ? undefined : m.unsupported(span, `\`${name}\`, a default on the prototype`);
    if ((family.input || family.unknownContents) && member.overridden) {
      return m.unsupported(span, `\`${name}\`, a member that a subclass or an assignment may replace`);
    }
    const bind = (fn: (() => FunctionIR) | undefined): Closure | undefined =>
      fn && { kind: "closure", fn: fn(), scope: owner.scope };
    return { kind: "member", method: bind(member.method), getter: bind(member.getter), setter: bind(member.setter) };
  }
  return undefined;
}

/** `value instanceof maker`, where what the value was made by tells. */
export function isInstance(m: Machine, value: Value, maker: Value): boolean | undefined {
  if (maker.kind !== "class") return undefined;
  if (isTerm(value) || value.kind === "constant" || value.kind === "boolean") return false;
  const family =
    value.kind === "reference" && !value.family.escaped && !value.family.unknownContents ? value.family : undefined;
  // TypeScript lets a plain object pass for an instance, so only `this` is sure to be one.
  if (!family || (family.input && (!family.class || family.input !== m.inputs.receiver))) return undefined;
  const line = family.class ? ancestry(m, family.class) : [];
  if (line.some((owner) => owner.kind === "class" && owner.ir === maker.ir)) return true;
  return family.input || line.some((owner) => owner.kind !== "class") ? undefined : false;
}

export function staticMember(m: Machine, youngest: ClassValue, name: string): Binding | undefined {
  const owners = ancestry(m, youngest).filter((owner) => owner.kind === "class");
  return owners.map((owner) => owner.ir.staticMember(name)).find((binding) => binding !== undefined);
}

export function construct(m: Machine, callee: Value, args: Arguments, span: Span): Value {
  return split(m, callee, (maker) => {
    if (maker.kind !== "class") mayThrow(m, span);
    if (maker.kind === "built-in") return constructBuiltIn(m, maker.name, args, span);
    if (maker.kind !== "class" && maker.kind !== "closure") return callUnknown(m, maker, [], args, span);
    const family = allocate(m, "object", span);
    if (maker.kind === "class") family.class = maker;
    const instance = family.reference();
    const returned = initialise(m, maker, instance, args, span);
    // A constructor that returns an object replaces its own.
    return split(m, returned, (each) =>
      ["reference", "closure", "class", "opaque"].includes(each.kind) ? each : instance,
    );
  });
}

/** Runs the constructor of `maker` on `instance`, and gives what it returns. */
export function initialise(m: Machine, maker: Value, instance: Value, args: Arguments, span: Span): Value {
  if (maker.kind === "closure") return callFunction(m, maker, instance, args, span);
  if (maker.kind !== "class") {
    callUnknown(m, maker, [instance], args, span);
    return instance;
  }
  const { ir, scope } = maker;
  if (!ir.construct) return initialiseParent(m, maker, instance, args, span);
  if (!ir.parent) initialiseFields(m, maker, instance, span);
  return callFunction(m, { kind: "closure", fn: ir.construct(), scope }, instance, args, span);
}

/** `super(...)`. */
export function initialiseParent(m: Machine, child: ClassValue, instance: Value, args: Arguments, span: Span): Value {
  m.tick(4);
  const parent = parentOf(m, child);
  const returned = parent && initialise(m, parent, instance, args, span);
  if (returned && returned !== instance && returned.kind !== "constant") {
    callUnknown(
      m,
      m.unsupported(span, "a parent's constructor that returns an object"),
      [instance, returned],
      args,
      span,
    );
  }
  initialiseFields(m, child, instance, span);
  return instance;
}

function initialiseFields(m: Machine, { ir, scope }: ClassValue, instance: Value, span: Span): void {
  if (ir.initialiseFields)
    callFunction(m, { kind: "closure", fn: ir.initialiseFields(), scope }, instance, { values: [] }, span);
}
