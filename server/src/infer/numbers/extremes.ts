// Numbers that are at least others by how they were made: a maximum, a sum of positive terms, and a loop that takes
// either over a whole array. With a `sign` of −1, read "at most".
import { exactNumber, type Judgement, knownValue, mayNotBeFinite } from "../../rules/judgement";
import type { Polynomial } from "../../rules/polynomial";
import * as poly from "../../rules/polynomial";
import { range, type Range } from "../../rules/range";
import type { Premises } from "../context/premises";
import { rederive, type State } from "../domain/state";
import type { Element, Leaf, Selection, Term } from "../domain/term";
import { operandsIf, unpinned } from "../domain/terms";
import { MAX_ORDER_FACTS, ORDER_DEPTH } from "../domain/tuning";

export type Run = "computed" | "exact";

/** 1 where its branches are the sides of its test and it takes the larger, −1 where it takes the smaller. */
export function extremeOf({ condition, operands }: Selection): number | undefined {
  const test = condition.kind === "not" ? condition.operand : condition;
  if (test.kind !== "compare" || test.comparator === "==" || test.comparator === "!=") return undefined;
  const [left, right, first, second] = [test.left, test.right, ...operands].map(unpinned);
  const order = first === left && second === right ? 1 : first === right && second === left ? -1 : undefined;
  return order && order * (test.comparator.startsWith(">") ? 1 : -1) * (test === condition ? 1 : -1);
}

/** Whether it may be known to lie beyond other numbers. */
export function isExtreme(term: Term): boolean {
  if (term.kind === "application") return term.operation.selects === true || term.operation.name === "abs";
  if (term.kind === "selection")
    return extremeOf(term) !== undefined || term.operands.some((each) => each.kind === "leaf" && isExtreme(each));
  return term.kind === "leaf" && (term.element?.extreme !== undefined || term.loop !== undefined);
}

/** The terms that it is at least in one run, without itself. */
export function dominatedBy(given: Premises, root: Term, sign: number, run: Run): Term[] {
  const found = new Set([unpinned(root)]);
  for (const term of found) {
    if (found.size > 4 * MAX_ORDER_FACTS || given.peek(term).nan) continue;
    const name = term.kind === "application" ? term.operation.name : "";
    const takes = term.kind === "selection" ? extremeOf(term) : name === "max" ? 1 : name === "min" ? -1 : 0;
    const adds = (other: Term): boolean =>
      sign > 0 ? given.judge(other)[run].lo >= 0 : given.judge(other)[run].hi <= 0;
    // A rounded sum does not fall below an addend that its format holds, and each operand has been rounded to that.
    const isSum = name === "add" && (term as { model: unknown }).model === given.model;
    term.operands.forEach((operand, at) => {
      if (takes === sign || (isSum && adds(term.operands[1 - at]))) found.add(unpinned(operand));
    });
  }
  return [...found].slice(1);
}

function elementOf(term: Term): Element | undefined {
  return term.kind === "leaf" ? term.element : undefined;
}

/** What a term says of one element of an array, for whoever wants it at least that at every element. */
type Reader = (given: Premises, term: Term) => Element | undefined;

/** Whether, for each element of `array`, it is at least some term that `read` finds that element in. */
function coversAll(
  given: Premises,
  root: Term,
  sign: number,
  array: Element,
  run: Run,
  read: Reader,
  depth = 0,
): boolean {
  const { length } = array;
  const indexIn = (on: Premises, term: Term): Polynomial | undefined => {
    const element = read(on, term);
    return element?.array === array.array ? element.index : undefined;
  };
  const spansOf = (on: Premises, whole: Term): [Polynomial, Polynomial][] =>
    [unpinned(whole), ...dominatedBy(on, whole, sign, run)].flatMap((term): [Polynomial, Polynomial][] => {
      const index = indexIn(on, term);
      if (index) return [[index, index]];
      const isWhole =
        term.kind === "selection"
          ? depth < ORDER_DEPTH &&
            !extremeOf(term) &&
            term.arms.every(({ state }, side) =>
              coversAll(on.at(state), term.operands[side], sign, array, run, read, depth + 1),
            )
          : elementOf(term)?.extreme === sign && read(on, term)?.array === array.array;
      if (isWhole) return [[[], poly.plusNumber(length, -1)]];
      if (term.kind !== "leaf" || !term.loop || array.age >= term.loop.mark) return [];
      const { count, entry, back, variables } = term.loop;
      const { first, next } = variables.get(term)!;
      const inPass = on.at(back);
      const below = dominatedBy(inPass, next, sign, run);
      if (!below.includes(term)) return [];
      const visited = below.flatMap((each): [Polynomial, Polynomial][] => {
        const index = indexIn(inPass, each);
        const [start, slope = [], higher] = index ? poly.byPowers(index, count) : [];
        const isOfPass = start && poly.quantitiesOf(start).every(({ id }) => id < term.loop!.mark);
        const step = isOfPass && !higher ? poly.constantValue(slope) : undefined;
        const last = index && poly.substitute(index, count, poly.plusNumber(poly.variable(count), -1));
        return step === 1 ? [[start, last!]] : step === -1 ? [[last!, start]] : [];
      });
      return [...spansOf(on.at(entry), first), ...visited];
    });
  const spans = new Set(spansOf(given, root));
  // Every index below `reached` is covered.
  for (let reached: Polynomial = []; !given.proves(poly.minus(reached, length));) {
    const span = [...spans].find(([lo]) => given.proves(poly.minus(reached, lo)));
    if (!span) return false;
    spans.delete(span);
    const beyond = poly.plusNumber(span[1], 1);
    if (!given.proves(poly.minus(reached, beyond))) reached = beyond;
  }
  return true;
}

/** Whether `term` is at least every element of the array that `other` is one of. */
export function isAboveAll(given: Premises, term: Term, sign: number, other: Term, run: Run): boolean {
  const element = elementOf(other);
  return (
    !!element &&
    term !== other &&
    isExtreme(term) &&
    coversAll(given, term, sign, element, run, (_, each) => elementOf(each))
  );
}

/** Whether `term` is at least what `within` finds `part` in, as it finds x in `x * x`. */
export function isAboveImageOf(
  given: Premises,
  term: Term,
  part: Term,
  within: (image: Term) => Term | undefined,
  run: Run,
): boolean {
  const inner = (image: Term): Term | undefined => {
    const found = within(image);
    return found && unpinned(found);
  };
  if ([unpinned(term), ...dominatedBy(given, term, 1, run)].some((each) => inner(each) === part)) return true;
  const element = elementOf(part);
  const read: Reader = (_, each) => {
    const found = inner(each);
    return found && elementOf(found);
  };
  return !!element && coversAll(given, term, 1, element, run, read);
}

function constantOf(term: Term): number | undefined {
  const [negated] = operandsIf(term, "negate") ?? [];
  return negated ? -(constantOf(negated) ?? NaN) : term.given && knownValue(term.given);
}

/** Whether it is one of the elements of `array`, in each run. */
function isAmong(root: Term, array: Element, heads: readonly Term[] = [], depth = 0): boolean {
  const term = unpinned(root);
  const isOne = (each: Term, supposed = heads): boolean =>
    depth < 2 * ORDER_DEPTH && isAmong(each, array, supposed, depth + 1);
  if (term.kind === "selection") return term.operands.every((each) => isOne(each));
  if (term.kind === "application" && term.operation.selects) {
    // The `-Infinity` that a search for the largest starts from is never picked.
    const never = term.operation.name === "max" ? -Infinity : Infinity;
    const picked = term.operands.filter((each) => constantOf(each) !== never);
    return picked.length > 0 && picked.every((each) => isOne(each));
  }
  if (term.kind !== "leaf") return false;
  const variable = term.loop && array.age < term.loop.mark ? term.loop.variables.get(term) : undefined;
  return (
    term.element?.array === array.array ||
    heads.includes(term) ||
    (!!variable && isOne(variable.first) && isOne(variable.next, [...heads, term]))
  );
}

/** A term with the difference between an element and one that is picked from the same array. At some index, that is zero. */
interface Vanishing {
  readonly element: Element;
  readonly picked: Term;
  /** The term where the difference is zero, once for each way in which it may have been made. */
  atZero(given: Premises, state: State): Judgement[];
}

function vanishing(root: Term, depth = 0): Vanishing | undefined {
  const term = unpinned(root);
  if (depth > ORDER_DEPTH) return undefined;
  if (term.kind === "leaf") return vanishingAsWritten(term, depth);
  if (term.kind !== "application") return undefined;
  const sides = operandsIf(term, "subtract")?.map(unpinned) ?? [];
  const at = sides.findIndex(
    (side, own) =>
      elementOf(side)?.index &&
      sides[1 - own].kind !== "literal" &&
      !elementOf(sides[1 - own])?.index &&
      isAmong(sides[1 - own], elementOf(side)!),
  );
  if (at >= 0)
    return { element: elementOf(sides[at])!, picked: sides[1 - at], atZero: () => [exactNumber(range(0, 0))] };
  for (const [place, operand] of term.operands.entries()) {
    const inner = vanishing(operand, depth + 1);
    if (!inner) continue;
    const atZero: Vanishing["atZero"] = (given, state) =>
      inner.atZero(given, state).map((each) => rederive(term, given.operandsOf(term).with(place, each), state));
    return { ...inner, atZero };
  }
  return undefined;
}

/** For an element of an array that a loop has filled from another, as `map` does. */
function vanishingAsWritten({ element, sources = [] }: Leaf, depth: number): Vanishing | undefined {
  const ways = sources.map(({ term, index }) => {
    const { filled } = unpinned(term) as Leaf;
    const own = vanishing(filled?.term ?? term, depth + 1);
    const place = filled ? poly.plus(poly.variable(filled.loop.count), filled.offset) : index;
    if (!own || !place || (filled && Math.max(own.picked.id, own.element.age) >= filled.loop.mark)) return undefined;
    return { own, state: filled?.loop.back, shift: poly.constantValue(poly.minus(own.element.index!, place)) };
  });
  const [first] = ways;
  const isAlike = (way: (typeof ways)[number]): boolean =>
    way?.shift === first!.shift &&
    way!.own.picked === first!.own.picked &&
    way!.own.element.array === first!.own.element.array;
  if (!element?.index || first?.shift === undefined || !ways.every(isAlike)) return undefined;
  return {
    element: { ...first.own.element, index: poly.plusNumber(element.index, first.shift) },
    picked: first.own.picked,
    atZero: (given, state) =>
      ways.flatMap((way) => way!.own.atZero(way!.state ? given.at(way!.state) : given, way!.state ?? state)),
  };
}

/**
 * A sum of `Math.exp(x - top)` over an array is at least 1 if `top` is one of its elements. Gives the range that this
 * leaves a loop's variable, where the loop has ended.
 */
export function rangeAtPicked(given: Premises, head: Leaf): { computed: Range; exact: Range } | undefined {
  const { back, mark, variables } = head.loop!;
  const found = variables
    .get(head)!
    .next.operands.map((operand) => vanishing(operand))
    .find(Boolean);
  if (!found || found.picked.id > mark) return undefined;
  const [computed, exact] = (["computed", "exact"] as const).map((run) => {
    let least = Infinity;
    const read: Reader = (on, term) => {
      const own = vanishing(term);
      if (own?.picked !== found.picked || operandsIf(term, "add")) return undefined;
      for (const value of own.atZero(on, back)) {
        on.relyOn(value);
        least = Math.min(least, mayNotBeFinite(value) ? -Infinity : value[run].lo);
      }
      return own.element;
    };
    return range(coversAll(given, head, 1, found.element, run, read) && least < Infinity ? least : -Infinity, Infinity);
  });
  return { computed, exact };
}
