// Inference's face to the service. A function that calls itself is analysed again with its claims as the hypothesis.
import type { FunctionIR } from "../ir/program";
import { FORMATS } from "../numeric/format";
import { dependingOn } from "../rules/assumptions";
import { NO_BOUND } from "../rules/bound";
import { type Judgement, mayNotBeFinite } from "../rules/judgement";
import { join } from "../rules/lattice";
import type { InferenceOptions } from "./context/context";
import { INDUCTIVE_SLACK, SLACK } from "./contracts/bounds";
import { Recursion } from "./control/recursion";
import { covers, widened, withoutErrorBounds } from "./domain/widening";
import { asNumber } from "./heap/input-numbers";
import { type Inference, runFunction } from "./run";

const MOST_ROUNDS = 8;

export function infer(fn: FunctionIR, options: InferenceOptions): Inference {
  return new Analysis(fn, options).run();
}

class Analysis {
  /** The results of other recursive functions, where their claims are proved. */
  private readonly verified = new Map<FunctionIR, Judgement | undefined>();

  constructor(
    private readonly top: FunctionIR,
    private readonly options: InferenceOptions,
  ) {}

  run(): Inference {
    const { top, options } = this;
    const direct = this.attempt(top, options, undefined, SLACK);
    if (!direct.machine.recursion.hasRecurred || claimsHold(direct) || options.range) return direct;
    return this.byInduction(top, options, direct) ?? direct;
  }

  private attempt(
    fn: FunctionIR,
    options: InferenceOptions,
    own: Judgement | "never" | undefined,
    slack: number,
  ): Inference {
    const run = (nonArrays?: ReadonlySet<string>): Inference =>
      runFunction(
        fn,
        { ...options, nonArrays },
        new Recursion((callee) => (callee === fn ? own : this.verify(callee))),
        slack,
      );
    const first = run();
    const mistaken = first.machine.heap.inputs.roots
      .flatMap((root) => root.descendants())
      .filter((input) => input.isMistakenForArray);
    return mistaken.length > 0 ? run(new Set(mistaken.map((input) => input.path()))) : first;
  }

  private verify(fn: FunctionIR): Judgement | undefined {
    if (!this.verified.has(fn)) {
      this.verified.set(fn, undefined);
      const options = { ...this.options, range: undefined, observe: false };
      const isComparable =
        fn !== this.top &&
        fn.contract.claims.length > 0 &&
        JSON.stringify(fn.contract.model) === JSON.stringify(this.top.contract.model);
      const proof = isComparable
        ? this.byInduction(fn, options, this.attempt(fn, options, undefined, SLACK))
        : undefined;
      this.verified.set(fn, proof && rangesOf(proof));
    }
    return this.verified.get(fn);
  }

  /** `direct` followed the calls themselves. If it got to their end, its ranges need no induction. */
  private byInduction(fn: FunctionIR, options: InferenceOptions, direct: Inference): Inference | undefined {
    const proved = rangesOf(direct);
    let supposed = proved;
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const inference = this.attempt(fn, options, supposed ?? "never", INDUCTIVE_SLACK);
      const found = rangesOf(inference);
      if (!found || !claimsHold(inference)) return undefined;
      const shown: Judgement = proved ? dependingOn(proved, found) : found;
      if (supposed && covers(supposed, shown)) return inference;
      const joined: Judgement = supposed ? withoutErrorBounds(join(supposed, shown)) : shown;
      supposed =
        supposed && round > 1 ? widened(supposed, joined, FORMATS[inference.machine.model.format].max) : joined;
    }
    return undefined;
  }
}

function claimsHold({ machine: { fn, findings } }: Inference): boolean {
  return fn.contract.claims.every((claim) => findings.claims.get(claim)?.holds);
}

/** Of a function that returns one number and changes nothing. It rests on all that the claims do. */
function rangesOf({ machine: cx, returned, results }: Inference): Judgement | undefined {
  const isPure = cx.heap.inputs.written.size === 0 && cx.heap.unknownCalls === 0;
  if (
    !isPure ||
    !returned ||
    !asNumber(cx, cx.state, returned) ||
    results.length !== 1 ||
    mayNotBeFinite(results[0].judgement)
  )
    return undefined;
  const { judgement } = results[0];
  const records = cx.fn.contract.claims.map((claim) => cx.findings.claims.get(claim));
  return dependingOn({ ...withoutErrorBounds(judgement), rp: NO_BOUND, ap: NO_BOUND }, ...records);
}
