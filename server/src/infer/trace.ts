// How the bound at one place comes about: its derivation, and how it varies across each input's range.
import type { Measure } from "../ir/measure";
import { isKnown } from "../rules/bound";
import { type Judgement, withinRanges } from "../rules/judgement";
import { ANY_RANGE, type Range, range } from "../rules/range";
import { reduce } from "../rules/reduce";
import { BUILT_IN_FILE } from "../text/span";
import type { Context } from "./context/context";
import type { Observation, ValueAtPoint } from "./context/findings";
import type { State } from "./domain/state";
import type { Leaf, Term } from "./domain/term";
import { termsUnder, unpinned } from "./domain/terms";
import { FORMULA_WORK, TRACE } from "./domain/tuning";
import { sharpened } from "./formulas/bounds";
import type { Inferred, Step, Trace, Where } from "./inference";
import { problemOf } from "./numbers/refinement";
import type { Run } from "./run";

export function traceAt(run: Run, at: Where): Trace | undefined {
  const { cx, results } = run;
  const observation = run.stopped ? undefined : observedAt([...cx.findings.observations.values()], at);
  const [worst] = results.toSorted((a, b) => b.judgement.ap.value - a.judgement.ap.value || 0);
  const subject: ValueAtPoint | undefined = observation ?? worst;
  if (!subject) return undefined;
  const { judgement, shares, size } = observation ? refineObserved(run, observation, 1) : worst;
  const { rp, ap, unbounded } = judgement;
  // A large absolute bound only says that the inputs have no range.
  const measure = isKnown(rp) || !isKnown(ap) || (unbounded && ap.value > 1) ? "rp" : "ap";
  const isResult = results.some(({ term }) => term === subject.term);
  const plotted = cx.options.refiner ? inputsUnder(subject.term).slice(0, TRACE.plots) : [];
  const slices = plotted.map((leaf) => {
    const mayRefine = (observation?.visits ?? 1) === 1 && !/\[[ijk]\]/.test(leaf.name!) && ap.value < Infinity;
    const bounds = slicesOf(leaf).map(([lo, hi]) => {
      const own = mayRefine ? boundOnSlice(cx, subject, measure, leaf, range(lo, hi)) : Infinity;
      const bound = Math.min(judgement[measure].value, own);
      return { lo, hi, bound: bound < Infinity ? bound : null };
    });
    return { path: leaf.name!, name: leaf.alias ?? leaf.name!, bounds };
  });
  const sampledAt = observation?.kind === "expression" ? observation.span : isResult ? undefined : subject.term.span;
  const derivation = derivationOf(subject);
  return { span: observation?.span, sampledAt, value: { judgement, shares, size }, derivation, measure, slices };
}

/** What is known of an observed number, refined where that is sound: one visit is all that there is of it. */
export function refineObserved({ cx, results }: Run, observation: Observation, effort: number): Inferred {
  const { term, state, visits, kind, judgement } = observation;
  if (visits > 1) return { judgement };
  const asResult = results.find((result) => result.term === term && !result.hasUnboundedError);
  if (kind === "annotation") return { judgement, shares: asResult?.shares, size: asResult?.size };
  const isSamePlace =
    asResult && state.isUnconditional && asResult.state.isUnconditional && cx.paths.abandoned.length === 0;
  return isSamePlace
    ? { judgement: asResult.judgement, shares: asResult.shares, size: asResult.size }
    : sharpened(cx, observation, effort, { left: FORMULA_WORK.survey });
}

/** At an offset, the innermost number there. On a line, what it declares or else its largest expression. */
function observedAt(all: readonly Observation[], at: Where): Observation | undefined {
  const length = ({ span }: Observation): number => span.end - span.start;
  if (typeof at === "number")
    return all.filter(({ span }) => span.start <= at && at < span.end).sort((a, b) => length(a) - length(b))[0];
  const onLine = all.filter(({ span, kind }) => kind !== "parameter" && at.start <= span.start && span.start < at.end);
  const declared = onLine.findLast(({ kind }) => kind === "declaration");
  const isCounter = declared?.judgement.ap.value === 0 && onLine.some(({ judgement }) => judgement.ap.value > 0);
  const inexactFirst = onLine.toSorted(
    (a, b) => Number(b.judgement.ap.value > 0) - Number(a.judgement.ap.value > 0) || length(b) - length(a),
  );
  return declared && !isCounter ? declared : inexactFirst[0];
}

function labelOf(term: Term): string {
  if (term.kind === "application") return term.operation.name === "square" ? "square" : term.operation.label;
  if (term.kind === "selection") return "branch";
  return term.kind === "literal"
    ? (term.text ?? "constant")
    : (term.alias ?? term.name ?? (term.next ? "after the passes so far" : "stored value"));
}

function derivationOf({ term: root, state, judgement }: ValueAtPoint): Step {
  const shown = new Set<Term>();
  const step = (pinned: Term, own: Judgement, place: State, depth: number): Step => {
    const term = unpinned(pinned);
    const next = term.kind === "leaf" ? term.next : undefined;
    const elided =
      (term.operands.length > 0 || next !== undefined) &&
      (shown.has(term) || depth >= TRACE.depth || shown.size >= TRACE.steps);
    shown.add(term);
    const operands = (elided ? [] : term.operands).map((operand, side) =>
      term.kind === "selection"
        ? step(operand, term.arms[side].judgement, term.arms[side].state, depth + 1)
        : step(operand, place.judge(operand), place, depth + 1),
    );
    if (next && !elided) operands.push(step(next.term, next.state.judge(next.term), next.state, depth + 1));
    const span = term.kind !== "literal" && term.span?.file !== BUILT_IN_FILE ? term.span : undefined;
    return { judgement: own, span, label: labelOf(term), operands, elided };
  };
  return step(root, judgement, state, 0);
}

function inputsUnder(root: Term): Leaf[] {
  const leaves = [...termsUnder(root, 0)]
    .filter((term) => term.kind === "leaf")
    .filter(
      ({ name, given }) =>
        name && !given.unbounded && given.computed.lo < given.computed.hi && !name.endsWith(".length"),
    );
  return leaves
    .filter((leaf, at) => leaves.findIndex(({ name }) => name === leaf.name) === at)
    .sort((a, b) => a.id - b.id);
}

/** A range of one sign that spans many magnitudes is cut geometrically. */
function slicesOf({ given: { computed } }: Leaf): [number, number][] {
  const { lo, hi } = computed;
  const isWide = lo * hi > 0 && Math.max(hi / lo, lo / hi) > 100;
  const cut = (part: number): number =>
    isWide ? Math.sign(lo) * Math.abs(lo) ** (1 - part) * Math.abs(hi) ** part : lo * (1 - part) + hi * part;
  const cuts = Array.from({ length: TRACE.slices + 1 }, (_, at) =>
    at === 0 ? lo : at === TRACE.slices ? hi : cut(at / TRACE.slices),
  );
  return cuts.slice(1).map((end, at) => [cuts[at], end]);
}

function boundOnSlice(cx: Context, { term, state }: ValueAtPoint, measure: Measure, leaf: Leaf, part: Range): number {
  const slice = state.fork();
  slice.record(leaf, reduce(withinRanges(state.judge(leaf), part, ANY_RANGE), state.together));
  return cx.options.refiner!.bound(problemOf(cx, term, TRACE.sliceEffort, slice), measure).value;
}
