// Ranges for the inputs that have none, and limits on lengths, as conditions.
import type { InputRange } from "../../infer/inference";
import { groupBy } from "../../text/memo";
import { withPlainExponent } from "../../text/numerals";
import { SUGGESTED } from "../tuning";

/** Where an input with no lower end starts. The first presumes the least. */
export const SIGNS = ["any", "not negative", "positive"] as const;
type Sign = (typeof SIGNS)[number];

export function isOpen({ lo, hi }: InputRange): boolean {
  return lo === -Infinity || hi === Infinity;
}

/** Inputs with the same range share a condition. */
export function rangeConditions(inputs: readonly InputRange[], sign: Sign, size: number): string[] {
  return [...groupBy(inputs, (input) => rangeText(input, sign, size))].map(
    ([range, alike]) => `${alike.map(({ name }) => name).join(", ")} ${range}`,
  );
}

function rangeText({ lo, hi }: InputRange, sign: Sign, size: number): string {
  const beyond = (end: number): number => Math.max(size, 10 ** Math.ceil(Math.log10(Math.max(end, 0.1)) + 1e-9));
  const least = sign === "any" || hi <= 0 ? -beyond(-hi) : sign === "positive" ? SUGGESTED.leastPositive : 0;
  const [from, to] = [least, beyond(lo)].map(numeral);
  if (hi < Infinity) return `>= ${from}`;
  return lo === -Infinity || (sign === "positive" && lo < least) ? `in [${from}, ${to}]` : `<= ${to}`;
}

/** 2, 3, … 9, 10, 20, … : the limits that some of these counts could be given, in rising order. */
export function limitsFor(counts: readonly InputRange[]): number[] {
  const least = Math.max(2, ...counts.map(({ lo }) => lo));
  const most = Math.max(...counts.map(({ hi }) => hi));
  const all = Array.from({ length: 9 * SUGGESTED.lengthDigits }, (_, at) => ((at % 9) + 1) * 10 ** Math.floor(at / 9));
  return all.filter((limit) => least <= limit && limit < most);
}

export function countConditions(counts: readonly InputRange[], limit: number | undefined): string[] {
  const names = counts.filter(({ hi }) => limit !== undefined && hi > limit).map(({ name }) => name);
  return names.length > 0 ? [`${names.join(", ")} <= ${numeral(limit!)}`] : [];
}

/** The last of `steps` that works, given that the first does, and that none works after one that does not. */
export function loosest(steps: readonly number[], works: (step: number) => boolean): number {
  let [good, bad] = [0, steps.length];
  // Often all of them do.
  for (let next = bad - 1; next > good; next = (good + bad) >> 1) {
    if (works(steps[next])) good = next;
    else bad = next;
  }
  return steps[good];
}

function numeral(x: number): string {
  return Math.abs(x) >= 1e5 ? withPlainExponent(x.toExponential()) : String(x);
}
