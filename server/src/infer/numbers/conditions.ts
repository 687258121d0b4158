// Conditions on the inputs that may rule a fault out. They are guesses: the service tries each before it shows one.
import { MIRRORED, type Relation } from "../../rules/comparison";
import { knownValue } from "../../rules/judgement";
import type { Context } from "../context/context";
import { termText } from "../context/print";
import type { Term } from "../domain/term";
import { operandsIf, termsUnder, unpinned } from "../domain/terms";
import { DEEPEST_QUOTE, ZERO_MARGIN } from "../domain/tuning";

const INDEX = /\[\w+\]/g;
const INDEXED_PATH = /[\w$.]+(?:\[\w+\][\w$.]*)+/g;

/** `term` is so related to zero, as a person would write it: `p < 1` for `2 * (1 - p) > 0`. */
export function signCondition(cx: Context, pinned: Term, relation: Relation, depth = 0): string | undefined {
  const term = unpinned(pinned);
  if (term.kind !== "application" || depth > DEEPEST_QUOTE) return comparisonText(term, relation, "0");
  const [a, b] = term.operands;
  const of = (part: Term, how: Relation): string | undefined => signCondition(cx, part, how, depth + 1);
  const isNonzero = relation === "!=" || relation === ">";
  switch (term.operation.name) {
    case "abs":
    case "square":
      return isNonzero ? of(a, "!=") : undefined;
    case "sqrt":
      return isNonzero ? of(a, ">") : undefined;
    case "negate":
      return of(a, MIRRORED[relation]);
    case "subtract":
      return a.kind === "literal" ? comparisonText(b, MIRRORED[relation], a) : comparisonText(a, relation, b);
    case "multiply":
    case "divide": {
      const signs = term.operands.map((operand) => signOf(cx, operand));
      const settled = signs.findIndex((sign) => sign !== 0);
      if (settled >= 0) return of(term.operands[1 - settled], signs[settled] > 0 ? relation : MIRRORED[relation]);
      if (relation === "!=" && operandsIf(term, "divide")) return of(a, relation);
      if (relation !== "<" && relation !== "<=") return allOf([of(a, relation), of(b, relation)]);
    }
  }
  return comparisonText(term, relation, "0");
}

/** `term` stays well clear of zero, so that a quotient by it does not overflow. */
export function marginCondition(cx: Context, term: Term): string | undefined {
  const text = comparisonText(term, ">=", ZERO_MARGIN);
  const { computed, exact } = cx.state.judge(term);
  return Math.min(computed.lo, exact.lo) >= 0 ? text : text?.replace(/^.*(?= >= )/, "Math.abs($&)");
}

export function allOf(conditions: readonly (string | undefined)[]): string | undefined {
  return conditions.length > 0 && !conditions.includes(undefined) ? [...new Set(conditions)].join(" && ") : undefined;
}

/** Nothing unless it is about the inputs, and can hold. */
export function comparisonText(left: Term, relation: Relation, right: Term | string): string | undefined {
  const sides = [termText(left), typeof right === "string" ? right : termText(right)];
  const terms = typeof right === "string" ? [left] : [left, right];
  return !sides.includes(undefined) && isAboutInputs(terms) ? sides.join(` ${relation} `) : undefined;
}

/** Two elements of one array would be written with one free index, and `xs[i] != xs[i]` holds only of an empty one. */
function isAboutInputs(terms: readonly Term[]): boolean {
  const parts = new Set(terms.flatMap((term) => [...termsUnder(term, 0)]));
  const names = [...parts].flatMap((part) => (part.kind === "leaf" && part.name) || []);
  const isAlone = (name: string): boolean =>
    names.filter((other) => other.replace(INDEX, "") === name.replace(INDEX, "")).length === 1;
  return names.length > 0 && names.every((name) => !/\[[a-z]\]/.test(name) || isAlone(name));
}

/** The first passes of a loop are run one by one, so a fault of every element is met at `xs[0]`. */
export function forEveryElement(condition: string): string | undefined {
  const paths = new Set(condition.match(INDEXED_PATH));
  if (new Set([...paths].map((path) => path.replace(INDEX, ""))).size < paths.size) return undefined;
  return condition.replace(INDEXED_PATH, (path) => {
    let depth = 0;
    return path.replace(INDEX, () => `[${"ijk"[Math.min(depth++, 2)]}]`);
  });
}

/** 1 or −1 where that is the sign in both runs, and else 0. */
function signOf({ state }: Context, term: Term): number {
  const judgement = state.judge(term);
  const { computed, exact } = judgement;
  if (Math.min(computed.lo, exact.lo) > 0) return 1;
  return Math.max(computed.hi, exact.hi) < 0 ? -1 : Math.sign(knownValue(judgement) ?? 0);
}
