// When a function is analysed again: with its claims as the hypothesis if it calls itself, with module state that it
// writes itself, with an array that a `@pre` took for a number, with a string that was taken for one, with a field `length`
// that was taken for an array's, with every call in place where summaries may have cost a proof or brought a warning, and with
// loops done in another way where a claim is left open.
import type { ClaimAnnotation } from "../ir/contract";
import type { FunctionIR } from "../ir/program";
import { FORMATS } from "../numeric/format";
import { dependingOn, isGranted, NO_OVERFLOW, NO_UNDERFLOW } from "../rules/assumptions";
import { NO_BOUND } from "../rules/bound";
import { type Judgement, mayNotBeFinite } from "../rules/judgement";
import { join } from "../rules/lattice";
import type { InferenceOptions } from "./context/context";
import type { ClaimRecord, WayToLoop } from "./context/findings";
import { INDUCTIVE_SLACK, SLACK } from "./contracts/bounds";
import type { Input } from "./domain/input";
import { MAX_INDUCTION_ROUNDS, OTHER_WAYS_STEPS } from "./domain/tuning";
import { covers, widened, withoutErrorBounds } from "./domain/widening";
import { asNumber } from "./heap/input-numbers";
import { type Run, runFunction } from "./run";

export function bestRun(fn: FunctionIR, given: InferenceOptions): Run {
  const isBackward = fn.claims.some(({ measure }) => measure === "backward");
  const options = isBackward ? { ...given, inlinesAll: true, notesTests: true } : given;
  const attempts = new Attempts(fn, options);
  const first = attempts.run();
  // What a survey could not afford with summaries, it cannot afford without.
  const isTooLong = first.stopped === "work" && first.cx.budget.isSurvey;
  const isFinal = !attempts.usedSummaries || isTooLong || isSatisfying(first);
  const inPlace = isFinal ? first : new Attempts(fn, { ...options, inlinesAll: true }).run();
  let best = inPlace.stopped || (claimsHold(first) && !claimsHold(inPlace)) ? first : inPlace;
  // Each way to do a loop is the tightest for some.
  const ways =
    options.refiner && inPlace.cx.budget.spent < OTHER_WAYS_STEPS
      ? inPlace.cx.findings.otherWays
      : new Set<WayToLoop>();
  for (const loops of ways) {
    if (fn.claims.every((claim) => holdsIn(best, claim))) break;
    const other = new Attempts(fn, { ...options, inlinesAll: true, loops }).run();
    for (const way of other.cx.findings.otherWays) ways.add(way);
    best = withProofsOf(best, other);
  }
  return best;
}

function holdsIn({ cx, stopped }: Run, claim: ClaimAnnotation): boolean {
  return !stopped && !!cx.findings.claims.get(claim)?.holds;
}

/** A run in which every claim holds that does in either. */
function withProofsOf(run: Run, other: Run): Run {
  const { fn, findings } = run.cx;
  const gained = fn.claims.filter((claim) => holdsIn(other, claim) && !holdsIn(run, claim));
  if (gained.length > 0 && fn.claims.every((claim) => holdsIn(other, claim) || !holdsIn(run, claim))) return other;
  for (const claim of gained) findings.claims.set(claim, other.cx.findings.claims.get(claim)!);
  return run;
}

class Attempts {
  usedSummaries = false;
  private readonly throwers = new Set<FunctionIR>();
  /** The results of other recursive functions, where their claims are proved. */
  private readonly verified = new Map<FunctionIR, Judgement | undefined>();

  constructor(
    private readonly subject: FunctionIR,
    private readonly options: InferenceOptions,
  ) {}

  run(): Run {
    const { subject, options } = this;
    const direct = this.attempt(subject, options, undefined, SLACK);
    const { hasRecurred, hasLostArray } = direct.cx.recursion;
    const solved =
      hasLostArray && !isSatisfying(direct)
        ? this.attempt(subject, { ...options, solvesRecursion: true }, undefined, SLACK)
        : undefined;
    if (solved && !solved.stopped && !solved.cx.recursion.hasLostArray && (claimsHold(solved) || !claimsHold(direct)))
      return solved;
    if (!hasRecurred || claimsHold(direct) || options.range) return direct;
    return this.byInduction(subject, options, direct) ?? direct;
  }

  private attempt(fn: FunctionIR, options: InferenceOptions, own: Judgement | "never" | undefined, slack: number): Run {
    const contractOf = (callee: FunctionIR): typeof own => (callee === fn ? own : this.verify(callee));
    const run = runFunction(fn, options, { contractOf, throwers: this.throwers }, slack);
    if (run.cx.paths.abandoned.length > 0 && !this.throwers.has(fn)) {
      this.throwers.add(fn);
      if (own) return this.attempt(fn, options, own, slack);
    }
    this.usedSummaries ||= run.cx.summaries.wereUsed;
    const { moduleWrites, trustedVariables } = run.cx.heap;
    const found = [...moduleWrites].filter(
      (each) =>
        !options.changed?.has(each) && (!("reassigned" in each && each.reassigned) || trustedVariables.has(each)),
    );
    if (found.length > 0)
      return this.attempt(fn, { ...options, changed: new Set([...(options.changed ?? []), ...found]) }, own, slack);
    const holders = run.cx.heap.inputs.related
      .filter((input) => input.children.size > 0 && !input.hasParts)
      .map((input) => input.path());
    if (holders.length > 0)
      return this.attempt(fn, { ...options, holders: new Set([...(options.holders ?? []), ...holders]) }, own, slack);
    const holdsNumbers = (input: Input): boolean => input.descendants().some(({ usedAsNumber }) => usedAsNumber);
    if (![...run.cx.heap.inputs.takenForNoText].every(holdsNumbers))
      return this.attempt(fn, { ...options, followsTexts: true }, own, slack);
    const mistaken = options.nonArrays ? [] : run.cx.heap.inputs.all.filter((input) => input.isMistakenForArray);
    if (mistaken.length === 0) return run;
    return this.attempt(fn, { ...options, nonArrays: new Set(mistaken.map((input) => input.path())) }, own, slack);
  }

  private verify(fn: FunctionIR): Judgement | undefined {
    if (!this.verified.has(fn)) {
      this.verified.set(fn, undefined);
      const options = { ...this.options, range: undefined, observe: false };
      const isComparable =
        fn !== this.subject &&
        fn.contract.claims.length > 0 &&
        JSON.stringify(fn.contract.model) === JSON.stringify(this.subject.contract.model);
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

/** Whether there is nothing that `--strict` could refuse. Where nothing is claimed, each loss in a result is a warning. */
export function isSatisfying({ cx: { fn, findings }, stopped, results, doubts }: Run): boolean {
  if (stopped || !findings.isClean) return false;
  if (fn.claims.length === 0)
    return doubts.length === 0 && results.every(({ judgement }) => judgement.causes.length === 0);
  const records = fn.claims.map((claim) => findings.claims.get(claim));
  return records.every((record) => record?.holds && !assumesRange(record));
}

/** Whether it takes overflow or underflow not to happen. */
export function assumesRange(record: ClaimRecord): boolean {
  return !isGranted(record, ~(NO_OVERFLOW | NO_UNDERFLOW));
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
