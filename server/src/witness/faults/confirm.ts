// Only a run in decimal.js makes a fault of a suspect.
import { SCAN } from "../base/tuning";
import type { Culprit, Fault, Witness } from "../base/witness";
import { exactDecimal } from "../inputs/perturbation";
import type { InputSpace } from "../inputs/space";
import { errorOf } from "../numbers/error";
import type { Real } from "../numbers/real-rules";
import { valuesShown } from "../present/digits";
import { lastCallOf } from "../routes/last-call";
import type { Route } from "../routes/route";
import { routeText } from "../routes/route-text";
import type { Evidence, Examination } from "../runs/examiner";
import type { Experiment } from "../runs/experiment";
import type { Runner } from "../runs/runner";
import { isNumber } from "../runtime/values";
import type { Blame } from "../shadow/shadow";
import { isOrdinary, type Symptom } from "./judge";
import { outputAt, pairsOf } from "./outputs";
import type { Suspect } from "./suspect";

const asTyped: typeof exactDecimal = (_, { value }) => String(value);

export function confirmed(route: Route, space: InputSpace, runner: Runner, suspect: Suspect): Fault | undefined {
  const { candidate, symptom, cost } = suspect;
  const { kind, minor, blame, target } = symptom;
  const call = routeText(route, space, candidate);
  if (!call) return undefined;
  const reading = kind === "misrounded" ? asTyped : exactDecimal;
  const evidence = runner.confirm(candidate, (experiment) => examined(experiment, symptom), reading)?.evidence;
  if (!evidence) return undefined;
  const shown = valuesShown(evidence);
  const { inputs, ...passed } = lastCallOf(route, space, candidate);
  const witness: Witness = {
    ...passed,
    computed: String(evidence.computed),
    exact: shown.exactInFull ?? "undefined",
    error: String(evidence.error),
    call,
  };
  const sentence = sentenceOf(call, symptom, evidence, shown.exact);
  const span = blame?.place ?? blame?.span ?? symptom.root;
  return { kind, minor, span, witness, sentence, culprit: blame && culpritOf(blame), cost, target, inputs };
}

function examined<N>(experiment: Experiment<N>, symptom: Symptom): Examination<N> | undefined {
  const { numbers } = experiment;
  const { kind, minor, target } = symptom;
  const computed = experiment.computed({});
  const exact = computed && experiment.exact(computed);
  if (!exact || exact.ending !== "returned" || !experiment.isDefined) return undefined;
  if (target === undefined) {
    const result = outputAt(exact.result, "return");
    const value = isNumber<N>(result as N) ? (result as N) : "returns";
    const ending = kind === "endless" ? "exhausted" : "threw";
    const evidence = { computed: kind === "endless" ? "never ends" : "throws", exact: value, error: Infinity };
    return computed.ending === ending ? { score: 0, evidence } : undefined;
  }
  if (computed.ending !== "returned") return undefined;
  const pair = pairsOf(computed.result, exact.result).find((each) => each.target() === target);
  if (!pair) return undefined;
  const { ours, theirs } = pair;
  if (typeof ours !== "number" || typeof theirs !== "object" || theirs === null) {
    const text = (value: unknown): string =>
      typeof value === "string"
        ? JSON.stringify(value)
        : String(typeof value === "object" && value ? numbers.toDouble(value as N) : value);
    const evidence = { target, computed: text(ours), exact: text(theirs), error: Infinity };
    return evidence.computed === evidence.exact ? undefined : { score: 0, evidence };
  }
  const value = theirs as N;
  const [nearest, error] = [numbers.toDouble(value), errorOf(numbers, "ap", ours, value)];
  const isVisible = error > SCAN.tolerance * Math.abs(nearest) && (minor || error > SCAN.tolerance);
  const isMet =
    kind === "not-finite"
      ? !Number.isFinite(ours)
      : kind === "misrounded"
        ? ours !== nearest && (isVisible || error >= 1 || minor)
        : isVisible && error > symptom.error / 2;
  return isMet && isOrdinary(nearest)
    ? { score: 0, evidence: { target, computed: ours, exact: value, error } }
    : undefined;
}

function sentenceOf(call: string, { kind, target }: Symptom, { computed }: Evidence<Real>, exact?: string): string {
  if (kind === "endless") return `\`${call}\` never ends, though in exact arithmetic it does.`;
  if (target === undefined) return `\`${call}\` throws, though on paper it does not.`;
  const [outcome, noun] =
    target === "return" ? [`returns ${computed}`, "result"] : [`gives ${computed} for \`${target}\``, "value"];
  return `\`${call}\` ${outcome}; ${kind === "misrounded" ? `on paper the ${noun}` : `the exact ${noun}`} is ${exact}.`;
}

function culpritOf({ kind, span, operation, operands, result }: Blame): Culprit {
  return {
    kind,
    span,
    operation: operation?.name,
    computed: { operands: operands.map(({ computed }) => computed), result: result.computed },
    exact: { operands: operands.map(({ nearest }) => nearest), result: result.nearest },
  };
}
