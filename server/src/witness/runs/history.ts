// What a run did, step by step.
import type { Operation } from "../../rules/operation";
import { type Span, spanKey } from "../../text/span";
import { HISTORY } from "../base/tuning";
import type { NumberSystem } from "../numbers/number-system";
import type { Observer } from "../runtime/run-state";

/** An operation, or with none a comparison, whose result is then 1 or 0. */
export interface Event<N> {
  readonly operation?: Operation;
  readonly span: Span;
  /** The same for the same passage of this place in another run. */
  readonly key: string;
  readonly operands: readonly N[];
  readonly result: N;
}

export class History<N> {
  readonly events: Event<N>[] = [];
  private readonly passages = new Map<Span, number>();

  constructor(private readonly numbers: NumberSystem<N>) {}

  get isComplete(): boolean {
    return this.events.length < HISTORY.maxEvents;
  }

  readonly observer: Observer<N> = {
    operation: (operation, operands, result, span) => this.note(operation, span, operands, result),
    comparison: (left, right, outcome, span) =>
      this.note(undefined, span, [left, right], this.numbers.fromDouble(Number(outcome))),
  };

  private note(operation: Operation | undefined, span: Span, operands: readonly N[], result: N): void {
    if (!this.isComplete) return;
    const passage = this.passages.get(span) ?? 0;
    this.passages.set(span, passage + 1);
    const key = `${spanKey(span)} ${operation?.name} ${passage}`;
    this.events.push({ operation, span, key, operands, result });
  }
}
