// Recursive calls: followed while that ends soon, and otherwise taken by the function's contract.
import type { FunctionIR } from "../../ir/program";
import { better, NO_BOUND } from "../../rules/bound";
import type { Judgement } from "../../rules/judgement";
import { reduce } from "../../rules/reduce";
import { BUILT_IN_FILE } from "../../text/span";
import { causeAt } from "../context/context";
import { DEAD } from "../context/paths";
import { claimedBound, hypothesis } from "../contracts/bounds";
import { type Call, carriesOnlyDeclaredErrors } from "../contracts/callers";
import { unknown } from "../domain/condition";
import { ELEMENTS } from "../domain/objects";
import { DEEPEST_CALL, RECURSION_SHARE } from "../domain/tuning";
import { opaque, type Value } from "../domain/values";
import { failIf } from "../flow/branch";
import { passedIn, runUnknownCode } from "../transfer/unknown-code";
import type { Interpreter } from "./interpreter";
import { byInvariant } from "./invariants";

export interface Recursion {
  /** The range of a function's result, if it is pure and its claims hold; `"never"` while it is supposed not to return. */
  readonly contractOf: (fn: FunctionIR) => Judgement | "never" | undefined;
  /** The functions that were found to throw for some inputs. */
  readonly throwers?: ReadonlySet<FunctionIR>;
  /** Whether the function under analysis has called itself. */
  hasRecurred?: boolean;
  /** Whether a recursion that is handed an array could not be followed to its end. */
  hasLostArray?: boolean;
}

/** The result of a call to a function that is already running; nothing where its body is to be run. */
export function callAgain(cx: Interpreter, call: Call): Value | undefined {
  const { closure, args, receiver, span } = call;
  const { fn } = closure;
  const { recursion, budget } = cx;
  const depth = cx.mode.running.filter((each) => each === fn).length;
  if (depth === 0 || (fn.span.file === BUILT_IN_FILE && cx.mode.running.length < DEEPEST_CALL)) return undefined;
  recursion.hasRecurred ||= fn === cx.fn;
  const contract = closure.scope === cx.heap.outermost && call.isMet ? recursion.contractOf(fn) : undefined;
  if (contract && carriesOnlyDeclaredErrors(cx, call)) return byContract(cx, call, contract);
  const solved = cx.options.solvesRecursion ? byInvariant(cx, call) : undefined;
  if (solved) return solved;
  const until = (budget.ledger.recurseUntil ??= budget.spent + budget.limit * RECURSION_SHARE);
  if (
    cx.mode.running.length < DEEPEST_CALL &&
    budget.spent < until &&
    !cx.mode.inFixpoint &&
    !cx.options.solvesRecursion
  )
    return undefined;
  recursion.hasLostArray ||= [receiver, ...args.values].some(
    (value) => value.kind === "reference" && value.object.stores.get(ELEMENTS)?.cells.size,
  );
  const message = `This value depends on a recursive call of \`${fn.name}\` that Olver cannot follow to its end. If it returns one number, give it a claim that holds by induction, such as \`@rp return <= n * u\`.`;
  const cause = { ...causeAt(cx, "unsupported", span, message), calls: call.outerCalls.slice(0, fn === cx.fn ? 0 : 1) };
  return runUnknownCode(cx, opaque([cause]), [closure, receiver, ...passedIn(args)]);
}

function byContract(cx: Interpreter, { closure, scope, span }: Call, ranges: Judgement | "never"): Value {
  if (cx.mode.inTry || cx.recursion.throwers?.has(closure.fn)) failIf(cx, unknown());
  if (ranges === "never") throw DEAD;
  cx.findings.repeats = true;
  const errors = { rp: NO_BOUND, ap: NO_BOUND };
  for (const { measure, bound, target } of closure.fn.contract.claims) {
    const claimed = target.kind === "result" ? claimedBound(cx, bound, scope).polynomial : undefined;
    if (claimed && measure !== "decimal") errors[measure] = better(errors[measure], hypothesis(claimed, 0));
  }
  return cx.terms.leaf(reduce({ ...ranges, ...errors }, cx.state.together), span);
}
