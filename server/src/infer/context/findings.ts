// What the analysis notes down on its way, for the service to report.
import type { ClaimAnnotation } from "../../ir/contract";
import type { FunctionIR } from "../../ir/program";
import { type Assumptions, dependingOn } from "../../rules/assumptions";
import { type Bound, bound } from "../../rules/bound";
import type { Cause } from "../../rules/causes";
import type { SizeBound } from "../../rules/formulas/writable";
import { atLargest } from "../../rules/growth";
import type { Judgement } from "../../rules/judgement";
import { quantitiesOf } from "../../rules/polynomial";
import { upperLimitOf } from "../../rules/prover";
import { type Span, spanKey } from "../../text/span";
import { joinPaths } from "../domain/join-paths";
import type { State } from "../domain/state";
import type { Term } from "../domain/term";
import type { Value } from "../domain/values";
import type { RefinedBound } from "./refiner";

/** A number at a place. */
export interface ValueAtPoint {
  readonly term: Term;
  readonly state: State;
  readonly judgement: Judgement;
}

/** A judgement, and what refinement found to be each operation's part in its bound, largest first. */
export interface Refined {
  readonly judgement: Judgement;
  /** Where terms may cancel, and no range gives a number. */
  readonly size?: SizeBound;
  readonly shares?: readonly { readonly span: Span; readonly share: number }[];
}

/** A number in the source. `judgement` covers every visit; the term and state are those of the least accurate one. */
export interface Observation extends ValueAtPoint {
  readonly kind: "expression" | "declaration" | "parameter" | "annotation";
  readonly span: Span;
  readonly operatorSpan?: Span;
  readonly visits: number;
  /** What the term was made of, which need not be a number. */
  readonly source?: Value;
}

/** What all visits to a claim have shown. */
export interface ClaimRecord {
  holds: boolean;
  assumptions: Assumptions;
  /** Covers every number that it speaks of; absent where it speaks of none. */
  judgement?: Judgement;
  /** The same in the size of the terms, for each that has an error. */
  sizes?: (SizeBound | undefined)[];
  /** The claimed bound at the largest allowed lengths. */
  claimed: number | null;
  /** Why it could not even be checked. */
  obstacle?: string;
  /** Why a `@backward` claim has no bound. Where it has one, that is the `rp` of `judgement`. */
  why?: string;
  /** The number that failed it. `isStored` says that it was not computed here, but read or returned by a call. */
  failed?: Refined & { readonly span?: Span; readonly isStored: boolean; readonly worst?: RefinedBound["worst"] };
}

export interface Complaint extends Omit<Cause, "code" | "rp"> {
  readonly code: "precondition" | "annotation";
  readonly related?: { readonly span: Span; readonly message: string };
}

/** `plain`: no loop is solved as a linear system or by a stopping rule. `unrolled`: nor that, and short ones are unrolled. */
export type WayToLoop = "plain" | "unrolled";

export class FindingSink {
  readonly claims = new Map<ClaimAnnotation, ClaimRecord>();
  readonly hazards = new Map<string, Cause>();
  readonly complaints = new Map<string, Complaint>();
  readonly observations = new Map<string, Observation>();
  /** Functions that unknown code may call. */
  readonly handedOver = new Set<FunctionIR>();
  /** Counted in trial passes too, which is how a loop learns that it may overflow. */
  overflows = 0;
  usesFloats = false;
  /** Whether an operation was found to be free of error by what went before it, as in a compensated sum. */
  compensates = false;
  /** For a `@backward` claim: the numbers that decide what the code does, in a comparison, or as a key, a length or text. */
  readonly comparisons: (readonly Term[])[] = [];
  /** Whether a loop or a recursion was solved, so that bounds are worth showing in terms of its length. */
  repeats = false;
  /** Those that would have treated some loop differently. */
  readonly otherWays = new Set<WayToLoop>();

  get isClean(): boolean {
    return this.hazards.size + this.complaints.size === 0;
  }

  warn(cause: Cause): void {
    const key = placeKey(cause);
    if (!this.hazards.has(key)) this.hazards.set(key, cause);
  }

  complain(complaint: Complaint): void {
    const key = placeKey(complaint);
    if (!this.complaints.has(key)) this.complaints.set(key, complaint);
  }

  observe(kind: Observation["kind"], span: Span, seen: ValueAtPoint, operatorSpan?: Span, source?: Value): void {
    const key = `${kind} ${span.start} ${span.end}`;
    const own = underFacts(seen);
    const earlier = this.observations.get(key);
    const { term, state } = earlier && earlier.judgement.ap.value > seen.judgement.ap.value ? earlier : seen;
    const judgement = earlier
      ? joinPaths([earlier.judgement, earlier.visits === 1 ? earlier.state.facts : undefined], [own, seen.state.facts])
      : own;
    const visits = (earlier?.visits ?? 0) + 1;
    this.observations.set(key, { kind, span, operatorSpan, term, state, judgement, visits, source });
  }
}

/** Inside a loop's body its count is below the limit that holds at its head. */
function underFacts({ judgement, state }: ValueAtPoint): Judgement {
  if (!judgement.rp.growth && !judgement.ap.growth) return judgement;
  const limited = (error: Bound): Bound => {
    let { growth } = error;
    for (let count; (count = quantitiesOf(growth ?? []).findLast(({ role, atMost }) => role === "count" && !atMost));) {
      const limit = upperLimitOf(count, state.facts);
      if (!limit) break;
      growth = atLargest(growth!, count, limit);
    }
    return bound(error.value, error.rule, error.assumptions, growth);
  };
  return { ...judgement, rp: limited(judgement.rp), ap: limited(judgement.ap) };
}

/** The same for two findings that would be shown as one. */
export function placeKey({ code, span, calls }: Pick<Cause | Complaint, "code" | "span" | "calls">): string {
  return `${code} ${calls[0]?.start} ${spanKey(span)}`;
}

export function valueAt(state: State, term: Term): ValueAtPoint {
  return { term, state, judgement: dependingOn(state.judge(term), state.reached) };
}
