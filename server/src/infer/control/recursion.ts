// Recursive calls: followed while that ends soon, and otherwise taken by the function's contract.
import type { FunctionIR } from "../../ir/program";
import { better, NO_BOUND } from "../../rules/bound";
import type { Judgement } from "../../rules/judgement";
import { settle } from "../../rules/settle";
import { BUILT_IN_FILE } from "../../text/span";
import { type Call } from "./calls";
import { runUnknownCode } from "../transfer/unknown-code";
import { DEAD, type Machine } from "../context/context";
import { UNDEFINED, type Value } from "../domain/values";
import { claimedBound, hypothesis } from "../contracts/bounds";
import { carriesOnlyDeclaredErrors } from "../contracts/callers";

const DEEPEST = 110;

export class Recursion {
  /** Whether the function under analysis has called itself. */
  hasRecurred = false;
  /** The step at which following recursive calls stops. */
  until: number | undefined;

  constructor(
    /**
     * The range of a function's result, where its claims hold by induction and it changes nothing; `"never"` while it
     * is supposed not to return at all.
     */
    readonly contractOf: (fn: FunctionIR) => Judgement | "never" | undefined,
  ) {}
}

/** The result of a call to a function that is already running; nothing where its body is to be run. */
export function callAgain(m: Machine, call: Call): Value | undefined {
  const { closure, args, receiver, span } = call;
  const { fn } = closure;
  const { recursion } = m;
  const depth = m.active.filter((each) => each.fn === fn).length;
  if (depth === 0 || (fn.span.file === BUILT_IN_FILE && m.active.length < DEEPEST)) return undefined;
  recursion.hasRecurred ||= fn === m.fn;
  const contract = closure.scope === m.outermost && call.isMet ? recursion.contractOf(fn) : undefined;
  if (contract && carriesOnlyDeclaredErrors(m, call)) return byContract(m, call, contract);
  recursion.until ??= m.steps + m.workLimit / 50;
  if (m.active.length < DEEPEST && m.steps < recursion.until && !m.isSolving) return undefined;
  const message = `This value depends on a recursive call of \`${fn.name}\` that Olver cannot follow to its end. If it returns one number, give it a claim that holds by induction, such as \`@rp return <= n * u\`.`;
  const cause = { ...m.cause("unsupported", span, message), calls: call.outerCalls.slice(0, fn === m.fn ? 0 : 1) };
  return runUnknownCode(m, { kind: "opaque", causes: [cause] }, [
    closure,
    receiver,
    ...args.values,
    args.spread ?? UNDEFINED,
  ]);
}

function byContract(m: Machine, { closure, scope, span }: Call, ranges: Judgement | "never"): Value {
  if (ranges === "never") throw DEAD;
  m.notes.repeats = true;
  const errors = { rp: NO_BOUND, ap: NO_BOUND };
  for (const { measure, bound, target } of closure.fn.contract.claims) {
    const claimed = target.kind === "result" ? claimedBound(m, bound, scope).polynomial : undefined;
    if (claimed) errors[measure] = better(errors[measure], hypothesis(claimed, 0));
  }
  return m.terms.leaf(settle({ ...ranges, ...errors }, m.state.together), span);
}
