/** A witness in words. A reader takes `0.1` in a call for one tenth, so the sentence says where it is anything else. */
import { Decimal } from "decimal.js";
import { exactValue } from "../../numeric/exact";
import { WORDING } from "../base/tuning";
import type { Found } from "../base/witness";
import { type Axis, carriesError, isExact } from "../inputs/axis";
import { type Candidate, valueOf } from "../inputs/candidate";
import { exactDecimal } from "../inputs/perturbation";
import type { InputSpace } from "../inputs/space";
import type { Real } from "../numbers/real-rules";
import type { Evidence } from "../runs/examiner";
import { CallWriter, numberText } from "./call-text";
import type { Shown } from "./digits";

/** A candidate that the exact run has shown to meet the goal. */
export interface Confirmed {
  candidate: Candidate;
  evidence: Evidence<Real>;
  /** Whether it would show something else if its numbers were the decimals that they print as. */
  dependsOnStorage: boolean;
  /** Whether it would then show nothing. */
  needsStorage: boolean;
}

export function sentenceOf(space: InputSpace, found: Confirmed, shown: Shown): string {
  const { candidate, evidence, dependsOnStorage } = found;
  const { event, target } = evidence;
  const { model } = space.subject.fn.contract;
  const call = new CallWriter(space, candidate, WORDING.maxElements).call();
  const value = `${evidence.computed}${shown.computedInFull ? ` (in full, ${shown.computedInFull})` : ""}`;
  const outcome = target && (target === "return" ? `returns ${value}` : `gives ${value} for \`${target}\``);
  const arithmetic =
    model && (model.rounding === "nearest" ? model.format : `${model.format} rounding ${model.rounding}`);
  const caller = call ? `\`${call}\`` : "the code";
  const computed = `${arithmetic ? `in ${arithmetic}, ` : ""}${caller} ${[event, outcome].filter(Boolean).join(" and ")}`;

  const axes = space.numbersIn(candidate);
  const meaning = meaningOf(candidate, axes) + (dependsOnStorage ? storageOf(candidate, axes) : "");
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
function meaningOf(candidate: Candidate, axes: readonly Axis[]): string {
  const meant = axes.filter(carriesError).flatMap((axis) => {
    const choice = candidate.get(axis)!;
    const decimal = exactDecimal(axis, choice) ?? stored(choice.value)?.toString();
    return decimal === undefined || decimal === String(choice.value) ? [] : [{ axis, decimal }];
  });
  const names = new Map(
    meant.map(({ axis: { path, group }, decimal }) => {
      const count = axes.filter((axis) => axis.group === group).length;
      const isOfAll =
        count > 1 && meant.filter((other) => other.axis.group === group && other.decimal === decimal).length === count;
      return [isOfAll ? `each \`${group}\`` : `\`${path}\``, decimal];
    }),
  );
  if (names.size === 0) return "";
  const parts = [...names]
    .slice(0, WORDING.maxMeanings)
    .map(([name, decimal], at) => `${name} ${at ? "for" : "stands for"} ${decimal}`);
  if (names.size > WORDING.maxMeanings) parts.push("so on");
  const last = parts.pop();
  return ` if ${parts.length > 0 ? `${parts.join(", ")} and ` : ""}${last}`;
}

/** The inputs that look like short decimals, and are not stored as those. */
export function decimalsIn(space: InputSpace, candidate: Candidate): Found["decimals"] {
  const axes = space.numbersIn(candidate).filter((axis) => isExact(axis) && stored(valueOf(candidate, axis)));
  const places = Math.max(...axes.map((axis) => new Decimal(valueOf(candidate, axis)).decimalPlaces()));
  const inputs = [...new Set(axes.map(({ group }) => group))];
  return inputs.length > 0 && places <= WORDING.maxPlaces ? { inputs, places } : undefined;
}

function storageOf(candidate: Candidate, axes: readonly Axis[]): string {
  const values = new Set(axes.filter(isExact).map((axis) => valueOf(candidate, axis)));
  const [first, second] = [...values].filter(stored);
  if (first === undefined) return "";
  return ` (${numberText(first)} is stored as ${stored(first)}${second === undefined ? "" : ", and so on"})`;
}
