import { groupBy } from "../../text/memo";
import { type Axis, fit } from "./axis";

export interface Choice {
  /** What the call is given. */
  readonly value: number;
  /**
   * What the exact run starts from: the decimal that `value` prints as, or `value` moved by this share, from -1 to 1,
   * of the error that it may carry.
   */
  readonly perturbation: number | "decimal";
}

/** A choice for every axis that the chosen lengths bring into being. */
export type Candidate = ReadonlyMap<Axis, Choice>;

/** `candidate` with each of `axes` changed in turn. A new value is fitted to its axis. */
export function updated(
  candidate: Candidate,
  axes: readonly Axis[],
  change: (old: Choice, axis: Axis) => Partial<Choice>,
): Candidate {
  const result = new Map(candidate);
  for (const axis of axes) {
    const old = candidate.get(axis);
    // A row is gone once the array around it has been shortened.
    if (!old) continue;
    const { value, perturbation = old.perturbation } = change(old, axis);
    result.set(axis, { value: value === undefined ? old.value : fit(axis, value), perturbation });
  }
  return result;
}

export function axesOf(candidate: Candidate, kind: Axis["kind"]): Axis[] {
  return [...candidate.keys()].filter((axis) => axis.kind === kind);
}

/** The axes that hold the same as `axis` does, and so may have to move with it. */
export function axesEqualTo(candidate: Candidate, axis: Axis): Axis[] {
  const value = valueOf(candidate, axis);
  return axesOf(candidate, axis.kind).filter((other) => valueOf(candidate, other) === value);
}

export function valueOf(candidate: Candidate, axis: Axis): number {
  return candidate.get(axis)?.value ?? fit(axis, 0);
}

/** Its choices by path, which is the same for an axis in another space. */
export function choicesByPath(candidate: Candidate): Map<string, Choice> {
  return new Map([...candidate].map(([{ path }, choice]) => [path, choice]));
}

export function groupsOf(candidate: Candidate): Axis[][] {
  return [...groupBy(candidate.keys(), (axis) => axis.group).values()];
}
