// Expressions, in a run of the top level.
import type { Argument, Arithmetic, Expression, Property } from "../../ir/expression";
import { operation } from "../../rules/operations/table";
import { memo } from "../../text/memo";
import type { Span } from "../../text/span";
import { LOAD } from "../base/tuning";
import { construct, initialiseInherited, makeClass, makeFunction } from "./functions";
import {
  compare,
  elementsOf,
  isNullish,
  isPrimitive,
  known,
  makeArray,
  mayHaveMore,
  nameOf,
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
      const texts = node.parts.map((each) => textOf(primitive(part(each))));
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
    case "compare":
      return compare(node.comparator, node.loose, part(node.left), part(node.right));
    case "logical": {
      const left = part(node.left);
      const isDecided = node.operator === "??" ? !isNullish(left) : truthOf(left) === (node.operator === "||");
      return isDecided ? left : part(node.right);
    }
    case "not":
      return !truthOf(part(node.operand));
    case "typeof":
      return typeOf(part(node.operand));
    case "inspect":
      return inspect(node.operator, part(node.left), part(node.right));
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
      writeMember(run, holder, nameOf(key), value, span);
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
      if (node.onYield) throw UNDECIDED;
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
function primitive(value: Loaded): Loaded {
  if (value instanceof LoadedObject) throw UNDECIDED;
  return value;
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
      const operands = (second ? [left, part(second)] : [left]).map(primitive);
      const texts =
        operator === "add" && !counts && operands.some((each) => typeof each === "string") && operands.map(textOf);
      if (texts && !texts.includes(undefined)) return joined(run, texts);
      return run.noted(operate(span, operation(operator), operands));
    },
    part(chain.at(-1)!.operands[0]),
  );
}

function evaluateMember(run: Run, node: Of<"member">, holder: Loaded, part: (inner: Expression) => Loaded): Loaded {
  const name = nameOf(part(node.key));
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
    if (property.kind === "field") object.define(nameOf(part(property.key)), part(property.value));
    else if (property.except) throw UNDECIDED;
    else run.call(new BuiltIn("Object.assign"), undefined, [object, part(property.value)], span);
  }
  return object;
}

function inspect(operator: Of<"inspect">["operator"], left: Loaded, right: Loaded): boolean {
  const [subject, other] = operator === "in" ? [right, left] : [left, right];
  if (operator === "instanceof" && isPrimitive(subject)) return false;
  const line = subject instanceof LoadedObject ? subject.chain() : [];
  const isSettled = line.length > 0 && !line.some(mayHaveMore);
  const found =
    operator === "in" ? line[0]?.find(nameOf(other)) : other instanceof LoadedObject && other.slots.get("prototype");
  if (!isSettled || (found && found.isChanged)) throw UNDECIDED;
  if (operator === "instanceof" && found) return line.slice(1).includes(found.value as LoadedObject);
  // What is not found may still be a built-in member.
  if (operator === "instanceof" || (!found && (line[0].code || line[0].length !== undefined || nameOf(other) in {})))
    throw UNDECIDED;
  return found !== undefined;
}
