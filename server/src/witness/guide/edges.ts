import type { Operation } from "../../rules/operation";
import type { Span } from "../../text/span";
import type { Candidate } from "../inputs/slot";
import type { Trials } from "../trials";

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

/** Of a long run, only so many are listed. */
const MAX_EDGES = 4000;

/** The edges of the computed run, in order. If a `@pre` or `@assume` excluded it, the last is that one's. */
export function edgesOf(trials: Trials, candidate: Candidate): Edge[] {
  const edges: Edge[] = [];
  const counts = new Map<Span, number>();
  const note = (span: Span, value: number, target: number, isRequirement = false): void => {
    const occurrence = counts.get(span) ?? 0;
    counts.set(span, occurrence + 1);
    if (edges.length === MAX_EDGES) edges.pop();
    edges.push({ span, occurrence, value, target, isRequirement });
  };
  trials.computed(candidate, {
    comparison: (left, right, _, span) => note(span, left - right, 0),
    requirement: (left, right, _, span) => note(span, left - right, 0, true),
    operation: (operation, operands, result, span) => {
      for (const [value, target] of edgesAt(operation, operands, result)) note(span, value, target);
    },
  });
  trials.spent += 2 * edges.length;
  return edges;
}

function edgesAt(operation: Operation, [a, b]: readonly number[], result: number): [number, number][] {
  const { name, domain, accuracy, jumps } = operation;
  if (name === "add" || name === "subtract") return [[result, 0]];
  if (name === "divide") return [[b, 0]];
  if (name === "remainder") {
    return [
      [a / b, Math.round(a / b)],
      [b, 0],
    ];
  }
  if (name === "round") return [[a, Math.floor(a) + 0.5]];
  if (name === "sign" || name === "pow" || name === "atan2") return [[a, 0]];
  if (name === "tan")
    return [
      [result, 0],
      [Math.cos(a), 0],
    ];
  if (jumps) return [[a, Math.round(a)]];
  const ends = domain ? [domain.lo, domain.hi].filter(Number.isFinite) : [];
  const edges = ends.map((end): [number, number] => [a, end]);
  // Relative precision is lost near a zero of the function, as that of `sin` at π.
  if (accuracy.kind === "approximate") edges.push([result, 0]);
  return edges;
}
