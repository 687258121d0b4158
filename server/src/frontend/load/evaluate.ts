// Expressions, in a run of the top level.
import type { Argument, Arithmetic, Expression, Property } from "../../ir/expression";
import { operation } from "../../rules/operations/table";
import { memo } from "../../text/memo";
import type { Span } from "../../text/span";
import { LOAD } from "../base/tuning";
import { isReflectiveWrite } from "./code-parts";
import { construct, initialiseInherited, makeClass, makeFunction } from "./functions";
import {
  builtInBehind,
  compare,
  elementsOf,
  isNullish,
  isPrimitive,
  known,
  makeArray,
  mayBeAdded,
  mayHaveMore,
  nameOf,
  noteConversion,
  readMember,
  textOf,
  truthOf,
  typeOf,
  writeMember,
} from "./language";
import {
  BuiltIn,
  type Environment,
  type Loaded,
  LoadedNumber,
  LoadedObject,
  Namespace,
  Slot,
  UNDECIDED,
  Unknown,
} from "./memory";
import { literalNumber, operate } from "./numbers";
import type { Run } from "./run";

type Of<Kind> = Expression & { kind: Kind };

export function evaluate(run: Run, node: Expression, environment: Environment): Loaded {
  run.spend(1);
  const { span } = node;
  const part = (inner: Expression): Loaded => evaluate(run, inner, environment);
  const all = (written: readonly Argument[]): Loaded[] =>
    written.flatMap(({ value, spread }) => (spread ? elementsOf(run, part(value)) : [part(value)]));
  switch (node.kind) {
    case "number":
      return literalNumber(node, node.decimal);
    case "literal":
      return node.value;
    case "bigint":
      return new Unknown("a bigint");
    case "text": {
      const texts = node.parts.map((each) => textOf(primitive(run, part(each))));
      return texts.includes(undefined) ? new Unknown("a string") : joined(run, texts);
    }
    case "variable":
      return (environment.find(node.binding) ?? run.outerSlot(node.binding)).read();
    case "global":
      return run.global(node.name, environment);
    case "this":
      return environment.receiver;
    case "arithmetic":
      return evaluateChain(run, node, part);
    case "compare": {
      const { comparator, loose } = node;
      const [left, right] = [part(node.left), part(node.right)];
      const isOrdering = comparator !== "==" && comparator !== "!=";
      if (isOrdering || (loose && ![left, right].some((each) => each === undefined || each === null)))
        noteConversion(run, [left, right]);
      return compare(comparator, loose, left, right);
    }
    case "logical": {
      const left = part(node.left);
      const isDecided = node.operator === "??" ? !isNullish(left) : truthOf(left) === (node.operator === "||");
      return isDecided ? left : part(node.right);
    }
    case "not":
      return !truthOf(part(node.operand));
    case "typeof":
      return typeOf(part(node.operand));
    case "inspect": {
      const [left, right] = [part(node.left), part(node.right)];
      if (node.operator === "in") return hasMember(run, right, nameOf(primitive(run, left)));
      if (node.isDoubtful) throw UNDECIDED;
      const isStandard = node.right.kind === "global" && node.right.name in globalThis;
      return isInstance(run, left, right, isStandard);
    }
    case "conditional":
      return part(truthOf(part(node.test)) ? node.whenTrue : node.whenFalse);
    case "default": {
      const value = known(part(node.value));
      return value === undefined ? part(node.fallback) : value;
    }
    case "sequence":
      return node.expressions.map(part).at(-1);
    case "assign": {
      const { doubts } = run;
      const value = part(node.value);
      // A definition does not declare its temporaries.
      const slot = environment.find(node.binding) ?? memo(environment.slots, node.binding, () => new Slot(undefined));
      Object.assign(slot, { value, isDoubtful: run.doubts > doubts });
      return value;
    }
    case "member":
      return evaluateMember(run, node, part(node.object), part);
    case "store": {
      const [holder, key, value] = [part(node.object), part(node.key), part(node.value)];
      writeMember(run, holder, nameOf(primitive(run, key)), value, span);
      run.stores.add(node);
      return value;
    }
    case "array":
      return makeArray(span, all(node.elements));
    case "object":
      return makeObject(run, node.properties, span, part);
    case "function":
      return makeFunction(run, node.function, environment);
    case "class":
      return makeClass(run, node.class, environment);
    case "namespace":
      return new Namespace(node);
    case "call": {
      if (node.onYield || isReflectiveWrite(node.callee)) throw UNDECIDED;
      const holder = node.callee.kind === "member" ? part(node.callee.object) : undefined;
      const callee = node.callee.kind === "member" ? evaluateMember(run, node.callee, holder, part) : part(node.callee);
      // An unknown method may be an array's, such as `sort`.
      if (callee instanceof Unknown && holder instanceof LoadedObject) throw UNDECIDED;
      return run.call(callee, node.receiver ? part(node.receiver) : holder, all(node.arguments), span);
    }
    case "new":
      return construct(run, part(node.callee), all(node.arguments), span);
    case "super":
      return initialiseInherited(
        run,
        run.classAround(node.class, environment),
        environment.receiver,
        all(node.arguments),
        span,
      );
    case "unsupported":
      if (node.isStandIn) return undefined;
      if (node.assigns.length > 0 || node.operands.length > 0) throw UNDECIDED;
      return run.handOver([], node.what);
    default:
      throw UNDECIDED;
  }
}

/** Turning an object into a number or text runs its code. */
function primitive(run: Run, value: Loaded): Loaded {
  if (!(value instanceof LoadedObject)) return value;
  noteConversion(run, [value]);
  throw UNDECIDED;
}

function joined(run: Run, texts: readonly (string | undefined)[]): string {
  run.spend(texts.reduce((sum, text) => sum + (text!.length >> 4), 0));
  return texts.join("");
}

function evaluateChain(run: Run, outermost: Arithmetic, part: (inner: Expression) => Loaded): Loaded {
  const chain = [outermost];
  for (let first = outermost.operands[0]; first.kind === "arithmetic"; first = first.operands[0]) chain.push(first);
  return chain.reduceRight(
    (left, { operator, operands: [, second], span, counts }) => {
      run.spend(LOAD.stepsPerOperation);
      const operands = second ? [left, part(second)] : [left];
      noteConversion(run, operands);
      if (operands.some((each) => each instanceof LoadedObject)) throw UNDECIDED;
      const texts =
        operator === "add" && !counts && operands.some((each) => typeof each === "string") && operands.map(textOf);
      if (texts && !texts.includes(undefined)) return joined(run, texts);
      return run.noted(operate(span, operation(operator), operands));
    },
    part(chain.at(-1)!.operands[0]),
  );
}

function evaluateMember(run: Run, node: Of<"member">, holder: Loaded, part: (inner: Expression) => Loaded): Loaded {
  const name = nameOf(primitive(run, part(node.key)));
  if (node.iterated && !(holder instanceof LoadedObject && holder.length !== undefined)) throw UNDECIDED;
  if (holder instanceof LoadedNumber && node.ofNumber) return makeFunction(run, node.ofNumber(), undefined);
  return run.noted(readMember(run, holder, name, node.span));
}

function makeObject(
  run: Run,
  properties: readonly Property[],
  span: Span,
  part: (inner: Expression) => Loaded,
): Loaded {
  const object = new LoadedObject(span);
  for (const property of properties) {
    if (property.kind === "field") object.define(nameOf(primitive(run, part(property.key))), part(property.value));
    else if (property.except) throw UNDECIDED;
    else run.call(new BuiltIn("Object.assign"), undefined, [object, part(property.value)], span);
  }
  return object;
}

function hasMember(run: Run, holder: Loaded, name: string): boolean {
  if (!(holder instanceof LoadedObject) || holder.chain().some(mayHaveMore)) throw UNDECIDED;
  const slot = holder.find(name);
  if (slot?.isChanged) throw UNDECIDED;
  if (slot) return true;
  // What is not found may still be a built-in member.
  const inherited = builtInBehind(holder);
  const isPlain = inherited === "Object.prototype" && !holder.isOfPrelude;
  if (!isPlain || name in {} || mayBeAdded(run, inherited, name)) throw UNDECIDED;
  return false;
}

/** `isStandard` says that `maker` is one of the language's own globals, though the run may not know it. */
function isInstance(run: Run, value: Loaded, maker: Loaded, isStandard: boolean): boolean {
  const isInSight =
    maker instanceof LoadedObject && !!maker.code && !(maker.chain().at(-1)!.prototype instanceof Unknown);
  if (run.mayUse("hasInstance") || !(isInSight || isStandard || maker instanceof BuiltIn)) throw UNDECIDED;
  if (isPrimitive(value)) return false;
  const line = value instanceof LoadedObject ? value.chain() : [];
  const prototype = isInSight && maker.slots.get("prototype")?.read();
  if (line.length === 0 || line.some(mayHaveMore) || !(prototype instanceof LoadedObject)) throw UNDECIDED;
  return line.includes(prototype, 1);
}
