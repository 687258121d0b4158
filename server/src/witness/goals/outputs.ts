import type { InputSpace } from "../inputs/space";
import { finished, type Run } from "../interpreter/run";
import { errorOf } from "../numbers/error";
import type { NumberSystem } from "../numbers/number-system";
import type { Evidence } from "../runs/examiner";
import { isArray, isNumber, isObject, leavesOf, Reference, type Value } from "../runtime/values";

/** One thing that a caller can see, in both runs. */
interface Output<N> extends Evidence<N> {
  target: string;
  /** Their distance in relation to their size; infinite where they are not two finite numbers, and differ. */
  gap: number;
}

/** What the call returns, then what it leaves in its inputs. */
export function outputsOf<N>(
  space: InputSpace,
  numbers: NumberSystem<N>,
  computed: Run<number>,
  exact: Run<N>,
): Output<N>[] {
  if (computed.ending !== "returned") return [];
  const roots: [string, Value<number>, Value<N>][] = [["return", computed.result, exact.result]];
  if (computed.receiver instanceof Reference) roots.push(["this", computed.receiver, exact.receiver]);
  space.parameters.forEach(({ path }, index) => {
    if (computed.args[index] instanceof Reference) roots.push([path, computed.args[index], exact.args[index]]);
  });
  return roots.flatMap(([name, ours, theirs]): Output<N>[] => {
    if (finished(exact) && ours instanceof Reference !== theirs instanceof Reference) {
      const [value, other] = [summarised(ours), summarised(theirs)];
      if (value === undefined || other === undefined) return [];
      return [{ computed: value, exact: other, error: Infinity, gap: Infinity, target: name }];
    }
    const [leaves, exactLeaves] = [leavesOf(ours, name), leavesOf(theirs, name)];
    return [...new Set([...leaves.keys(), ...exactLeaves.keys()])].flatMap((target) => {
      const [value, other] = [leaves.get(target), exactLeaves.get(target)];
      if (value instanceof Reference || other instanceof Reference) return [];
      const compared = finished(exact) ? compare(numbers, value, other) : { computed: shown(value), error: 0, gap: 0 };
      return [{ ...compared, target }];
    });
  });
}

type Plain = string | bigint | boolean | null | undefined;

function shown<N>(value: N | Plain): N | string {
  if (typeof value === "string") return JSON.stringify(value);
  return isNumber<N>(value) ? value : String(value);
}

/** For a result that is an array in one run and, say, `null` in the other. */
function summarised<N>(value: Value<N>): N | string | undefined {
  if (!(value instanceof Reference)) return shown<N>(value);
  return isArray(value) ? "an array" : isObject(value) ? "an object" : undefined;
}

function compare<N>(numbers: NumberSystem<N>, value: number | Plain, other: N | Plain): Omit<Output<N>, "target"> {
  const [computed, exact] = [shown<number>(value), shown<N>(other)];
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
