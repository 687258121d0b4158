// Calls. A function whose code is in sight is run in place, so its caller never has to trust its claims.
import type { Expression } from "../../ir/expression";
import type { FunctionIR } from "../../ir/program";
import type { Assumptions } from "../../rules/assumptions";
import { BUILT_IN_FILE, type Span } from "../../text/span";
import { assumeOfResult, assumeOnEntry, callDeclared } from "../contracts/assumptions";
import { checkCall } from "../contracts/callers";
import { callAgain } from "./recursion";
import { mayThrow, Region, split } from "../flow/branch";
import { type Machine, OUT_OF_WORK } from "../context/context";
import { mention } from "../context/print";
import { Cell, type Frame, type Scope } from "../domain/scope";
import { type Closure, opaque, type Reference, UNDEFINED, type Value } from "../domain/values";
import { collect } from "../transfer/array-making";
import { callBuiltIn } from "../transfer/built-ins";
import { initialise } from "../transfer/classes";
import { execute } from "./execute";
import { callUnknown, runUnknownCode } from "../transfer/unknown-code";
import { openScope } from "../transfer/variables";

const CALLEES_PER_LIMIT = 4;
const TOO_LONG = "is too much work to follow unless this function has an annotation";

export interface Arguments {
  readonly values: readonly Value[];
  /** An array of unknown length that is spread after them. */
  readonly spread?: Reference;
  /** As written, for messages. */
  readonly expressions?: readonly Expression[];
  readonly callee?: Expression;
}

/** A call whose parameters are bound in `scope`. */
export interface Call {
  readonly closure: Closure;
  readonly scope: Scope;
  readonly receiver: Value;
  readonly args: Arguments;
  readonly span: Span;
  /** The calls that led to the caller. */
  readonly outerCalls: readonly Span[];
  /** Whether the callee's preconditions and input errors were shown to hold. */
  readonly isMet: boolean;
  /** What that rests on. */
  readonly rests: Assumptions;
}

export function callValue(m: Machine, callee: Value, receiver: Value | undefined, args: Arguments, span: Span): Value {
  return split(m, callee, (target) => {
    if (target.kind === "built-in") return callBuiltIn(m, target.name, receiver, args, span);
    if (target.kind === "constant") m.fail();
    if (target.kind !== "closure" && target.kind !== "class")
      return callUnknown(m, target, receiver ? [receiver] : [], args, span);
    if (target.kind === "class") mayThrow(m, span);
    const self = receiver ?? m.unsupported(span, "`this` in a function that is not called as a method");
    return target.kind === "class"
      ? initialise(m, target, self, args, span)
      : callFunction(m, target, self, args, span);
  });
}

export function callFunction(m: Machine, closure: Closure, receiver: Value, args: Arguments, span: Span): Value {
  m.tick(6);
  const { fn } = closure;
  const reached = [closure, receiver, ...args.values, args.spread ?? UNDEFINED];
  const lose = (what: string, why?: string): Value => runUnknownCode(m, m.unsupported(span, what, why), reached);
  if (fn.deferred)
    return lose(`a call of \`${fn.name}\`, ${fn.deferred === "async" ? "an async function" : "a generator"}`);
  if (args.spread && !(fn.parameters.at(-1)?.rest && args.values.length >= fn.parameters.length - 1)) {
    return lose("an array of unknown length spread into a call");
  }
  const own = fn.name === "<anonymous>" && closure.scope.frame.own;
  const frame: Frame = {
    fn,
    receiver: fn.arrow ? closure.scope.frame.receiver : receiver,
    result: new Cell(m.terms.nextId()),
    own,
  };
  const calls = own ? [] : span.file === BUILT_IN_FILE && m.calls.length > 0 ? m.calls : [...m.calls, span];
  const values = fn.parameters.map(({ rest }, at) =>
    rest
      ? collect(m, span, [
          ...args.values.slice(at).map((value) => ({ value, spread: false })),
          ...(args.spread ? [{ value: args.spread, spread: true }] : []),
        ])
      : (args.values[at] ?? UNDEFINED),
  );
  const outerCalls = m.calls;
  return m.with({ calls }, () => {
    const scope = enter(m, closure.scope, frame, values);
    try {
      const { isMet, rests } = checkCall(m, fn, scope, span, outerCalls);
      const call: Call = { closure, scope, receiver, args, span, outerCalls, isMet, rests };
      if (!fn.body) return callDeclared(m, call);
      const result =
        callAgain(m, call) ??
        withinShare(m, call, () => m.with({ quiet: m.quiet || !isMet }, () => runBody(m, fn, scope)));
      const causes = m.passedOver.get(fn)?.map((cause) => ({ ...cause, calls }));
      if (!result && causes) return runUnknownCode(m, opaque(causes), reached);
      return (
        result ??
        m.with({ calls: outerCalls }, () =>
          lose(
            `a call of ${fn.name === "<anonymous>" ? mention(args.callee, "a function") : `\`${fn.name}\``}`,
            TOO_LONG,
          ),
        )
      );
    } finally {
      scope.close();
    }
  });
}

/** In a survey, a callee that is too much work is passed over, so that the rest of its caller is still analysed. */
function withinShare(m: Machine, { closure: { fn }, scope }: Call, run: () => Value): Value | undefined {
  const deadline = m.steps + m.workLimit / CALLEES_PER_LIMIT;
  if (m.isAnnotated || scope.frame.own || fn.span.file === BUILT_IN_FILE || deadline >= m.deadline)
    return m.passedOver.has(fn) ? undefined : run();
  if (m.passedOver.has(fn)) return undefined;
  const [before, pending, abandoned] = [m.state, m.exits.length, m.abandoned.length];
  try {
    m.state = before.fork();
    m.firstUnknown = undefined;
    return m.with({ deadline }, run);
  } catch (signal) {
    if (signal !== OUT_OF_WORK) throw signal;
    m.passedOver.set(fn, m.firstUnknown);
    [m.state, m.exits.length, m.abandoned.length] = [before, pending, abandoned];
    return undefined;
  }
}

/** Binds the parameters, applies defaults and takes patterns apart. */
export function enter(m: Machine, parent: Scope, frame: Frame, values: readonly Value[]): Scope {
  const fn = frame.fn!;
  const scope = openScope(m, parent, fn.locals, frame);
  fn.parameters.forEach(({ binding }, at) => m.state.write(scope.declare(binding), values[at]));
  for (const statement of fn.prologue) execute(m, statement, scope);
  return scope;
}

export function runBody(m: Machine, fn: FunctionIR, scope: Scope): Value {
  const { frame } = scope;
  const region = new Region(m);
  m.active.push({ fn, state: m.state });
  try {
    const end = m.attempt(m.state, () => {
      assumeOnEntry(m, fn, scope);
      execute(m, fn.body!, scope);
      m.state.write(frame.result, UNDEFINED);
    });
    region.close(frame, end);
    assumeOfResult(m, fn, scope);
    return m.state.read(frame.result)!;
  } finally {
    m.active.pop();
    frame.result.dead = true;
  }
}
