// What the analysis notes down on its way, for the service to report.
import type { ErrorAnnotation } from "../../ir/contract";
import type { FunctionIR } from "../../ir/program";
import { type Assumptions, dependingOn } from "../../rules/assumptions";
import { type Bound, bound } from "../../rules/bound";
import type { Cause } from "../../rules/causes";
import { atLargest, isGrowth } from "../../rules/growth";
import type { Judgement } from "../../rules/judgement";
import { quantitiesOf } from "../../rules/polynomial";
import { limitFrom, recentFacts } from "../../rules/prover";
import type { Span } from "../../text/span";
import { joinPaths } from "../domain/join-paths";
import type { State } from "../domain/state";
import type { Term } from "../domain/term";
import type { RefinedBound } from "./refiner";

/** A number at a place. */
export interface ValueAtPoint {
  readonly term: Term;
  readonly state: State;
  readonly judgement: Judgement;
}

/** A number in the source. `judgement` covers every visit; the term and state are those of the least accurate one. */
export interface Observation extends ValueAtPoint {
  readonly kind: "expression" | "declaration" | "parameter" | "annotation";
  readonly span: Span;
  readonly operatorSpan?: Span;
  readonly visits: number;
}

/** What all visits to a claim have shown. */
export interface ClaimRecord {
  holds: boolean;
  assumptions: Assumptions;
  /** Covers every number that it speaks of; absent where it speaks of none. */
  judgement?: Judgement;
  /** The claimed bound at the largest allowed lengths. */
  claimed: number | null;
  /** Why it could not even be checked. */
  obstacle?: string;
  /** Of the number that failed it. */
  refined?: RefinedBound;
  failed?: ValueAtPoint;
}

export interface Complaint {
  readonly code: "precondition" | "annotation";
  readonly span: Span;
  readonly calls: readonly Span[];
  readonly message: string;
  readonly suggestedPre?: string;
  readonly related?: { readonly span: Span; readonly message: string };
}

export class FindingSink {
  readonly claims = new Map<ErrorAnnotation, ClaimRecord>();
  readonly hazards = new Map<string, Cause>();
  readonly complaints = new Map<string, Complaint>();
  readonly observations = new Map<string, Observation>();
  /** Functions that unknown code may call. */
  readonly handedOver = new Set<FunctionIR>();
  /** Counted in trial passes too, which is how a loop learns that it may overflow. */
  overflows = 0;
  usesFloats = false;
  /** Whether a loop or a recursion was solved, so that bounds are worth showing in terms of its length. */
  repeats = false;

  warn(cause: Cause): void {
    const key = placeKey(cause);
    if (!this.hazards.has(key)) this.hazards.set(key, cause);
  }

  complain(complaint: Complaint): void {
    const key = placeKey(complaint);
    if (!this.complaints.has(key)) this.complaints.set(key, complaint);
  }

  observe(kind: Observation["kind"], span: Span, seen: ValueAtPoint, operatorSpan?: Span): void {
    const key = `${kind} ${span.start} ${span.end}`;
    const own = underFacts(seen);
    const earlier = this.observations.get(key);
    const { term, state } = earlier && earlier.judgement.ap.value > seen.judgement.ap.value ? earlier : seen;
    const judgement = earlier
      ? joinPaths([earlier.judgement, earlier.visits === 1 ? earlier.state.facts : undefined], [own, seen.state.facts])
      : own;
    this.observations.set(key, {
      kind,
      span,
      operatorSpan,
      term,
      state,
      judgement,
      visits: (earlier?.visits ?? 0) + 1,
    });
  }
}

/** Inside a loop's body its count is below the limit that holds at its head. */
function underFacts({ judgement, state }: ValueAtPoint): Judgement {
  if (!judgement.rp.growth && !judgement.ap.growth) return judgement;
  const limited = (error: Bound): Bound => {
    let { growth } = error;
    for (let count; (count = quantitiesOf(growth ?? []).findLast(({ role, atMost }) => role === "count" && !atMost));) {
      const { id } = count;
      const limits = recentFacts(state.facts).map((fact) => limitFrom(fact, count!));
      const found = limits.find(
        (each) => each?.upper && isGrowth(each.limit) && quantitiesOf(each.limit).every((other) => other.id < id),
      );
      if (!found) break;
      growth = atLargest(growth!, count, found.limit);
    }
    return bound(error.value, error.rule, error.assumptions, growth);
  };
  return { ...judgement, rp: limited(judgement.rp), ap: limited(judgement.ap) };
}

/** The same for two findings that would be shown as one. */
export function placeKey({ code, span, calls }: Pick<Cause | Complaint, "code" | "span" | "calls">): string {
  return `${code} ${calls[0]?.start} ${span.file} ${span.start} ${span.end}`;
}

export function valueAt(state: State, term: Term): ValueAtPoint {
  return { term, state, judgement: dependingOn(state.judge(term), state.reached) };
}
