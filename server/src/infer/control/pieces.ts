// A function of one rounded number that reduces it by its whole part, or tests it against whole numbers. In place, each step
// looks like a jump, though the pieces meet. So it is run on each piece apart. docs/control-flow.md has the argument.
import { DOUBLE, ulp } from "../../numeric/format";
import { isPoint, magnitude } from "../../numeric/interval";
import { nextDown } from "../../numeric/outward";
import { dependingOn } from "../../rules/assumptions";
import { bound, isKnown, NO_BOUND } from "../../rules/bound";
import { joinCauses, NO_CAUSES } from "../../rules/causes";
import { exactNumber, isExact, type Judgement, mayNotBeFinite } from "../../rules/judgement";
import { join, meet } from "../../rules/lattice";
import { bothRuns } from "../../rules/propagation";
import { isEmpty, meetRanges, range } from "../../rules/range";
import { reduce, uncoupled } from "../../rules/reduce";
import type { Call } from "../contracts/callers";
import { JUMP_FACTOR, PIECES } from "../domain/tuning";
import { isTerm, type Value } from "../domain/values";
import type { Interpreter } from "./interpreter";
import type { Snapshot } from "./snapshot";
import { argumentsOf, isConcrete, summarise } from "./summary";

/** What `inline` gives, with a better judgement where that finds jumps and the pieces show none. */
export function byPieces(cx: Interpreter, call: Call, inline: () => Value | undefined): Value | undefined {
  const { budget } = cx;
  const mayApply =
    cx.model === DOUBLE &&
    cx.state.together &&
    !cx.mode.inFixpoint &&
    !cx.options.notesTests &&
    !budget.ledger.jumpingCallees.has(call.closure.fn) &&
    call.args.values.some((value) => isTerm(value) && cutsIn(cx.state.judge(value)).length > 0);
  const passed = mayApply ? argumentsOf(cx, call) : undefined;
  if (!passed || passed.objects.length > 0) return inline();
  const [given, before] = [passed.terms.map((term) => cx.state.judge(term)), budget.spent];
  const result = inline();
  const [argument, ...others] = given.filter((each) => !(isExact(each) && isPoint(each.computed)));
  if (!result || !isTerm(result) || !argument || others.length > 0 || !given.every(isConcrete)) return result;
  const [known, cuts] = [cx.state.judge(result), cutsIn(argument)];
  const jumps = known.causes.some((cause) => cause.code === "unstable" && !argument.causes.includes(cause));
  const isAffordable = budget.share((budget.spent - before) * (3 * cuts.length + 1)) !== undefined;
  if (!jumps || mayNotBeFinite(known) || cuts.length === 0 || !isAffordable || !cx.state.together) return result;

  const found = new Pieces(cx, call, passed.snapshot, given, argument).joined(cuts, known.ap.value / JUMP_FACTOR);
  if (!found) budget.ledger.jumpingCallees.add(call.closure.fn);
  else {
    const both = reduce(meet(known, dependingOn(found, ...given, argument.ap)), true);
    const own = isKnown(both.rp) ? NO_CAUSES : known.causes.filter(({ code }) => code !== "unstable");
    cx.state.record(result, { ...both, causes: joinCauses(argument.causes, own) });
  }
  return result;
}

/** The whole numbers that a slightly rounded number may lie across, if they are few. */
function cutsIn(a: Judgement): number[] {
  if (isExact(a) || !(a.ap.value < PIECES.largestError) || mayNotBeFinite(a)) return [];
  const values = bothRuns(a);
  const [first, count] = [Math.ceil(values.lo), Math.floor(values.hi) - Math.ceil(values.lo) + 1];
  const areFew = count <= PIECES.cuts && magnitude(values) < PIECES.largestCut;
  return areFew ? Array.from({ length: count }, (_, at) => first + at) : [];
}

class Pieces {
  constructor(
    private readonly cx: Interpreter,
    private readonly call: Call,
    private readonly snapshot: Snapshot,
    private readonly given: readonly Judgement[],
    private readonly argument: Judgement,
  ) {}

  /** Both runs are in one piece, clear of its ends, or both are near one cut. Nothing unless the error is below `limit`. */
  joined(cuts: readonly number[], limit: number): Judgement | undefined {
    const { argument } = this;
    const margin = Math.max(argument.ap.value, 2 * ulp(magnitude(bothRuns(argument)), "binary64"));
    const ends = [-Infinity, ...cuts, Infinity];
    const pieces = ends.slice(1).flatMap((hi, at) => {
      const within = range(ends[at] + margin, hi - margin);
      const [computed, exact] = [meetRanges(argument.computed, within), meetRanges(argument.exact, within)];
      return isEmpty(computed) || isEmpty(exact) ? [] : [() => this.resultOn({ ...argument, computed, exact })];
    });
    let all: Judgement | undefined;
    for (const work of [...cuts.map((cut) => () => this.near(cut, 3 * margin)), ...pieces]) {
      const found = work();
      if (!found || !(found.ap.value < limit)) return undefined;
      all = all ? join(all, found) : found;
    }
    return all;
  }

  /** Each run may be on either side, so only the ranges of the two sides count. */
  private near(cut: number, reach: number): Judgement | undefined {
    const values = bothRuns(this.argument);
    const [lo, hi] = [Math.max(values.lo, cut - reach), Math.min(values.hi, cut + reach)];
    const side = (from: number, to: number, below?: number): Judgement | undefined => {
      const computed = range(from, below === undefined ? to : nextDown(to));
      const errors = { rp: NO_BOUND, ap: bound(2 * reach, "across branches") };
      return this.resultOn({ ...exactNumber(computed), exact: range(from, to), ...errors }, below);
    };
    const above = side(cut, hi);
    const below = above && lo < cut ? side(lo, cut, cut) : above;
    return above && below && uncoupled(join(above, below), NO_CAUSES);
  }

  private resultOn(piece: Judgement, below?: number): Judgement | undefined {
    const context = this.given.map((each) => (each === this.argument ? piece : each));
    const limit = below === undefined ? undefined : { at: context.indexOf(piece), below };
    const summary = summarise(this.cx, this.call, this.snapshot, context, { limit });
    const [result] = summary?.numbers ?? [];
    const isOneNumber = summary?.numbers.length === 1 && "number" in summary.outcome.values[0];
    if (!isOneNumber || !isConcrete(result)) return undefined;
    return dependingOn(result, summary.reached);
  }
}
