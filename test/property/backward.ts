// A backward claim holds on a sample if the computed result lies between the exact results at two allowed inputs.
import { add, compare, isFiniteValue, isValue, multiply, subtract, toDouble, type Value } from "./oracle/real";
import type { Promised } from "./promises";
import { evaluateBound } from "./sampling/contract";
import { Runner } from "./sampling/runner";
import { inputsOf, type Sample } from "./sampling/sample";
import { covers } from "./sampling/space";
import type { Subject } from "./sampling/subject";

/** Each input costs a run. */
const MOST_MOVED = 12;

export function backwardPromise(subject: Subject, targets: string, text: string, assumes: string[]): Promised {
  const runner = new Runner(subject);
  return {
    kind: "backward",
    text: `backward ${targets} <= ${text}, assuming [${assumes}]`,
    test({ computed, exact, events }, sample) {
      const names = [...sample.coordinates.keys()].filter((name) =>
        targets.split(", ").some((target) => covers(target, name)),
      );
      const [result, unmoved] = [computed?.return, exact?.return];
      if (assumes.some((each) => events.has(each)) || sample.alias || names.length > MOST_MOVED || !isValue(unmoved))
        return { strain: 0 };
      if (!Number.isFinite(result) || !isFiniteValue(unmoved)) return { strain: Infinity, breach: `it is ${result}` };
      const side = compare(result, unmoved);
      if (side === 0) return { strain: 0 };
      const step = Math.expm1(
        evaluateBound(text, subject.contract.model, inputsOf(subject, sample, "computed")) * (1 + 1e-6),
      );
      const exactWith = (directions: Map<string, number>): Value | undefined => {
        const coordinates = [...sample.coordinates].map(([name, each]) => {
          const moved = directions.has(name) ? multiply(each.value, add(1, directions.get(name)! * step)) : undefined;
          return [name, { ...each, exact: moved }] as const;
        });
        const value = runner.run({ ...sample, coordinates: new Map(coordinates) } as Sample)?.exact?.return;
        return isValue(value) && isFiniteValue(value) ? value : undefined;
      };
      // Each input is moved the way that takes the exact result towards the computed one.
      const towards = names.map(
        (name) => [name, side * compare(exactWith(new Map([[name, 1]])) ?? unmoved, unmoved)] as const,
      );
      const furthest = exactWith(new Map(towards));
      if (furthest === undefined) return { strain: 0 };
      if (compare(result, furthest) !== side)
        return { strain: Math.abs(toDouble(subtract(result, unmoved)) / toDouble(subtract(furthest, unmoved))) || 0 };
      return { strain: Infinity, breach: `it is ${result}, but moving the inputs reaches only ${toDouble(furthest)}` };
    },
  };
}
