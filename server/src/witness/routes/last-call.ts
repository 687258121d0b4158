// What the last step of a route is given, as plain data.
import { Meter } from "../base/meter";
import { SCAN } from "../base/tuning";
import type { Fault, Witness } from "../base/witness";
import type { Candidate } from "../inputs/candidate";
import { asPassed } from "../inputs/input";
import type { InputSpace } from "../inputs/space";
import { run } from "../interpreter/run";
import { doubles, modelOf } from "../numbers/doubles";
import { isArray, isObject, leavesOf, Reference, type Value } from "../runtime/values";
import { driverOf, seenIn } from "./driver";
import { receiverOf, type Route } from "./route";

/** An instance is given by its fields, as they are before the call. */
export function lastCallOf(
  route: Route,
  space: InputSpace,
  candidate: Candidate,
): Pick<Witness, "args" | "this"> & Pick<Fault, "inputs"> {
  const { fn, prelude } = space.subject;
  const subject = driverOf(route, fn.parent!(), prelude, "stops short");
  const { result } = run(subject, {
    numbers: doubles(modelOf(fn)),
    meter: new Meter(SCAN.runSteps),
    supply: (context) => space.supply(context, candidate, asPassed),
  });
  const seen = seenIn(result);
  const args = ("args" in route ? route.args : []).flatMap((argument) => {
    const data = dataOf(seen.get(argument.name), []);
    return "isRest" in argument && argument.isRest ? (data as unknown[]) : [data];
  });
  const inputs = [...seen].flatMap(([name, value]) =>
    [...leavesOf(value, name)].flatMap(([path, leaf]) => (typeof leaf === "number" ? [{ path, value: leaf }] : [])),
  );
  return { args, ...(receiverOf(route) && { this: dataOf(seen.get("this"), []) }), inputs };
}

function dataOf(value: Value<number>, outer: readonly Reference[]): unknown {
  if (typeof value === "bigint") return String(value);
  if (!(value instanceof Reference)) return value;
  if (outer.includes(value)) return undefined;
  const part = (each: Value<number>): unknown => dataOf(each, [...outer, value]);
  if (isArray<number>(value)) return value.elements.map(part);
  if (!isObject<number>(value) || value.isStored) return undefined;
  return Object.fromEntries([...value.fields].map(([name, field]) => [name, part(field)]));
}
