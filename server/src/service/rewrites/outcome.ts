// Analyses a copy of a function to see what a rewrite has done. It looks for no examples, and gives no advice.
import { type Subject, subjectsOf } from "../../frontend/subject";
import type { SourceModule } from "../../frontend/modules/source-module";
import { infer } from "../../infer/infer";
import type { Judgement } from "../../rules/judgement";
import type { Span } from "../../text/span";
import { inferenceOptions } from "../analyse-function";
import type { AnalysisOptions } from "../analysis";
import { NOTICEABLE_LOSS, WORTHWHILE_GAIN } from "../tuning";

export interface Outcome {
  /** For each claim, whether it is proved. */
  proofs: boolean[];
  /** The operations that may give NaN or an infinity, and the calls that may break a `@pre`. */
  faults: number;
  /** Its results, and then the numbers that its claims are about. */
  values: (Judgement | undefined)[];
  /** The operations that its failed claims lose most at. */
  suspects: Span[];
  /** In the steps of the forward pass. */
  work: number;
}

/** Nothing where the function or its annotations have a mistake. */
export function outcomeOf(subject: Subject, options: AnalysisOptions): Outcome | undefined {
  if (subject.isBroken || subject.faults().length > 0) return undefined;
  const settings = inferenceOptions({ ...options, facts: false });
  const { fn, claims, hazards, complaints, results, stopped, work } = infer(subject.ir, settings);
  if (stopped) return undefined;
  const records = fn.claims.map((claim) => claims.get(claim));
  return {
    proofs: records.map((record) => !fn.body || (record?.holds === true && record.judgement !== undefined)),
    work,
    faults: hazards.length + complaints.length,
    values: [...results, ...records].map((each) => each?.judgement),
    suspects: records.flatMap((record) => {
      const { judgement, shares = [] } = record?.failed ?? {};
      return [...(judgement?.causes ?? []), ...shares.slice(0, 1)].map(({ span }) => span);
    }),
  };
}

/** The same function in a copy of its file. A rewrite adds and removes none, so each keeps its position. */
export function counterpart(subject: Subject, copy: SourceModule | undefined): Subject | undefined {
  return copy && subjectsOf(copy)[subjectsOf(subject.module).indexOf(subject)];
}

export function isWorse(before: Outcome, after: Outcome): boolean {
  const losesProof = before.proofs.some((wasProved, at) => wasProved && !after.proofs[at]);
  return losesProof || after.faults > before.faults;
}

/** Better means that a fault goes or a bound shrinks, and that nothing else pays for it. */
export function isBetter(before: Outcome, after: Outcome): boolean {
  const gains = before.values.map((value, at) => gainOf(value, after.values[at]));
  if (isWorse(before, after) || gains.some((gain) => gain < 1 / NOTICEABLE_LOSS)) return false;
  return after.faults < before.faults || gains.some((gain) => gain > WORTHWHILE_GAIN);
}

/** How many times smaller the bound has become: the relative one, if either has that. */
function gainOf(before: Judgement | undefined, after: Judgement | undefined): number {
  const bound = (value: Judgement | undefined, measure: "rp" | "ap"): number =>
    value && !value.nan ? value[measure].value : Infinity;
  const measure = Math.min(bound(before, "rp"), bound(after, "rp")) < Infinity ? "rp" : "ap";
  const [old, now] = [bound(before, measure), bound(after, measure)];
  return old === now ? 1 : old / now;
}
