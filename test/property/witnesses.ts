// Replays the examples that a report gives.
import { isInSizes, sizeEvaluator } from "./sampling/sizes";
import type { FunctionAnalysis, Witness } from "../../server/src/service/analysis";
import { errorOf, exceeds, isDecimal, pairsAt, pairsAtStatement } from "./measure";
import type { Anything } from "./oracle/machine";
import { FINE_BITS, parseDecimal } from "./oracle/real";
import { evaluateBound } from "./sampling/contract";
import { Runner, type Runs } from "./sampling/runner";
import { buildInputs, type Coordinate, exactValue, inputsOf, type Sample } from "./sampling/sample";
import { fits, type Shape } from "./sampling/shape";
import { describeAxis } from "./sampling/space";
import { isProbed, type Subject } from "./sampling/subject";

function byName(subject: Subject, operands: unknown[], receiver: unknown): Record<string, unknown> {
  const named = subject.parameters
    .filter(({ name }) => name !== "this")
    .map(({ name }, index) =>
      name.startsWith("...") ? [name.slice(3), operands.slice(index)] : [name, operands[index]],
    );
  return { ...Object.fromEntries(named), this: receiver };
}

export function sampleOf(
  subject: Subject,
  witness: Pick<Witness, "args" | "exactArgs" | "this" | "exactThis">,
): Sample {
  const computed = byName(subject, witness.args, witness.this);
  const exact = byName(subject, witness.exactArgs ?? [], witness.exactThis);
  const coordinates = new Map<string, Coordinate>();
  const lookup = (name: string, typed?: string, member?: Shape): Coordinate => {
    const at = (root: Anything) => name.match(/[^.[\]?!]+/g)!.reduce((value, key) => value?.[key], root);
    const axis = describeAxis(name, subject.contract, typed);
    // What the function never reads may be left out.
    const value = name.endsWith("?")
      ? Number(member ? fits(member, at(computed)) : at(computed) != null)
      : Number(at(computed) ?? Math.min(axis.hi, Math.max(axis.lo, 0)));
    const decimal = /[?!]$/.test(name) || name.endsWith(".length") ? undefined : at(exact);
    const carries = typeof decimal === "string" && axis.rp !== 0;
    coordinates.set(name, { axis, value, skew: 0, exact: carries ? parseDecimal(decimal) : undefined });
    return coordinates.get(name)!;
  };
  buildInputs(subject, lookup, "computed");
  return { coordinates, sloppiness: 0 };
}

/** What is wrong with a witness, if anything. `flawIn` judges the runs that it makes. */
function flawOf(subject: Subject, witness: Witness, flawIn: (runs: Runs, sample: Sample) => string | undefined) {
  const given = byName(subject, witness.args, witness.this);
  if (!subject.parameters.every(({ name, shape }) => fits(shape, given[name]))) return "it breaks a type";
  const runner = new Runner(subject);
  const sample = sampleOf(subject, witness);
  if (!runner.allows(sample, false)) return "it breaks a precondition";
  for (const [name, coordinate] of sample.coordinates) {
    const pair = { computed: coordinate.value, exact: exactValue(coordinate) };
    const tooFar = (["rp", "ap"] as const).some((measure) => exceeds(errorOf(measure, pair), coordinate.axis[measure]));
    const { decimal } = coordinate.axis;
    if (decimal && !/[?!]$/.test(name) && !isDecimal(pair, `${decimal.places ?? ""}`))
      return `${name} is no such decimal`;
    if (tooFar) return `${name} carries more error than it may`;
  }
  const runs = runner.run(sample, FINE_BITS);
  return runs && flawIn(runs, sample);
}

const EVENTS: Record<string, string[]> = {
  nonzero: ["nonzero"],
  domain: ["domain", "nonzero"],
  overflow: ["no-overflow"],
};

/** A message for each witness that does not show what it is said to. */
export function falseWitnesses(subject: Subject, analysis: FunctionAnalysis): string[] {
  const flaws: string[] = [];
  const note = (what: string, witness: Witness, flaw: string | undefined) => {
    if (flaw) flaws.push(`${what} by ${JSON.stringify(witness)}, but ${flaw}`);
  };
  for (const { kind, target, boundText, span, witness } of analysis.claims) {
    const isOnStatement = span.end > analysis.span.start;
    if (!witness || kind === "backward" || (isOnStatement && !isProbed(subject, span.start))) continue;
    const flaw = flawOf(subject, witness, (runs, sample) => {
      if (kind === "decimal")
        return pairsAt(target, runs).every((pair) => isDecimal(pair, boundText)) ? "it is one there" : undefined;
      const bound = isInSizes(boundText)
        ? sizeEvaluator(subject, boundText)(sample)
        : evaluateBound(boundText, subject.contract.model, inputsOf(subject, sample, "computed"));
      const pairs = isOnStatement ? pairsAtStatement(target, runs) : pairsAt(target, runs);
      const error = Math.max(...pairs.map((pair) => errorOf(kind, pair)));
      return error > bound ? undefined : `the error there is ${error}`;
    });
    note(`${kind} ${target} <= ${boundText} is refuted`, witness, flaw);
  }
  for (const { code, witness } of analysis.diagnostics) {
    if (!witness || !(code in EVENTS)) continue;
    const flaw = flawOf(subject, witness, ({ events }) =>
      EVENTS[code].some((event) => events.has(event)) ? undefined : "nothing of the kind happens there",
    );
    note(`${code} is shown`, witness, flaw);
  }
  return flaws;
}
