import type { Decimal } from "decimal.js";
import { exactValue } from "../../numeric/exact";
import type { Evidence } from "../goals/examiner";
import { driftedDecimal } from "../inputs/drift";
import type { Candidate, Choice, Slot } from "../inputs/slot";
import type { InputSpace, Place } from "../inputs/space";
import type { Real } from "../numbers/reals";
import type { Found, Witness } from "../witness";
import { callText } from "./call-text";

const MAX_SHOWN_ELEMENTS = 12;
const MAX_SHOWN_DRIFTS = 3;
/** In the witness itself; a sentence has only as many as it takes to see the difference. */
const EXACT_DIGITS = 24;

export function present(space: InputSpace, candidate: Candidate, evidence: Evidence<Real>): Found {
  const drifts = [...candidate].flatMap(([slot, choice]) => {
    const decimal = driftedDecimal(slot, choice);
    return decimal === undefined ? [] : [`\`${slot.path}\` standing for exactly ${decimal}`];
  });
  const shown = valuesShown(evidence);
  const passed = dataOf(space, candidate, (_, { value }) => value);
  const witness: Witness = {
    args: passed.args,
    computed: String(evidence.computed),
    exact: shown.exactInFull ?? "undefined",
    error: String(evidence.error),
    call: callText(space, candidate),
  };
  if (space.receiver) witness.this = passed.receiver;
  if (drifts.length > 0) {
    const meant = dataOf(
      space,
      candidate,
      (slot, choice) => driftedDecimal(slot, choice) ?? exactValue(choice.value).toString(),
    );
    witness.exactArgs = meant.args;
    if (space.receiver) witness.exactThis = meant.receiver;
  }
  return {
    witness,
    sentence: sentenceOf(space, callText(space, candidate, MAX_SHOWN_ELEMENTS), evidence, shown, drifts),
  };
}

function dataOf(
  space: InputSpace,
  candidate: Candidate,
  numberAt: (slot: Slot, choice: Choice) => unknown,
): { args: unknown[]; receiver: unknown } {
  const data = (place: Place): unknown => {
    const { description, slot } = place;
    const choice = slot && candidate.get(slot);
    const parts = place.partsIn(candidate).map(([key, part]) => [key, data(part)] as const);
    if (description.kind === "array") return parts.map(([, part]) => part);
    if (description.kind === "object") return Object.fromEntries(parts.filter(([, part]) => part !== undefined));
    if (description.kind === "text") return "";
    return slot && choice && (slot.kind === "boolean" ? choice.value === 1 : numberAt(slot, choice));
  };
  const args = space.parameters.flatMap((place, index) =>
    space.subject.fn.parameters[index].rest ? place.partsIn(candidate).map(([, part]) => data(part)) : [data(place)],
  );
  // JSON would turn these into `null`, which does not bring a default in.
  while (args.length > 0 && args.at(-1) === undefined) args.pop();
  return { args, receiver: space.receiver && data(space.receiver) };
}

interface Shown {
  computed: string;
  exact?: string;
  exactInFull?: string;
}

function valuesShown({ computed, exact }: Evidence<Real>): Shown {
  if (typeof exact !== "object") return { computed: String(computed), exact, exactInFull: exact };
  const { value } = exact;
  const rounded = (number: Decimal, digits: number): string => number.toSignificantDigits(digits).toString();
  if (
    typeof computed === "string" ||
    !Number.isFinite(computed) ||
    !value.isFinite() ||
    value.eq(exactValue(computed))
  ) {
    return { computed: String(computed), exact: rounded(value, 17), exactInFull: rounded(value, EXACT_DIGITS) };
  }
  const held = exactValue(computed);
  const distance = value.minus(held).abs();
  const digits = Math.max(value.e - distance.e + 3, 6);
  // JavaScript prints the double nearest to 0.1 as 0.1, which would hide the very error that is to be shown.
  const printsTruly = held.minus(String(computed)).abs().times(4).lt(distance);
  return {
    computed: printsTruly ? String(computed) : rounded(held, Math.max(digits, 18)),
    exact: rounded(value, value.toSignificantDigits(EXACT_DIGITS).sd() <= 17 ? Math.max(digits, 17) : digits),
    exactInFull: rounded(value, Math.max(digits, EXACT_DIGITS)),
  };
}

function sentenceOf(space: InputSpace, call: string, evidence: Evidence<Real>, shown: Shown, drifts: string[]): string {
  const { event, target } = evidence;
  const { model } = space.subject.fn.contract;
  const caller = call ? `\`${call}\`` : "This code";
  let computed: string;
  if (target === undefined) computed = `${caller} ${event}`;
  else if (target === "return") computed = `${caller} ${event ? `${event} and ` : ""}returns ${shown.computed}`;
  else computed = `${caller} ${event ? `${event} and ` : ""}gives ${shown.computed} for \`${target}\``;
  if (model) {
    const arithmetic = model.rounding === "nearest" ? model.format : `${model.format} rounding ${model.rounding}`;
    computed = `In ${arithmetic}, ${computed.replace(/^This/, "this")}`;
  }
  const listed = drifts.slice(0, MAX_SHOWN_DRIFTS).join(" and ");
  const meaning = listed && `with ${listed}${drifts.length > MAX_SHOWN_DRIFTS ? " and so on" : ""}`;
  if (target === undefined) return `${computed}${meaning && `, ${meaning}`}.`;
  const exact = `${meaning && `${meaning}, `}the exact ${target === "return" ? "result" : "value"}`;
  if (shown.exact !== undefined) return `${computed}; ${exact} is ${shown.exact}.`;
  return Number.isFinite(evidence.computed) && !event ? `${computed}; ${exact} does not exist.` : `${computed}.`;
}
