/** A witness in words. A reader takes `0.1` in a call for one tenth, so the sentence says where it is anything else. */
import type { Decimal } from "decimal.js";
import { exactValue } from "../../numeric/exact";
import { driftedDecimal } from "../inputs/drift";
import { type Candidate, mayDrift, type Slot, valueOf } from "../inputs/slot";
import type { InputSpace } from "../inputs/space";
import type { Confirmed } from "../search";
import { CallWriter, numberText } from "./call-text";
import type { Shown } from "./digits";

const MAX_SHOWN_ELEMENTS = 16;
const MAX_SHOWN_DRIFTS = 3;

export function sentenceOf(space: InputSpace, found: Confirmed, shown: Shown): string {
  const { candidate, evidence, restsOnStorage } = found;
  const { event, target } = evidence;
  const { model } = space.subject.fn.contract;
  const call = new CallWriter(space, candidate, MAX_SHOWN_ELEMENTS).call();
  const value = `${evidence.computed}${shown.computedInFull ? ` (in full, ${shown.computedInFull})` : ""}`;
  const outcome = target && (target === "return" ? `returns ${value}` : `gives ${value} for \`${target}\``);
  const arithmetic =
    model && (model.rounding === "nearest" ? model.format : `${model.format} rounding ${model.rounding}`);
  const caller = call ? `\`${call}\`` : "the code";
  const computed = `${arithmetic ? `in ${arithmetic}, ` : ""}${caller} ${[event, outcome].filter(Boolean).join(" and ")}`;

  const slots = space.numbersIn(candidate);
  const meaning = meaningOf(candidate, slots) + (restsOnStorage ? storageOf(candidate, slots) : "");
  if (target === undefined) return `${computed}${meaning}.`;
  const exact = `the exact ${target === "return" ? "result" : "value"}`;
  if (shown.exact !== undefined) return `${computed}; ${exact} is ${shown.exact}${meaning}.`;
  return Number.isFinite(evidence.computed) && !event
    ? `${computed}; ${exact} does not exist${meaning}.`
    : `${computed}.`;
}

/** The double's own digits, unless it is just the decimal that it prints as. */
function stored(value: number): Decimal | undefined {
  const held = exactValue(value);
  if (held.eq(String(value))) return undefined;
  return held.toSignificantDigits(Math.max(held.e - held.minus(String(value)).e + 2, 18));
}

/** Of the inputs that carry error, those that stand for something else than what the call shows. */
function meaningOf(candidate: Candidate, slots: readonly Slot[]): string {
  const meant = slots.filter(mayDrift).flatMap((slot) => {
    const choice = candidate.get(slot)!;
    const decimal = driftedDecimal(slot, choice) ?? stored(choice.value)?.toString();
    return decimal === undefined || decimal === String(choice.value) ? [] : [{ slot, decimal }];
  });
  const names = new Map(
    meant.map(({ slot: { path, group }, decimal }) => {
      const count = slots.filter((slot) => slot.group === group).length;
      const isOfAll =
        count > 1 && meant.filter((other) => other.slot.group === group && other.decimal === decimal).length === count;
      return [isOfAll ? `each \`${group}\`` : `\`${path}\``, decimal];
    }),
  );
  if (names.size === 0) return "";
  const parts = [...names]
    .slice(0, MAX_SHOWN_DRIFTS)
    .map(([name, decimal], at) => `${name} ${at ? "for" : "stands for"} ${decimal}`);
  if (names.size > MAX_SHOWN_DRIFTS) parts.push("so on");
  const last = parts.pop();
  return ` if ${parts.length > 0 ? `${parts.join(", ")} and ` : ""}${last}`;
}

function storageOf(candidate: Candidate, slots: readonly Slot[]): string {
  const values = new Set(slots.filter((slot) => !mayDrift(slot)).map((slot) => valueOf(candidate, slot)));
  const [first, second] = [...values].filter(stored);
  if (first === undefined) return "";
  return ` (${numberText(first)} is stored as ${stored(first)}${second === undefined ? "" : ", and so on"})`;
}
