// The true error of what a call gave.
import type { Anything } from "./oracle/machine";
import {
  abs,
  compare,
  divide,
  floor,
  floorToBigInt,
  isFiniteValue,
  isValue,
  multiply,
  parseDecimal,
  sign,
  subtract,
  toDouble,
  toReal,
  type Value,
} from "./oracle/real";
import { shortestSpelling } from "./oracle/text";
import type { Runs } from "./sampling/runner";

export interface Pair {
  computed: number;
  exact: Value;
}

function keysOf(value: Anything): (string | number)[] {
  if (typeof value !== "object" || value === null) return [];
  return Symbol.iterator in value ? [...Array(value.length ?? 0).keys()] : Object.keys(value);
}

function walk(computed: Anything, exact: Anything, steps: string[], depth: number): Pair[] {
  if (steps.length === 0 && typeof computed === "number") return isValue(exact) ? [{ computed, exact }] : [];
  if (typeof computed !== "object" || computed === null || typeof exact !== "object" || exact === null) return [];
  if (depth === 0) return [];
  const [step, ...rest] = steps;
  const keys =
    step === undefined || /^\[[a-z]\]$/.test(step) ? keysOf(computed) : [step.replace(/^\.|^\["?|"?\]$/g, "")];
  return keys.flatMap((key) => walk(computed[key], exact[key], rest, depth - 1));
}

/**
 * The numbers that a target such as `return[i].x` names, where both runs have one. A claim on an array or object
 * covers the numbers inside it; a row of the results does not.
 */
export function pairsAt(target: string, { computed, exact }: Runs, inside = true): Pair[] {
  const steps = target.match(/\[[^\]]*\]|\.?[^.[]+/g)!;
  return walk(computed, exact, steps, steps.length + (inside ? 4 : 0));
}

/**
 * The values of a claimed variable, each time that it was declared. Where only one run got there, the other has NaN;
 * with `onSamePath`, only the times to which both took the same way count.
 */
export function pairsAtStatement(name: string, { probes }: Runs, onSamePath = false): Pair[] {
  const [computed, exact] = [probes!.computed, probes!.exact].map((all) => all.filter((probe) => probe.name === name));
  return [...Array(Math.max(computed.length, exact.length)).keys()]
    .filter((at) => !onSamePath || computed[at]?.path === exact[at]?.path)
    .flatMap((at) => walk(computed[at] ? computed[at].value : NaN, exact[at] ? exact[at].value : NaN, [], 0));
}

/** Infinite where the measure has no value. An error too small for a double counts as the smallest double. */
export function errorOf(measure: "rp" | "ap", { computed, exact }: Pair): number {
  if (!Number.isFinite(computed) || !isFiniteValue(exact)) return Infinity;
  const difference = subtract(computed, exact);
  if (difference === 0) return 0;
  if (measure === "ap") return Math.max(toDouble(abs(difference)), Number.MIN_VALUE);
  if (sign(computed) !== sign(exact)) return Infinity;
  const relative = toDouble(divide(difference, exact));
  if (Math.abs(relative) < 0.5) return Math.max(Math.abs(Math.log1p(relative)), Number.MIN_VALUE);
  return Math.abs(toReal(divide(computed, exact)).magnitude * Math.LN2);
}

/** Leaves room for the rounding in `errorOf`, and for a claim's 12 digits. */
export function exceeds(error: number, bound: number): boolean {
  return error > bound * (1 + 2e-11);
}

/** Whether the pair is as `@decimal` says. `places` is as it is written there, so perhaps empty. */
export function isDecimal({ computed, exact }: Pair, places: string): boolean {
  if (!Number.isFinite(computed) || !isFiniteValue(exact)) return false;
  if (places === "") return compare(exact, shortestSpelling(computed)) === 0;
  const units = multiply(exact, parseDecimal(`1e${places}`));
  return compare(units, floor(units)) === 0 && Number(`${floorToBigInt(floor(units))}e-${places}`) === computed;
}
