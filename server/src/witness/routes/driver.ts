// A route as a function of its inputs, so that it can be run and searched like any other.
import { assign, emptyContract, evaluate, literal, member, read, returning } from "../../frontend/emit/build";
import type { Expression } from "../../ir/expression";
import type { InputDescription } from "../../ir/inputs";
import type { Binding, FunctionIR, Parameter, Prelude } from "../../ir/program";
import { BUILT_IN_FILE } from "../../text/span";
import type { Subject } from "../base/request";
import { isObject, type Value } from "../runtime/values";
import { type Argument, type Call, receiverOf, type Route } from "./route";

const span = { file: BUILT_IN_FILE, start: 0, end: 0 };
const UNDECLARED = { kind: "undeclared" } as const;

/**
 * The function takes the inputs in the order that the route is written. It returns an object of all that a caller sees
 * afterwards, under the names that an annotation would use: `return`, `this` and the last call's parameters. If it stops
 * short of the last step, that is what the step would be given.
 */
export function driverOf(route: Route, topLevel: FunctionIR, prelude: Prelude, short?: "stops short"): Subject {
  const [parameters, inputs, locals]: [Parameter[], InputDescription[], Binding[]] = [[], [], []];
  const seen: [string, Binding][] = [];
  const local = (name: string): Binding => ({ name, span, reassigned: false });
  const shown = (name: string, value: Expression): Expression => {
    const binding = local(name);
    locals.push(binding);
    seen.push([name, binding]);
    return assign(span, binding, value);
  };
  const passed = (argument: Argument): Expression => {
    if ("made" in argument) return lowered(argument.made);
    // Axes are told apart by their paths.
    const binding = local(`${argument.name.replace(/[.[]/g, "")}'${parameters.length}`);
    parameters.push({ binding, shape: UNDECLARED, rest: false });
    inputs.push(argument.input);
    return read(span, binding);
  };
  const called = (step: Call): Expression => {
    const callee = lowered(step.of);
    const args = step.args.map((argument) => ({
      value: step === route ? shown(argument.name, passed(argument)) : passed(argument),
      spread: "isRest" in argument && argument.isRest,
    }));
    if (short && step === route) return unused(callee, ...args.map(({ value }) => value));
    if (step.kind === "new") return { kind: "new", span, callee, arguments: args };
    const call = { kind: "call", span, callee, arguments: args, use: "awaited" } as const;
    if (step.fn?.deferred !== "generator") return call;
    const [all, each] = [local("all"), local("each")];
    locals.push(all, each);
    const push = member(span, read(span, all), literal(span, "push"));
    const body = evaluate({
      kind: "call",
      span,
      callee: push,
      arguments: [{ value: read(span, each), spread: false }],
    });
    const start = assign(span, all, { kind: "array", span, elements: [] });
    return {
      kind: "sequence",
      span,
      expressions: [start, { ...call, onYield: { binding: each, body } }, read(span, all)],
    };
  };
  const receiver = receiverOf(route);
  const lowered = (step: Route): Expression => {
    if (step.kind === "value") return read(span, step.binding);
    if (step.kind !== "member") return called(step);
    const isLast = step.of === receiver && (step === route || step === (route as Call).of);
    if (short && isLast) return unused(shown("this", lowered(step.of)));
    return member(span, isLast ? shown("this", lowered(step.of)) : lowered(step.of), literal(span, step.name));
  };
  const result = lowered(route);
  const fields = [["return", result] as const, ...seen.map(([name, binding]) => [name, read(span, binding)] as const)];
  const properties = fields.map(([name, value]) => ({ kind: "field" as const, key: literal(span, name), value }));
  const fn: FunctionIR = {
    name: "",
    span,
    nameSpan: span,
    fileText: "",
    parent: () => topLevel,
    parameters,
    arrow: false,
    thisShape: UNDECLARED,
    returnShape: UNDECLARED,
    locals,
    prologue: [],
    body: returning({ kind: "object", span, properties }),
    captures: [],
    usesThis: false,
    contract: emptyContract(),
    claims: [],
  };
  return { fn, prelude, inputs: { parameters: inputs }, isDriver: true };
}

function unused(...expressions: Expression[]): Expression {
  return { kind: "sequence", span, expressions: [...expressions, literal(span, undefined)] };
}

/** The fields of a driver's result. */
export function seenIn<N>(result: Value<N>): ReadonlyMap<string, Value<N>> {
  return isObject<N>(result) ? result.fields : new Map();
}
