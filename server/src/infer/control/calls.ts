// Calls. A function whose code is in sight is run in place, so its caller never has to trust its claims.
import type { FunctionIR } from "../../ir/program";
import { BUILT_IN_FILE, type Span } from "../../text/span";
import { unlessOutOfWork } from "../context/budget";
import { fail, unsupported } from "../context/context";
import { DEAD } from "../context/paths";
import { mention } from "../context/print";
import { assumeOfResult, assumeOnEntry, callDeclared } from "../contracts/assumptions";
import { type Call, checkCall } from "../contracts/callers";
import { Cell, type Frame, type Scope } from "../domain/scope";
import { CALLEES_PER_LIMIT } from "../domain/tuning";
import { type Closure, opaque, UNDEFINED, type Value } from "../domain/values";
import { branch, mayThrow, Region, split } from "../flow/branch";
import { compareNumbers } from "../numbers/compare";
import { collect } from "../transfer/array-making";
import { callBuiltIn } from "../transfer/built-ins";
import { initialise } from "../transfer/classes";
import { lengthOf, readElement } from "../transfer/elements";
import type { Arguments } from "../transfer/evaluator";
import { callUnknown, giveUp, passedIn, runUnknownCode } from "../transfer/unknown-code";
import { enter } from "../transfer/variables";
import { executeOrEnd } from "./execute";
import type { Interpreter } from "./interpreter";
import { callAgain } from "./recursion";

const TOO_LONG = "is too much work to follow unless this function has an annotation";

export function callValue(
  cx: Interpreter,
  callee: Value,
  receiver: Value | undefined,
  args: Arguments,
  span: Span,
): Value {
  return split(cx, callee, (target) => {
    if (target.kind === "built-in") return callBuiltIn(cx, target.name, receiver, args, span);
    if (target.kind === "constant") return fail(cx);
    if (target.kind !== "closure" && target.kind !== "class")
      return callUnknown(cx, target, receiver ? [receiver] : [], args, span);
    if (target.kind === "class") mayThrow(cx, span);
    const self = receiver ?? unsupported(cx, span, "`this` in a function that is not called as a method");
    return target.kind === "class"
      ? initialise(cx, target, self, args, span)
      : callFunction(cx, target, self, args, span);
  });
}

function callFunction(cx: Interpreter, closure: Closure, receiver: Value, args: Arguments, span: Span): Value {
  cx.budget.spend(6);
  const { fn } = closure;
  const reached = [closure, receiver, ...passedIn(args)];

  if (fn.deferred && !(fn.deferred === "async" ? args.isAwaited : args.onYield)) {
    const kind = fn.deferred === "async" ? "an async function" : "a generator";
    return giveUp(cx, span, `a call of \`${fn.name}\`, ${kind}`, reached);
  }
  if (args.spread && fn.parameters.at(-1)?.rest && args.values.length < fn.parameters.length - 1)
    return giveUp(cx, span, "an array of unknown length spread into a call", reached);
  const own = fn.name === "<anonymous>" && closure.scope.frame.own;
  const self = fn.arrow ? closure.scope.frame.receiver : receiver;
  const frame: Frame = { fn, receiver: self, result: new Cell(cx.terms.nextId()), own, onYield: args.onYield };
  const outerCalls = cx.mode.calls;
  // A finding in the function's own callback is shown where it is, and one in a built-in at the call of that.
  const calls = own ? [] : span.file === BUILT_IN_FILE && outerCalls.length > 0 ? outerCalls : [...outerCalls, span];
  const restFrom = (at: number): Value => {
    const listed = args.values.slice(at).map((value) => ({ value, spread: false }));
    return collect(cx, span, args.spread ? [...listed, { value: args.spread, spread: true }] : listed);
  };
  const values = fn.parameters.map(({ rest }, at) =>
    rest ? restFrom(at) : (args.values[at] ?? spreadElement(cx, args, at, span)),
  );
  const inner = cx.with({ calls });
  const scope = enter(inner, closure.scope, frame, values, () => restFrom(0));
  try {
    const checked = checkCall(inner, fn, scope, span, outerCalls);
    const call: Call = { closure, scope, receiver, args, span, outerCalls, ...checked };
    if (!fn.body) return callDeclared(inner, call);
    const inline = (): Value | undefined => withinShare(call.isMet ? inner : inner.with({ quiet: true }), call);
    const result = callAgain(inner, call) ?? cx.summaries.call(inner, call, inline);
    if (result) return args.onYield && result.kind !== "opaque" ? UNDEFINED : result;
    const causes = cx.budget.ledger.costlyCallees.get(fn)?.map((cause) => ({ ...cause, calls }));
    if (causes) return runUnknownCode(cx, opaque(causes), reached);
    const name = fn.name === "<anonymous>" ? mention(cx, args.callee, "a function") : `\`${fn.name}\``;
    return giveUp(cx, span, `a call of ${name}`, reached, TOO_LONG);
  } finally {
    scope.close();
  }
}

/** The argument at a position past those that are listed. */
function spreadElement(cx: Interpreter, { values, spread }: Arguments, at: number, span: Span): Value {
  if (!spread) return UNDEFINED;
  const index = cx.terms.exactly(at - values.length);
  const isThere = compareNumbers(cx, "<", index, lengthOf(cx, spread, span), { span, counts: true });
  return branch(cx, isThere, (holds) => (holds ? readElement(cx, spread, index, span) : UNDEFINED));
}

/** In a survey, a callee that is too much work is passed over, so that the rest of its caller is still analysed. */
function withinShare(cx: Interpreter, { closure: { fn }, scope }: Call): Value | undefined {
  const { budget, paths, state } = cx;
  if (budget.ledger.costlyCallees.has(fn)) return undefined;
  const isLimited = budget.isSurvey && !scope.frame.own && fn.span.file !== BUILT_IN_FILE;
  const share = isLimited && budget.share(budget.limit / CALLEES_PER_LIMIT);
  if (!share) return runBody(cx, fn, scope);
  const checkpoint = paths.checkpoint();
  paths.state = state.fork();
  const result = unlessOutOfWork(() => runBody(cx.with({}, { budget: share }), fn, scope));
  if (result) return result;
  budget.ledger.costlyCallees.set(fn, share.firstLoss);
  paths.rollBack(state, checkpoint);
  return undefined;
}

export function runBody(caller: Interpreter, fn: FunctionIR, scope: Scope): Value {
  const cx = caller.with({ running: [...caller.mode.running, fn] });
  const { frame } = scope;
  const region = new Region(cx);
  try {
    const end = cx.paths.attempt(cx.state, () => {
      assumeOnEntry(cx, fn, scope);
      return executeOrEnd(cx, fn.body!, scope) === DEAD ? DEAD : cx.state.write(frame.result, UNDEFINED);
    });
    region.close(frame, end);
    assumeOfResult(cx, fn, scope);
    return cx.state.read(frame.result)!;
  } finally {
    frame.result.dead = true;
  }
}
