// What went wrong in a witness's own run: the two runs are compared step by step, back from the wrong number.
import { type Model, roundoff } from "../../numeric/format";
import { CANCELLATION_FACTOR } from "../../rules/tuning";
import { sameSpan, type Span } from "../../text/span";
import { HISTORY } from "../base/tuning";
import type { Culprit } from "../base/witness";
import { doubles } from "../numbers/doubles";
import { errorOf } from "../numbers/error";
import { hazardOf, isSum, lossIn } from "../numbers/hazards";
import type { NumberSystem } from "../numbers/number-system";
import type { Experiment } from "../runs/experiment";
import { type Event, History } from "../runs/history";

/** Where to start: the operation that gave Infinity or NaN, or else the number that came out wrong and how wrong. */
export type Symptom = { span: Span } | { value: number | string; relativeError: number };

/** Nothing where no one step is at fault, as when roundings only add up. */
export function culpritIn<N>(experiment: Experiment<N>, model: Model, symptom: Symptom): Culprit | undefined {
  const [ours, theirs] = [new History(doubles(model)), new History(experiment.numbers)];
  const computed = experiment.computed(ours.observer);
  if (!computed || !ours.isComplete || !experiment.exact(computed, theirs.observer)) return undefined;
  const runs = new Runs(experiment.numbers, model, ours.events, theirs.events);
  if ("span" in symptom) {
    const start = ours.events.findIndex(({ span, result }) => sameSpan(span, symptom.span) && !Number.isFinite(result));
    return runs.blame(start) ?? runs.firstParting(start);
  }
  if (symptom.relativeError < Math.min(CANCELLATION_FACTOR * roundoff(model), HISTORY.plainlyWrong)) return undefined;
  const start = runs.producerOf(symptom.value, ours.events.length);
  // A step that is right in itself does not explain a wrong result: a run that leaves a loop early has such a last step.
  const explains = start >= 0 && 10 * runs.errorAt(start) >= Math.min(symptom.relativeError, 1);
  return (explains ? runs.blame(start) : undefined) ?? runs.firstParting(ours.events.length);
}

class Runs<N> {
  private readonly exact: Map<string, Event<N>>;

  constructor(
    private readonly numbers: NumberSystem<N>,
    private readonly model: Model,
    private readonly computed: readonly Event<number>[],
    exact: readonly Event<N>[],
  ) {
    this.exact = new Map(exact.map((event) => [event.key, event]));
  }

  /** Numbers carry no record of their making, so this is the latest operation that gave the same one. */
  producerOf(value: number | string, before: number): number {
    let at = before - 1;
    while (at >= 0 && !(this.computed[at].operation && Object.is(this.computed[at].result, value))) at--;
    return at;
  }

  errorAt(at: number): number {
    const { key, result } = this.computed[at];
    const exact = this.exact.get(key);
    return exact ? errorOf(this.numbers, "rp", result, exact.result) : Infinity;
  }

  /** Follows the least accurate operand back, to the step that made the error far larger than it found it. */
  blame(start: number): Culprit | undefined {
    let strayed: Culprit | undefined;
    for (let at = start; at >= 0;) {
      const event = this.computed[at];
      const { operation, operands, result } = event;
      const exact = this.exact.get(event.key);
      if (!exact || !operation) break;
      const found = (kind: Culprit["kind"]): Culprit => this.culprit(kind, event, exact);
      const hazard = hazardOf(operation, operands, result, this.model);
      if (hazard === "overflow" || hazard === "underflow") return found(hazard);
      if (hazard && !this.numbers.isFinite(exact.result)) return this.vanishedBefore(at) ?? found("undefined");
      if (hazard === "domain") strayed = found("strayed");

      const errorsIn = (measure: "rp" | "ap"): number[] =>
        operands.map((operand, side) => errorOf(this.numbers, measure, operand, exact.operands[side]));
      const inherited = Math.max(...errorsIn("rp"), roundoff(this.model) / 2);
      const error = errorOf(this.numbers, "rp", result, exact.result);
      if (!hazard && error > CANCELLATION_FACTOR * inherited)
        return found(operation.jumps && this.steps(event, exact) ? "jump" : lossIn(operation));
      if (strayed && inherited < CANCELLATION_FACTOR * roundoff(this.model)) break;
      const errors = errorsIn(isSum(operation) ? "ap" : "rp");
      at = this.producerOf(operands[errors.indexOf(Math.max(...errors))], at);
    }
    return strayed;
  }

  /** What stands in for the exact run here has the range of a double, so it loses such a number too. */
  private vanishedBefore(before: number): Culprit | undefined {
    const event = this.computed
      .slice(0, before)
      .find(
        ({ operation, operands, result }) =>
          result === 0 && operation && hazardOf(operation, operands, result, this.model) === "underflow",
      );
    const exact = event && this.exact.get(event.key);
    return exact && this.culprit("underflow", event, exact);
  }

  /** The first test or step at which the runs went different ways. */
  firstParting(before: number): Culprit | undefined {
    for (const event of this.computed.slice(0, Math.max(0, before))) {
      const exact = this.exact.get(event.key);
      if (!exact) continue;
      if (!event.operation && event.result !== this.numbers.toDouble(exact.result))
        return this.culprit("test", event, exact);
      if (event.operation?.jumps && this.steps(event, exact)) return this.culprit("jump", event, exact);
    }
    return undefined;
  }

  /** Whether the runs are on different pieces of a function that jumps. */
  private steps({ operation, operands, result }: Event<number>, exact: Event<N>): boolean {
    const gap = errorOf(this.numbers, "ap", result, exact.result);
    if (operation!.name === "digits") return gap > Number.EPSILON * Math.abs(result);
    return gap > (operation!.name === "remainder" ? Math.abs(operands[1]) / 2 : 0.5);
  }

  private culprit(
    kind: Culprit["kind"],
    { span, operation, operands, result }: Event<number>,
    exact: Event<N>,
  ): Culprit {
    const inDoubles = (value: N): number => this.numbers.toDouble(value);
    return {
      kind,
      span,
      operation: operation?.name,
      computed: { operands, result },
      exact: { operands: exact.operands.map(inDoubles), result: inDoubles(exact.result) },
    };
  }
}
