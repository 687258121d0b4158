// What kind of value an input is, where its type leaves that open.
import { INPUT_SHAPE } from "../../rules/assumptions";
import { type Condition, FALSE, known } from "../domain/condition";
import type { Input } from "../domain/input";
import type { State } from "../domain/state";
import type { Reference } from "../domain/values";
import type { HeapContext } from "../heap/heap";
import { asNumber, isShownToBe } from "../heap/input-numbers";

/** Nothing else has a length and elements. */
const ARRAY_LIKE = ["object", "function", "string"];
const TYPES = [...ARRAY_LIKE, "number", "boolean", "bigint", "symbol"];

/** `typeof value === name`, the same each time that it is asked. */
export function isOfType(cx: HeapContext, value: Reference, name: string): Condition {
  const { indices } = value;
  const input = value.object.input!;
  const { kind, optional } = input.shapeAt(indices);
  if (kind === "array" && !optional && !cx.mode.asPassed && !ARRAY_LIKE.includes(name)) return FALSE;
  if (name === "string" && kind === "undeclared" && isTakenForNoText(cx, value)) return known(false, INPUT_SHAPE);
  if (TYPES.some((other) => other !== name && isShownToBe(cx.state, value, other))) return FALSE;
  return input.answer(`typeof ${name}`, indices);
}

/** Code that takes several kinds of argument reads the parts of one on some paths, and uses it as a number on others. */
export function mayHavePartsHere(cx: HeapContext, { children, partsReadIn }: Input): boolean {
  const isElsewhere = (reader: State): boolean => {
    for (let state: State | undefined = reader; state; state = state.parent) {
      cx.budget.spend();
      const { guard } = state;
      const answer = guard.kind === "not" ? guard.operand : guard;
      if (answer.kind === "unknown" && cx.state.truths.get(answer) === (answer !== guard)) return true;
    }
    return false;
  };
  return [...children].some(([part, child]) => {
    const readers = partsReadIn.get(part);
    const isAnnotated = child.descendants().some(({ constraints }) => constraints.length > 0);
    return !readers || isAnnotated || ![...readers].every(isElsewhere);
  });
}

/** A string is in no range. If the code turns out to use no number of the input, the function is run again without this. */
function isTakenForNoText(cx: HeapContext, value: Reference): boolean {
  const input = value.object.input!;
  const number = input.outside || cx.options.followsTexts ? undefined : asNumber(cx, cx.state, value);
  if (!number || cx.state.judge(number).unbounded) return false;
  cx.heap.inputs.takenForNoText.add(input);
  return true;
}
