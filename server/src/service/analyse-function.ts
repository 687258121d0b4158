// From one function's IR to its findings.
import type { Observation } from "../infer/context/findings";
import type { Interpreter } from "../infer/control/interpreter";
import { ELEMENTS } from "../infer/domain/objects";
import { unknownIndex } from "../infer/heap/indices";
import { judgementAt } from "../infer/heap/input-numbers";
import { infer } from "../infer/infer";
import { refineValue, type Refined } from "../infer/numbers/refinement";
import type { Inference, Outcome } from "../infer/run";
import type { FunctionIR, Prelude } from "../ir/program";
import { roundoff } from "../numeric/format";
import { refiner } from "../refine/refine";
import { join } from "../rules/lattice";
import type { AnalysisOptions, Fact, Findings } from "./analysis";
import { Diagnoser } from "./diagnose";
import { Presenter } from "./value-info";

/** Each refined fact costs a sweep of its terms, so only this many in a function are. */
const MOST_REFINED_FACTS = 48;
const FACT_EFFORT = 0.01;

export function inferWith(fn: FunctionIR, prelude: Prelude, options: AnalysisOptions): Inference {
  const { depth, range, mathUlps, facts } = options;
  return infer(fn, { prelude, refiner: depth === "full" ? refiner : undefined, range, mathUlps, observe: facts });
}

export function analyseFunction(fn: FunctionIR, prelude: Prelude, options: AnalysisOptions): Findings {
  const inference = inferWith(fn, prelude, options);
  const { machine } = inference;
  const presenter = new Presenter(machine);
  const { claims, diagnostics } = new Diagnoser(inference, presenter, options);
  return {
    roundoff: roundoff(machine.model),
    inputs: numericInputs(machine, presenter),
    results: [...byPath(inference.results)].map(([target, result]) => ({ target, ...presenter.value(result) })),
    usesFloats: machine.findings.usesFloats,
    claims,
    diagnostics,
    facts: factsOf(inference, presenter),
  };
}

function byPath(results: readonly Outcome[]): Map<string, Refined> {
  const rows = new Map<string, Refined>();
  for (const result of results) {
    const earlier = rows.get(result.path);
    rows.set(result.path, earlier ? { judgement: join(earlier.judgement, result.judgement) } : result);
  }
  return rows;
}

function numericInputs(m: Interpreter, presenter: Presenter): Findings["inputs"] {
  const used = m.heap.inputs.roots
    .flatMap((root) => root.descendants())
    .filter((input) => !input.isLength && input.leaves.size > 0);
  return used.flatMap((input) => {
    const [{ leaf }] = input.leaves.values();
    const name =
      input.dimensions === 0
        ? (leaf.alias ?? input.path())
        : input.part === ELEMENTS
          ? input.path().replace(/(\[[ijk]\])+$/, "")
          : input.path();
    const anywhere = Array.from({ length: input.dimensions }, () => unknownIndex(m));
    const judgement = input.dimensions === 0 ? leaf.given : judgementAt(m, input, anywhere);
    const isNumber = input.usedAsNumber || (input.shape.kind === "number" && input.children.size === 0);
    return isNumber && judgement && !name.startsWith("(") ? [{ name, range: presenter.range(judgement) }] : [];
  });
}

/** What is known of an observed number, refined where that is sound: one visit is all that there is of it. */
export function refined({ machine, results }: Inference, observation: Observation, effort: number): Refined {
  const { term, state, visits, kind } = observation;
  if (visits > 1) return observation;
  const asResult = results.find((result) => result.term === term && !result.hasUnboundedError);
  const isSamePlace =
    asResult &&
    state.pathFrom(state.root).kind === "constant" &&
    asResult.state.pathFrom(state.root).kind === "constant";
  if (kind === "annotation") return { judgement: observation.judgement, shares: asResult?.shares };
  return isSamePlace && machine.paths.abandoned.length === 0 ? asResult : refineValue(machine, observation, effort);
}

function factsOf(inference: Inference, presenter: Presenter): Fact[] {
  const observations = inference.stopped ? [] : [...inference.machine.findings.observations.values()];
  const known = new Map<Observation["judgement"], ReturnType<Presenter["value"]>>();
  let count = 0;
  return observations.map((observation) => {
    const { kind, span, operatorSpan, judgement, term } = observation;
    let info = kind === "annotation" ? undefined : known.get(judgement);
    if (!info) {
      const mayRefine = kind === "annotation" || (term.operands.length > 0 && count++ < MOST_REFINED_FACTS);
      info = presenter.value(mayRefine ? refined(inference, observation, FACT_EFFORT) : observation);
      known.set(judgement, info);
    }
    return { kind, span, ...(operatorSpan && { operatorSpan }), ...info };
  });
}
