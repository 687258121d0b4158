// Holds all that Olver says of a program against the oracle.
import { analyseAs, type Depth, type Disguise } from "./disguise";
import { hunt, type Hunt } from "./hunt";
import { errorOf, pairsAt } from "./measure";
import { JAVASCRIPT } from "./oracle/formats";
import { type Promised, promisesOf } from "./promises";
import { Random } from "./random";
import type { Sample } from "./sampling/sample";
import { findSubjects, type Subject } from "./sampling/subject";
import { falseWitnesses } from "./witnesses";

export interface Fault {
  /** Such as `quick rp`, `full range`, `witness` or `crash`. */
  kind: string;
  message: string;
  /** The program that shows it. */
  text: string;
  sample?: Sample;
}

export interface Examination {
  faults: Fault[];
  samples: number;
  functions: number;
  /** The functions with an `rp` or `ap` bound that a sample was held against. */
  bounded: number;
  /** Those bounds, forward and refined. */
  bounds: number;
}

export interface Plan {
  seed: number;
  samples: number;
  depths: Depth[];
  /** Whether to go on to claim a little less than the largest error seen, which must not be proved. */
  provoke?: boolean;
  leads?: Sample[];
  disguise?: Disguise;
}

export function literalsIn(text: string): number[] {
  return (text.match(/(?<![\w.])\d+\.?\d*(e[-+]?\d+)?/g) ?? []).map(Number).filter(Number.isFinite);
}

/** Promises nothing, but has the search climb the error of the returned value. */
function errorTracker(kind: "rp" | "ap"): Promised {
  return {
    kind,
    text: "",
    test(runs) {
      const errors = runs.events.size > 1 ? [] : pairsAt("return", runs).map((pair) => errorOf(kind, pair));
      return { strain: Math.max(0, ...errors.filter(Number.isFinite)) };
    },
  };
}

/** Refinement stops once a claim is decided and the search for examples starts only then, so claims take other paths. */
function provoke(text: string, subject: Subject, tracker: Promised, { closest }: Hunt, plan: Plan): Fault[] {
  const worst = closest.get(tracker);
  if (!worst || worst.strain < 1e-300) return [];
  const claimed = worst.strain * new Random(plan.seed).pick([0.98, 0.98, 0.5, 1.2]);
  const { end } = subject.header!;
  const claiming = `${text.slice(0, end)}// @${tracker.kind} return <= ${claimed.toPrecision(3)}\n${text.slice(end)}`;
  return examine(claiming, {
    ...plan,
    depths: ["full"],
    provoke: false,
    samples: plan.samples / 5,
    leads: [worst.sample],
  }).faults;
}

export function examine(text: string, plan: Plan): Examination {
  const random = new Random(plan.seed);
  const result: Examination = { faults: [], samples: 0, functions: 0, bounded: 0, bounds: 0 };
  const analyses = plan.depths.map((depth) => analyseAs(plan.disguise, text, depth));
  for (const { message } of analyses.flatMap(({ diagnostics }) => diagnostics)) {
    if (/internal|a fault in Olver|Olver failed/i.test(message)) result.faults.push({ kind: "crash", message, text });
  }

  for (const subject of findSubjects(text)) {
    const depthOf = new Map<Promised, Depth>();
    const add = (kind: string, message: string, sample?: Sample) =>
      result.faults.push({ kind, message: `${subject.name}: ${message}`, text, sample });
    const reports = analyses.map(({ functions }) =>
      functions.find(({ name }) => name.replace(/^make\./, "") === subject.name),
    );
    if (reports.includes(undefined)) continue;
    // A port's approximate functions may differ from the oracle's, so an example need not replay.
    const isPorted = subject.contract.model !== JAVASCRIPT && /Math\.|\*\*/.test(text);
    // Nor can one be replayed that was found for another signature, or for a type that is only sampled in part.
    const isReplayable =
      !isPorted && plan.disguise !== "untyped" && plan.disguise !== "curried" && !/TypePart =/.test(text);
    reports.forEach((report, index) => {
      for (const promise of promisesOf(subject, report!)) {
        if (![...depthOf.keys()].some((known) => known.text === promise.text)) depthOf.set(promise, plan.depths[index]);
      }
      for (const flaw of isReplayable ? falseWitnesses(subject, report!) : []) add("witness", flaw);
    });

    const trackers = plan.provoke ? [errorTracker(random.pick(["rp", "ap"] as const))] : [];
    const effort = { random, samples: plan.samples, landmarks: literalsIn(text), leads: plan.leads };
    const found = hunt(subject, [...depthOf.keys(), ...trackers], effort);
    for (const { promise, message, sample } of found.breaches)
      add(`${depthOf.get(promise)} ${promise.kind}`, message, sample);
    result.functions++;
    result.samples += found.samples;
    const bounds = found.samples > 0 ? [...depthOf.keys()].filter(({ kind }) => kind === "rp" || kind === "ap") : [];
    result.bounds += bounds.length;
    result.bounded += Math.sign(bounds.length);
    if (result.faults.length > 0) continue;
    for (const tracker of trackers) result.faults.push(...provoke(text, subject, tracker, found, plan));
  }
  return result;
}
