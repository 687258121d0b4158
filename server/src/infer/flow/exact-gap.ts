import { contains, divide, interval, magnitude, ONE } from "../../numeric/interval";
import {
  byPowers,
  constant,
  degree,
  enclose,
  minus,
  negated,
  overNumber,
  plus,
  type Polynomial,
  quantitiesOf,
  type Quantity,
  substitute,
  times,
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
export function exactGap(
  state: State,
  terms: readonly [Term, Term],
  sides: readonly [Term, Term],
  slack: number,
): number {
  const whole = sides.filter((side) => side.kind !== "literal").map(unpinned);
  return Math.min(gapWith(state, terms, sides, slack, []), gapWith(state, terms, sides, slack, whole));
}

/** `unopened` are taken as variables, whatever they are made of. */
function gapWith(
  state: State,
  terms: readonly Term[],
  sides: readonly Term[],
  slack: number,
  unopened: Term[],
): number {
  const variables = new Map<Term, Quantity>();
  const variableFor = (term: Term): Polynomial => {
    const quantity = variables.get(term) ?? {
      id: term.id,
      role: "unknown",
      name: "",
      range: state.judge(term).exact,
      limited: true,
    };
    variables.set(term, quantity);
    return variable(quantity);
  };
  const expand = (pinned: Term, depth: number): Polynomial => {
    const term = unpinned(pinned);
    if (term.kind === "literal") return constant(term.given.exact);
    if (term.kind !== "application" || depth > DEEPEST_EXPANSION || unopened.includes(term)) return variableFor(term);
    const part = (at: number): Polynomial => expand(term.operands[at], depth + 1);
    switch (term.operation.name) {
      case "add":
        return plus(part(0), part(1));
      case "subtract":
        return minus(part(0), part(1));
      case "negate":
        return negated(part(0));
      case "multiply":
        return times(part(0), part(1));
      case "square":
        return times(part(0), part(0));
      case "divide": {
        const divisor = part(1);
        const isConstant = degree(divisor) === 0 && !contains(enclose(divisor), 0);
        return isConstant ? overNumber(part(0), enclose(divisor)) : variableFor(term);
      }
      default:
        return variableFor(term);
    }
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
