// The value of a bound in the size of the terms, worked out in exact arithmetic from the exact inputs.
import { ExactMachine } from "../oracle/exact-machine";
import { Program } from "../oracle/program";
import { add, COARSE_BITS, compare, isFiniteValue, isValue, run, toDouble, type Value } from "../oracle/real";
import { evaluateBound } from "./contract";
import { callWith, inputsOf, type Sample } from "./sample";
import type { Subject } from "./subject";

export const isInSizes = (text: string) => text.includes("Math.abs(");

/** Gives Infinity where the bound has no value, and so says nothing. */
export function sizeEvaluator(subject: Subject, text: string): (sample: Sample) => number {
  const index = /\[[^\]]*?\b([ijkmn])\b/.exec(text.slice(text.search(/\b(sum|max)\(/)))?.[1] ?? "i";
  const code = text
    .replace(/(?<![\w.])(\d[\d._]*(?:e[-+]?\d+)?)u\b/g, "($1 * u)")
    .replace(/(?<![\w.])(sum|max)\(/g, `$$$1((${index}) => `);
  const source = `export const make = (u, $sum, $max) => function (${subject.signature}) { return ${code}; };`;
  const machine = new ExactMachine();
  let longest = 0;
  const fold = (combine: (a: Value, b: Value) => Value) => (term: (at: number) => Value) => {
    let total: Value = 0;
    for (let at = -3; at < longest + 3; at++) {
      machine.start(1e4);
      let value: Value | undefined;
      try {
        value = term(at);
      } catch {
        continue; // A field of an element that does not exist.
      }
      if (machine.events.has("in-bounds")) continue;
      if (!isValue(value) || !isFiniteValue(value)) return Infinity;
      total = combine(total, value);
    }
    return total;
  };
  machine.start(1e4);
  const { make } = new Program(() => source).load("/bound.ts", machine);
  const bound = make(
    evaluateBound("u", subject.contract.model),
    fold(add),
    fold((a, b) => (compare(a, b) < 0 ? b : a)),
  );
  return (sample) => {
    longest = Math.max(
      16,
      ...[...sample.coordinates].map(([name, { value }]) => (name.endsWith(".length") ? value : 0)),
    );
    Object.assign(run, { bits: COARSE_BITS, abandoned: false });
    machine.start(1e4);
    try {
      const value = callWith(subject, bound, inputsOf(subject, sample, "exact", { globals: machine.globals }));
      if (run.abandoned || !isValue(value) || !isFiniteValue(value)) return Infinity;
      // `errorOf` takes any error for at least the smallest double.
      return value === 0 ? 0 : Math.max(toDouble(value), 1e-300);
    } catch {
      return Infinity;
    }
  };
}
