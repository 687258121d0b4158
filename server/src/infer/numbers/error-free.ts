// Sums and differences that the operations before them keep from rounding: those of Dekker, Knuth, Veltkamp and Sterbenz.
import { FORMATS, type Model } from "../../numeric/format";
import type { Assuming } from "../../rules/assumptions";
import { knownValue } from "../../rules/judgement";
import type { Premises } from "../context/premises";
import type { Application, Term } from "../domain/term";
import { unpinned } from "../domain/terms";
import { bothOrders } from "../domain/values";
import { addendsOf, isAtLeastAsLarge, isWithinTwice, type Signed, signed } from "./order";

/** The real result has at most this many significant bits. */
interface Fit extends Assuming {
  readonly bits: number;
}

function isOpposite(a: Signed, b: Signed): boolean {
  return a.term === b.term && a.sign !== b.sign;
}

/** Each way to read `whole` as a rounded sum less one of that sum's own addends. */
function takenBack(whole: Signed, model: Model): { sum: Signed; taken: Signed; other: Signed }[] {
  const parts = addendsOf(whole, model);
  return (parts ? bothOrders(parts[0], parts[1]) : []).flatMap(([sum, less]) => {
    const addends = addendsOf(sum, model);
    return (addends ? bothOrders(addends[0], addends[1]) : []).flatMap(([taken, other]) =>
      isOpposite(taken, less) ? [{ sum, taken, other }] : [],
    );
  });
}

/** For `c - (c - a)`, where c = (2ˢ + 1)·a: that s, and a with the sign that it has in the result. */
function splitOf(given: Premises, high: Signed, model: Model): { shift: number; whole: Signed } | undefined {
  for (const { taken, other } of takenBack(high, model)) {
    const { term } = taken;
    if (term.kind !== "application" || term.operation.name !== "multiply" || term.model !== model) continue;
    for (const [factor, a] of bothOrders(term.operands[0], term.operands[1])) {
      const shift = Math.log2((knownValue(given.judge(factor)) ?? 0) - 1);
      const isSplit =
        Number.isInteger(shift) &&
        knownValue(given.judge(factor)) === 2 ** shift + 1 &&
        shift >= 2 &&
        shift <= FORMATS[model.format].precision - 2;
      if (isSplit && isOpposite(signed(a, taken.sign), other)) return { shift, whole: other };
    }
  }
  return undefined;
}

/** Each pattern below has a subtraction or a negation within two steps of the top. Most long sums have none. */
function mayTakeBack(term: Term, depth = 0): boolean {
  const own = unpinned(term);
  if (own.kind !== "application") return false;
  const { name } = own.operation;
  if (name !== "add") return name === "subtract" || name === "negate";
  return depth < 2 && own.operands.some((operand) => mayTakeBack(operand, depth + 1));
}

/** Set where one of those theorems shows that the sum or difference needs no rounding. */
export function errorFree(given: Premises, term: Application): Fit | undefined {
  const { model } = term;
  const parts = addendsOf(signed(term), model);
  if (!parts) return undefined;
  const { precision } = FORMATS[model.format];
  const fit = (bits = precision): Fit => ({ bits, assumptions: 0 });
  if (mayTakeBack(term) && parts.some((part) => addendsOf(part, model))) {
    const split = splitOf(given, signed(term), model);
    if (split) return fit(precision - split.shift);
    for (const [a, high] of bothOrders(parts[0], parts[1])) {
      const found = splitOf(given, high, model);
      if (found && isOpposite(found.whole, a)) return fit(found.shift);
    }
    for (const { sum, taken, other } of takenBack(signed(term), model)) {
      // Fast2Sum: (a + b) − a, where a is the larger. TwoSum: s − (s − a), where s = a + b.
      const isTwoSum = takenBack(sum, model).some((inner) => inner.sum.term === taken.term);
      if (isTwoSum || isAtLeastAsLarge(given, taken.term, other.term)) return fit();
    }
  }
  return isWithinTwice(given, parts) ? fit() : undefined;
}
