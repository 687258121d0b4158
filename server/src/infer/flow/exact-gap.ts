import { contains, divide, interval, magnitude, ONE } from "../../numeric/interval";
import {
  byPowers,
  constant,
  degree,
  enclose,
  minus,
  overNumber,
  type Polynomial,
  quantitiesOf,
  type Quantity,
  ringOperation,
  substitute,
  timesNumber,
  variable,
} from "../../rules/polynomial";
import type { State } from "../domain/state";
import type { Term } from "../domain/term";
import { unpinned } from "../domain/terms";
import { DEEPEST_EXPANSION } from "../domain/tuning";

/**
 * How far apart two terms are in the exact run, given that the `sides` of a test are within `slack` of each other
 * there. All four are multiplied out, and the test is solved for one of its variables.
 */
export function exactGap(state: State, terms: readonly Term[], sides: readonly Term[], slack: number): number {
  const whole = sides.filter((side) => side.kind !== "literal").map(unpinned);
  return Math.min(gapWith(state, terms, sides, slack, []), gapWith(state, terms, sides, slack, whole));
}

/** Those in `whole` are taken as variables, whatever they are made of. */
function gapWith(state: State, terms: readonly Term[], sides: readonly Term[], slack: number, whole: Term[]): number {
  const variables = new Map<Term, Quantity>();
  const variableFor = (term: Term): Polynomial => {
    const range = state.judge(term).exact;
    if (!variables.has(term)) variables.set(term, { id: term.id, role: "unknown", name: "", range, limited: true });
    return variable(variables.get(term)!);
  };
  const expand = (pinned: Term, depth: number): Polynomial => {
    const term = unpinned(pinned);
    if (term.kind === "literal") return constant(term.given.exact);
    if (term.kind !== "application" || depth > DEEPEST_EXPANSION || whole.includes(term)) return variableFor(term);
    const { name } = term.operation;
    if (!/^(add|subtract|negate|multiply|square|divide)$/.test(name)) return variableFor(term);
    const [a, b] = term.operands.map((operand) => expand(operand, depth + 1));
    if (name !== "divide") return ringOperation(name, a, b)!;
    return degree(b) === 0 && !contains(enclose(b), 0) ? overNumber(a, enclose(b)) : variableFor(term);
  };
  const gap = minus(expand(terms[0], 0), expand(terms[1], 0));
  const test = minus(expand(sides[0], 0), expand(sides[1], 0));
  let least = magnitude(enclose(gap));
  for (const quantity of slack < Infinity ? quantitiesOf(test) : []) {
    const [rest, slope, ...higher] = byPowers(test, quantity);
    if (higher.length > 0 || degree(slope) > 0 || contains(enclose(slope), 0)) continue;
    const solved = timesNumber(minus(constant(interval(-slack, slack)), rest), divide(ONE, enclose(slope)));
    least = Math.min(least, magnitude(enclose(substitute(gap, quantity, solved))));
  }
  return Number.isNaN(least) ? Infinity : least;
}
