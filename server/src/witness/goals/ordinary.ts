// The search for an overflow or underflow that a proof assumes away, and that ordinary inputs bring about.
import type { InputDescription } from "../../ir/inputs";
import type { Interval } from "../../numeric/interval";
import type { Subject } from "../base/request";
import { ORDINARY } from "../base/tuning";
import type { Found } from "../base/witness";
import { InputSpace } from "../inputs/space";
import { modelOf } from "../numbers/doubles";
import { hazardOf } from "../numbers/hazards";
import type { Examination, Examiner } from "../runs/examiner";
import type { Experiment } from "../runs/experiment";
import { leavesOf } from "../runtime/values";
import { eventOf } from "./fault";

/** Nothing where the preconditions allow no ordinary inputs. */
export function ordinarySpace(subject: Subject): InputSpace | undefined {
  let isEmpty = false;
  const within = <Limits extends Interval>(limits: Limits, most: number): Limits => {
    isEmpty ||= limits.lo > most || limits.hi < -most;
    return { ...limits, lo: Math.max(limits.lo, -most), hi: Math.min(limits.hi, most) };
  };
  const all = <Key>(parts: Map<Key, InputDescription>) =>
    new Map([...parts].map(([key, part]) => [key, narrowed(part)]));
  const narrowed = (input: InputDescription): InputDescription => {
    // A whole number is most often a count, as a length is. Enough passes make any product overflow.
    const isCount =
      input.kind === "number" && input.integer && input.lo <= ORDINARY.length && input.hi >= -ORDINARY.length;
    if (input.kind === "number") return within(input, isCount ? ORDINARY.length : ORDINARY.most);
    if (input.kind === "object") return { ...input, fields: all(input.fields) };
    if (input.kind !== "array") return input;
    return {
      ...input,
      length: within(input.length, ORDINARY.length),
      element: narrowed(input.element),
      items: all(input.items),
    };
  };
  const { parameters, receiver } = subject.inputs;
  const inputs = { parameters: parameters.map(narrowed), receiver: receiver && narrowed(receiver) };
  return isEmpty ? undefined : new InputSpace({ ...subject, inputs }, ORDINARY.least);
}

/** The score is how many powers of two the run's most extreme number lies from 1. */
export function ordinaryExaminer(space: InputSpace): Examiner {
  const model = modelOf(space.subject.fn);
  return <N>(experiment: Experiment<N>): Examination<N> | undefined => {
    let score = 0;
    let fault: (NonNullable<Found["fault"]> & { event: string }) | undefined;
    const computed = experiment.computed({
      operation(operation, operands, result, span) {
        if (result !== 0 && Number.isFinite(result)) score = Math.max(score, Math.abs(Math.log2(Math.abs(result))));
        const code = fault ? undefined : hazardOf(operation, operands, result, model);
        if (code === "overflow" || (code && code !== "underflow" && experiment.underflowed))
          fault = { code, span, event: eventOf(code, operation, operands) };
      },
    });
    if (computed?.ending !== "returned") return undefined;
    const [target, value] =
      [...leavesOf(computed.result, "return")].find(([, each]) => typeof each === "number" && !Number.isFinite(each)) ??
      [];
    if (!fault || typeof value !== "number") return { score };
    const { event, ...place } = fault;
    return { score, evidence: { event, fault: place, target, computed: value, error: Infinity } };
  };
}
