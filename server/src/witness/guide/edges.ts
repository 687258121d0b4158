import type { Operation } from "../../rules/operation";
import type { Span } from "../../text/span";
import { SEARCH } from "../base/tuning";
import type { Candidate } from "../inputs/candidate";
import type { Runner } from "../runs/runner";

/**
 * A place in a run where trouble starts if `value` reaches `target`: a sum cancels, a comparison turns, a `floor`
 * steps, an argument leaves its domain.
 */
export interface Edge {
  readonly span: Span;
  /** How many edges with this span came before it. */
  readonly occurrence: number;
  readonly value: number;
  readonly target: number;
  readonly isRequirement: boolean;
}

/** The edges of the computed run, in order. If a `@pre` or `@assume` excluded it, the last is that one's. */
export function edgesOf(runner: Runner, candidate: Candidate): Edge[] {
  const edges: Edge[] = [];
  const counts = new Map<Span, number>();
  const note = (span: Span, value: number, target: number, isRequirement = false): void => {
    const occurrence = counts.get(span) ?? 0;
    counts.set(span, occurrence + 1);
    if (edges.length === SEARCH.maxEdges) edges.pop();
    edges.push({ span, occurrence, value, target, isRequirement });
  };
  runner.computed(candidate, {
    comparison: (left, right, _, span) => note(span, left - right, 0),
    requirement: (left, right, span) => note(span, left - right, 0, true),
    operation: (operation, operands, result, span) =>
      visitEdges(operation, operands, result, (value, target) => note(span, value, target)),
  });
  runner.spent += 2 * edges.length;
  return edges;
}

type Visit = (value: number, target: number) => void;

function visitEdges(operation: Operation, [a, b]: readonly number[], result: number, visit: Visit): void {
  const { name, domain, accuracy, jumps } = operation;
  if (name === "remainder") visit(a / b, Math.round(a / b));
  if (name === "add" || name === "subtract") visit(result, 0);
  else if (name === "divide" || name === "remainder") visit(b, 0);
  else if (name === "round") visit(a, Math.floor(a) + 0.5);
  else if (name === "sign" || name === "pow" || name === "atan2") visit(a, 0);
  else if (jumps) visit(a, Math.round(a));
  else {
    for (const end of domain ? [domain.lo, domain.hi] : []) if (Number.isFinite(end)) visit(a, end);
    // The relative error is unbounded near a zero of the function, as that of `sin` at π, and near a pole.
    if (accuracy.kind === "approximate") visit(result, 0);
    if (name === "tan") visit(Math.cos(a), 0);
  }
}
