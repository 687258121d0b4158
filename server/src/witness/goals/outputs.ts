import type { InputSpace } from "../inputs/space";
import { finished, type Run } from "../machine/run";
import { isArray, isNumber, isObject, leavesOf, Reference, type Value } from "../machine/values";
import type { Arithmetic } from "../numbers/arithmetic";
import { errorOf } from "../numbers/error";
import type { Evidence } from "./examiner";

/** One thing that a caller can see, in both runs. */
export interface Output<N> extends Evidence<N> {
  target: string;
  /** Their distance in relation to their size; infinite where they are not two finite numbers, and differ. */
  gap: number;
}

/** What the call returns, then what it leaves in its inputs. */
export function outputsOf<N>(
  space: InputSpace,
  numbers: Arithmetic<N>,
  computed: Run<number>,
  exact: Run<N>,
): Output<N>[] {
  if (computed.ending !== "returned") return [];
  const roots: [string, Value<number>, Value<N>][] = [["return", computed.result, exact.result]];
  if (computed.receiver instanceof Reference) roots.push(["this", computed.receiver, exact.receiver]);
  space.parameters.forEach(({ path }, index) => {
    if (computed.args[index] instanceof Reference) roots.push([path, computed.args[index], exact.args[index]]);
  });
  const outputs: Output<N>[] = [];
  roots.forEach(([name, ours, theirs]) => {
    if (finished(exact) && ours instanceof Reference !== theirs instanceof Reference) {
      const [value, twin] = [outlined(ours), outlined(theirs)];
      if (value === undefined || twin === undefined) return;
      outputs.push({ computed: value, exact: twin, error: Infinity, gap: Infinity, target: name });
      return;
    }
    const twins = leavesOf(theirs);
    const leaves = leavesOf(ours);
    for (const path of new Set([...leaves.keys(), ...twins.keys()])) {
      const [value, twin] = [leaves.get(path), twins.get(path)];
      if (value instanceof Reference || twin instanceof Reference) continue;
      const compared = finished(exact) ? compare(numbers, value, twin) : { computed: shown(value), error: 0, gap: 0 };
      outputs.push({ ...compared, target: name + path });
    }
  });
  return outputs;
}

type Plain = string | boolean | null | undefined;

function shown<N>(value: N | Plain): N | string {
  if (typeof value === "string") return JSON.stringify(value);
  return isNumber<N>(value) ? value : String(value);
}

/** For a result that is an array in one run and, say, `null` in the other. */
function outlined<N>(value: Value<N>): N | string | undefined {
  if (!(value instanceof Reference)) return shown<N>(value);
  return isArray(value) ? "an array" : isObject(value) ? "an object" : undefined;
}

function compare<N>(numbers: Arithmetic<N>, value: number | Plain, twin: N | Plain): Omit<Output<N>, "target"> {
  const [computed, exact] = [shown<number>(value), shown<N>(twin)];
  if (typeof computed === "string" || typeof exact === "string") {
    const gap = computed === exact ? 0 : Infinity;
    return { computed, exact, error: gap, gap };
  }
  // Both runs may hand back the same `Infinity` or NaN.
  if (!numbers.isFinite(exact) && Object.is(numbers.toDouble(exact), computed)) return { computed, error: 0, gap: 0 };
  const error = errorOf(numbers, "ap", computed, exact);
  const gap = error === 0 || error === Infinity ? error : error / Math.max(Math.abs(computed), error);
  return { computed, exact, error, gap };
}
