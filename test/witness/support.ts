import type { InputDescription, NumberInput } from "../../server/src/ir/inputs";
import type { Subject } from "../../server/src/witness/request";
import { lower } from "../support/lower";

export function number(lo = -Infinity, hi = Infinity, more: Partial<NumberInput> = {}): NumberInput {
  const carriesError = more.rp !== undefined || more.ap !== undefined;
  const error = carriesError ? Infinity : 0;
  return { kind: "number", lo, hi, integer: false, rp: error, ap: error, ...more };
}

export function array(element: InputDescription, lo = 0, hi = 2 ** 32 - 1, typed?: string): InputDescription {
  return { kind: "array", length: { lo, hi }, element, items: new Map(), typed };
}

export function object(fields: Record<string, InputDescription>): InputDescription {
  return { kind: "object", fields: new Map(Object.entries(fields)) };
}

/** The function `f` of this source, with these inputs. */
export function subjectOf(source: string, ...parameters: InputDescription[]): Subject {
  const { functions, prelude } = lower(source);
  return { fn: functions.find(({ name }) => name === "f")!, prelude, inputs: { parameters } };
}
