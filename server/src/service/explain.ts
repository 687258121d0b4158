// How the bound at one place comes about: its derivation, and how it varies across each input's range.
import type { Observation, ValueAtPoint } from "../infer/context/findings";
import type { Interpreter } from "../infer/control/interpreter";
import { describeInputs } from "../infer/describe-inputs";
import type { Leaf, Term } from "../infer/domain/term";
import { unpinned } from "../infer/domain/terms";
import { problemOf, type Refined } from "../infer/numbers/refinement";
import type { Inference } from "../infer/run";
import type { Measure } from "../ir/contract";
import type { FunctionIR, Prelude } from "../ir/program";
import { roundoff } from "../numeric/format";
import { type Judgement, mayNotBeFinite } from "../rules/judgement";
import { range, tightened } from "../rules/range";
import { reduce } from "../rules/reduce";
import { BUILT_IN_FILE, type Span } from "../text/span";
import { sampleErrors } from "../witness/sample";
import { inferWith, refined } from "./analyse-function";
import type { AnalysisOptions, Derivation, Explanation, Plot } from "./analysis";
import { Presenter } from "./value-info";

const DEEPEST = 24;
const MOST_STEPS = 200;
const MOST_PLOTS = 3;
const SLICES = 24;
const SLICE_EFFORT = 0.02;

type Place = number | { start: number; end: number };

export function explainAt(
  fn: FunctionIR,
  prelude: Prelude,
  at: Place,
  options: AnalysisOptions,
): Explanation | undefined {
  const inference = inferWith(fn, prelude, { ...options, facts: true });
  const { machine } = inference;
  const observation = inference.stopped ? undefined : observedAt([...machine.findings.observations.values()], at);
  const [worst] = inference.results.toSorted((a, b) => b.judgement.ap.value - a.judgement.ap.value || 0);
  const subject: ValueAtPoint | undefined = observation ?? worst;
  if (!subject) return undefined;
  const known: Refined = observation ? refined(inference, observation, 1) : worst;
  const presenter = new Presenter(machine);
  const value = presenter.value(known);
  const isExpression = observation?.kind === "expression";
  const isResult = inference.results.some(({ term }) => term === subject.term);
  const sampledAt = isExpression ? observation.span : isResult ? undefined : subject.term.span;
  const measure: Measure = value.rp || !value.ap ? "rp" : "ap";
  return {
    function: fn.name,
    span: observation?.span ?? fn.nameSpan,
    roundoff: roundoff(machine.model),
    value,
    derivation: { ...derivationOf(subject, presenter), ...value, shares: undefined },
    plots: plotsOf(
      inference,
      { ...subject, judgement: known.judgement },
      measure,
      sampledAt,
      (observation?.visits ?? 1) === 1,
    ),
  };
}

/** At an offset, the innermost number there. On a line, what it declares or else its largest expression. */
function observedAt(all: readonly Observation[], at: Place): Observation | undefined {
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

function derivationOf({ term: root, state, judgement }: ValueAtPoint, presenter: Presenter): Derivation {
  const shown = new Set<Term>();
  const step = (pinned: Term, own: Judgement, place: typeof state, depth: number): Derivation => {
    const term = unpinned(pinned);
    const next = term.kind === "leaf" ? term.next : undefined;
    const elided =
      (term.operands.length > 0 || next !== undefined) &&
      (shown.has(term) || depth >= DEEPEST || shown.size >= MOST_STEPS);
    shown.add(term);
    const operands = (elided ? [] : term.operands).map((operand, side) =>
      term.kind === "selection"
        ? step(operand, term.arms[side].judgement, term.arms[side].state, depth + 1)
        : step(operand, place.judge(operand), place, depth + 1),
    );
    if (next && !elided) operands.push(step(next.term, next.state.judge(next.term), next.state, depth + 1));
    const span = term.kind !== "literal" && term.span?.file !== BUILT_IN_FILE ? term.span : undefined;
    return { ...presenter.value({ judgement: own }), span, label: labelOf(term), operands, ...(elided && { elided }) };
  };
  return step(root, judgement, state, 0);
}

function inputsUnder(root: Term): Leaf[] {
  const found = new Set([root]);
  for (const term of found) for (const operand of term.operands) found.add(operand);
  const leaves = [...found]
    .filter((term) => term.kind === "leaf")
    .filter(
      ({ name, given }) =>
        name && !given.unbounded && given.computed.lo < given.computed.hi && !name.endsWith(".length"),
    );
  return leaves
    .filter((leaf, at) => leaves.findIndex(({ name }) => name === leaf.name) === at)
    .sort((a, b) => a.id - b.id);
}

function plotsOf(
  { machine: m }: Inference,
  subject: ValueAtPoint,
  measure: Measure,
  at: Span | undefined,
  isOnlyVisit: boolean,
): Plot[] {
  if (!m.options.refiner) return [];
  const request = { fn: m.fn, prelude: m.options.prelude, inputs: describeInputs(m), at, measure };
  return inputsUnder(subject.term)
    .slice(0, MOST_PLOTS)
    .map((leaf) => {
      const isSingle = isOnlyVisit && !/\[[ijk]\]/.test(leaf.name!);
      const bounds = slicesOf(leaf).map(([lo, hi]) => {
        const value = Math.min(
          subject.judgement[measure].value,
          isSingle ? boundOnSlice(m, subject, measure, leaf, lo, hi) : Infinity,
        );
        return { lo, hi, bound: value < Infinity ? value : null };
      });
      return {
        input: leaf.alias ?? leaf.name!,
        measure,
        bounds,
        samples: sampleErrors({ ...request, input: leaf.name! }),
      };
    });
}

/** A range of one sign that spans many magnitudes is cut geometrically. */
function slicesOf({ given: { computed } }: Leaf): [number, number][] {
  const { lo, hi } = computed;
  const isWide = lo * hi > 0 && Math.max(hi / lo, lo / hi) > 100;
  const cut = (part: number): number =>
    isWide ? Math.sign(lo) * Math.abs(lo) ** (1 - part) * Math.abs(hi) ** part : lo * (1 - part) + hi * part;
  const cuts = Array.from({ length: SLICES + 1 }, (_, at) => (at === 0 ? lo : at === SLICES ? hi : cut(at / SLICES)));
  return cuts.slice(1).map((end, at) => [cuts[at], end]);
}

function boundOnSlice(
  m: Interpreter,
  { term, state, judgement }: ValueAtPoint,
  measure: Measure,
  leaf: Leaf,
  lo: number,
  hi: number,
): number {
  const slice = state.fork();
  const own = state.judge(leaf);
  slice.record(leaf, reduce({ ...own, computed: tightened(own.computed, range(lo, hi)) }, state.together));
  const isBounded = !mayNotBeFinite(judgement) && judgement.ap.value < Infinity;
  return isBounded ? m.options.refiner!.bound(problemOf(m, term, SLICE_EFFORT, slice), measure).value : Infinity;
}
