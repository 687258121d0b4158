import { FAULT_KINDS } from "../base/witness";
import { lengthOf } from "../guide/shrink";
import { parameterOf } from "../inputs/axis";
import { axesOf, type Candidate, valueOf } from "../inputs/candidate";
import type { Symptom } from "./judge";

/** A call that shadowed runs find at fault. */
export interface Suspect {
  readonly candidate: Candidate;
  readonly symptom: Symptom;
  readonly cost: number;
}

/** Lower for a worse fault. */
export function rankOf({ kind, minor }: Pick<Symptom, "kind" | "minor">): number {
  return FAULT_KINDS.indexOf(kind) + (minor ? FAULT_KINDS.length : 0);
}

/** Lower for a call that is shorter, has rounder numbers nearer to 1, and is more plainly wrong. */
export function costOf(candidate: Candidate, { score }: Symptom): number {
  const oddityOf = (value: number): number => extremityOf(value) + Number(!/^[01]e/.test(value.toExponential())) / 2;
  const oddity = axesOf(candidate, "number").reduce((sum, axis) => sum + oddityOf(valueOf(candidate, axis)), 0);
  return lengthOf(candidate) + oddity / 3 - Math.min(score, 4) / 2;
}

/** From so many powers of ten from 1, an input is unusual, and then out of the way. */
const [UNUSUAL, EXTREME] = [5, 7];
/** Beside everyday numbers, one of this size is no measure or count of the same thing. */
const VAST = 1e10;
/** The corners of a triangle on a map. */
const MOST_UNUSUAL = 6;

/**
 * Whether it takes one vast input among everyday ones, many unusual ones, or two that are out of the way, each
 * by itself. Tiny parts of one argument count as one, as do large numbers, such as times.
 */
export function isFarFetched(candidate: Candidate): boolean {
  const numbers = axesOf(candidate, "number");
  const unusual = numbers.filter((axis) => extremityOf(valueOf(candidate, axis)) >= UNUSUAL);
  const extremes = unusual.flatMap((axis) => {
    const size = Math.abs(valueOf(candidate, axis));
    return extremityOf(size) < EXTREME ? [] : [size > 1 ? "large" : parameterOf(axis)];
  });
  const isLoneGiant = unusual.length === 1 && numbers.length > 1 && Math.abs(valueOf(candidate, unusual[0])) >= VAST;
  return isLoneGiant || unusual.length > MOST_UNUSUAL || new Set(extremes).size > 1;
}

/** Lower for a better suspect. One that is far-fetched comes after any other but a minor one. */
export function compareSuspects(a: Suspect, b: Suspect): number {
  const standing = ({ candidate, symptom }: Suspect): number =>
    symptom.minor || !isFarFetched(candidate) ? 2 * rankOf(symptom) : 2 * FAULT_KINDS.length - 1;
  return standing(a) - standing(b) || a.cost - b.cost;
}

/** How many powers of ten it lies from 1. */
export function extremityOf(value: number): number {
  return value === 0 ? 0 : Math.abs(Math.log10(Math.abs(value)));
}
