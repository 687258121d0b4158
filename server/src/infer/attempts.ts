// When a function is analysed again: with its claims as the hypothesis if it calls itself, with a field `length` that
// was taken for an array's, and with every call in place where summaries have left something unproved.
import type { FunctionIR } from "../ir/program";
import { FORMATS } from "../numeric/format";
import { dependingOn, isGranted, NO_OVERFLOW, NO_UNDERFLOW } from "../rules/assumptions";
import { NO_BOUND } from "../rules/bound";
import { type Judgement, mayNotBeFinite } from "../rules/judgement";
import { join } from "../rules/lattice";
import type { InferenceOptions } from "./context/context";
import type { ClaimRecord } from "./context/findings";
import { INDUCTIVE_SLACK, SLACK } from "./contracts/bounds";
import { MAX_INDUCTION_ROUNDS } from "./domain/tuning";
import { covers, widened, withoutErrorBounds } from "./domain/widening";
import { asNumber } from "./heap/input-numbers";
import { type Run, runFunction } from "./run";

export class Attempts {
  /** The results of other recursive functions, where their claims are proved. */
  private readonly verified = new Map<FunctionIR, Judgement | undefined>();

  constructor(
    private readonly top: FunctionIR,
    private readonly options: InferenceOptions,
  ) {}

  run(): Run {
    const { top, options } = this;
    const direct = this.attempt(top, options, undefined, SLACK);
    if (!direct.cx.recursion.hasRecurred || claimsHold(direct) || options.range) return direct;
    return this.byInduction(top, options, direct) ?? direct;
  }

  private attempt(fn: FunctionIR, options: InferenceOptions, own: Judgement | "never" | undefined, slack: number): Run {
    const contractOf = (callee: FunctionIR): typeof own => (callee === fn ? own : this.verify(callee));
    const run = (changes: Partial<InferenceOptions>): Run =>
      runFunction(fn, { ...options, ...changes }, { contractOf }, slack);
    let best = run({});
    const mistaken = best.cx.heap.inputs.all.filter((input) => input.isMistakenForArray);
    if (mistaken.length > 0) best = run({ nonArrays: new Set(mistaken.map((input) => input.path())) });
    const inPlace = isWorthInlining(best) && run({ nonArrays: best.cx.options.nonArrays, inlinesAll: true });
    return inPlace && !inPlace.stopped ? inPlace : best;
  }

  private verify(fn: FunctionIR): Judgement | undefined {
    if (!this.verified.has(fn)) {
      this.verified.set(fn, undefined);
      const options = { ...this.options, range: undefined, observe: false };
      const isComparable =
        fn !== this.top &&
        fn.contract.claims.length > 0 &&
        JSON.stringify(fn.contract.model) === JSON.stringify(this.top.contract.model);
      const proof = isComparable && this.byInduction(fn, options, this.attempt(fn, options, undefined, SLACK));
      if (proof) this.verified.set(fn, rangesOf(proof));
    }
    return this.verified.get(fn);
  }

  /** `direct` followed the calls themselves. If it got to their end, its ranges need no induction. */
  private byInduction(fn: FunctionIR, options: InferenceOptions, direct: Run): Run | undefined {
    const proved = rangesOf(direct);
    let supposed = proved;
    for (let round = 0; round < MAX_INDUCTION_ROUNDS; round++) {
      const run = this.attempt(fn, options, supposed ?? "never", INDUCTIVE_SLACK);
      const found = rangesOf(run);
      if (!found || !claimsHold(run)) return undefined;
      const shown: Judgement = proved ? dependingOn(proved, found) : found;
      if (supposed && covers(supposed, shown)) return run;
      const joined: Judgement = supposed ? withoutErrorBounds(join(supposed, shown)) : shown;
      supposed = supposed && round > 1 ? widened(supposed, joined, FORMATS[run.cx.model.format].max) : joined;
    }
    return undefined;
  }
}

/** Whether summaries may have cost a proof, or caused a warning or an assumption that `--strict` refuses. */
function isWorthInlining({ cx: { fn, findings, summaries }, stopped }: Run): boolean {
  const isSettled = (record?: ClaimRecord): boolean =>
    !!record?.holds && isGranted(record, ~(NO_OVERFLOW | NO_UNDERFLOW));
  return (
    summaries.wereUsed &&
    (!!stopped || !findings.isClean || !fn.claims.every((claim) => isSettled(findings.claims.get(claim))))
  );
}

function claimsHold({ cx: { fn, findings } }: Run): boolean {
  return fn.contract.claims.every((claim) => findings.claims.get(claim)?.holds);
}

/** Of a function that returns one number and changes nothing. They hold under all that the claims assume. */
function rangesOf({ cx, returned, results }: Run): Judgement | undefined {
  const isPure = cx.heap.inputs.written.size === 0 && cx.heap.unknownCalls === 0;
  const isOneNumber = returned && asNumber(cx, cx.state, returned) && results.length === 1;
  if (!isPure || !isOneNumber || mayNotBeFinite(results[0].judgement)) return undefined;
  const { judgement } = results[0];
  const records = cx.fn.contract.claims.map((claim) => cx.findings.claims.get(claim));
  return dependingOn({ ...withoutErrorBounds(judgement), rp: NO_BOUND, ap: NO_BOUND }, ...records);
}
