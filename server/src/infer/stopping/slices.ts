// Solving a loop that stops on a rounded test, for one slice of its inputs at a time.
import { isFiniteRange, magnitude, mignitude } from "../../numeric/interval";
import { dependingOn } from "../../rules/assumptions";
import { type Judgement, withinRanges } from "../../rules/judgement";
import { join } from "../../rules/lattice";
import { ANY_RANGE, range } from "../../rules/range";
import { reduce } from "../../rules/reduce";
import type { Term } from "../domain/term";
import { STOPPING } from "../domain/tuning";
import { byContraction, iterationOf } from "./contraction";
import { Evaluation, LOST, type PassModel, type Solution, unlessLost } from "./pass";
import { bySmallSteps } from "./series";

type Slice = ReadonlyMap<Term, Judgement>;

export function solveStopping(model: PassModel, passesFirstTest: boolean): Solution | undefined {
  const iteration = iterationOf(model, passesFirstTest);
  const attempt = (
    heads: readonly Term[],
    solve: (slice: Slice) => Solution,
    cuts: number,
    most: number,
  ): Solution[] | undefined =>
    unlessLost(() => {
      let slices = [inputsOf(model, heads)];
      for (let cut = 0; cut < cuts; cut++) slices = slices.flatMap(halves);
      return onSlices(slices, solve, most);
    });
  const found =
    (iteration && attempt([iteration.x], (slice) => byContraction(model, iteration, slice), 0, STOPPING.slices)) ??
    attempt(
      model.closureOf(model.headsIn([model.stop.left])),
      (slice) => bySmallSteps(model, slice),
      STOPPING.seriesCuts,
      0,
    );
  const joined = (part: keyof Solution): Map<Term, Judgement> =>
    new Map(
      [...found![0][part].keys()]
        .filter((head) => found!.every((each) => each[part].has(head)))
        .map((head) => [head, dependingOn(found!.map((each) => each[part].get(head)!).reduce(join), model)]),
    );
  return found && { during: joined("during"), atExit: joined("atExit") };
}

/** A slice on which `solve` fails is halved, up to `most` times in all. */
function onSlices(slices: Slice[], solve: (slice: Slice) => Solution, most: number): Solution[] | undefined {
  const found: Solution[] = [];
  const pending = slices.map((slice) => ({ slice, depth: 0 }));
  for (let each; (each = pending.pop());) {
    const { slice, depth } = each;
    const solution = unlessLost(() => solve(slice));
    const parts = solution ? [] : halves(slice);
    if (!solution && (parts.length < 2 || most-- <= 0 || depth >= STOPPING.halvings)) return undefined;
    if (solution) found.push(solution);
    pending.push(...parts.map((part) => ({ slice: part, depth: depth + 1 })));
  }
  return found;
}

/** Cuts the number that varies the most, for its size. A wide range of one sign is cut by its exponents. */
function halves(slice: Slice): Slice[] {
  const spread = ({ exact }: Judgement): number =>
    mignitude(exact) > 0 ? Math.log(magnitude(exact) / mignitude(exact)) : Math.min(exact.hi - exact.lo, 1e3);
  const [widest] = [...slice].filter(([, each]) => spread(each) > 1e-9).sort((a, b) => spread(b[1]) - spread(a[1]));
  if (!widest) return [slice];
  const [term, own] = widest;
  const { lo, hi } = own.exact;
  const cut =
    mignitude(own.exact) > 0 ? Math.sign(lo) * Math.sqrt(Math.abs(lo)) * Math.sqrt(Math.abs(hi)) : lo / 2 + hi / 2;
  return [range(lo, cut), range(cut, hi)].map(
    (half) => new Map([...slice, [term, reduce(withinRanges(own, ANY_RANGE, half), true)]]),
  );
}

/** The numbers from before the loop that these heads and the test depend on. */
function inputsOf(model: PassModel, heads: readonly Term[]): Slice {
  const { loop, stop } = model;
  const roots = [stop.left, stop.right, ...heads.flatMap((head) => Object.values(loop.variables.get(head)!))];
  const inputs = model
    .partsOf(roots)
    .filter((term) => term.kind !== "application" && term.kind !== "literal" && !loop.variables.has(term));
  const start = new Evaluation(model, []);
  if (inputs.some((term) => start.of(term).unbounded || !isFiniteRange(start.of(term).exact))) throw LOST;
  return new Map(inputs.map((term) => [term, start.of(term)]));
}
