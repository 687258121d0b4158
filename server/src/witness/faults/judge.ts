// Decides, in shadowed runs, whether a call goes wrong in a way that the code is to blame for.
import type { Span } from "../../text/span";
import { Meter } from "../base/meter";
import { SCAN } from "../base/tuning";
import type { FaultKind } from "../base/witness";
import { toDigits } from "../guide/draws";
import { Random } from "../guide/random";
import type { Axis } from "../inputs/axis";
import { type Candidate, valueOf } from "../inputs/candidate";
import type { InputSpace } from "../inputs/space";
import { finished, type Run } from "../interpreter/run";
import type { Runner } from "../runs/runner";
import { type Blame, ROUNDOFF, Shadowed, Shadows } from "../shadow/shadow";
import { type CloseCall, Tracker } from "../shadow/tracker";
import { stuckAt } from "./cycles";
import { outputAt, type Pair, pairsOf } from "./outputs";

/** One thing that comes out wrong, or is on the way there. */
export interface Symptom {
  readonly kind: FaultKind;
  readonly minor: boolean;
  /** The step at fault. Two symptoms with the same one are the same fault. */
  readonly root: Span;
  readonly blame?: Blame;
  /** Absent where the runs differ in whether they end, or throw. */
  readonly target?: string;
  /** The powers of ten by which it passes the thresholds of its kind. Below zero it is no fault. */
  readonly score: number;
  readonly error: number;
  /** What the inputs' last bits explain of that, and the most that they may. */
  readonly doubt: number;
  readonly allowed: number;
}

export interface Observation {
  readonly ending: Run<Shadowed>["ending"];
  readonly symptoms: readonly Symptom[];
  readonly closeCalls: ReadonlyMap<Span, CloseCall>;
}

interface Reading {
  /** Whether a short decimal stands for what it prints as, or else for the double that holds it. */
  readonly asTyped: boolean;
  /** The share of its last bit by which each input is moved. */
  readonly weightOf: (axis: Axis) => number;
}

const weights = new Random();
const WEIGHTS = Array.from({ length: 251 }, () => weights.sign() * weights.between(0.5, 1));
/** With more numbers than this, they are moved in groups. */
const MOST_GROUPS = 12;
const SWAMPING = { ratio: 1e8, roundoffs: 64 };
/** No longer spelling was typed by a person. */
const LONGEST_TYPED = 12;

export class Judge {
  private readonly positions = new Map<Axis, number>();
  private readonly typed: Reading = {
    asTyped: true,
    weightOf: (axis) => WEIGHTS[this.positionOf(axis) % WEIGHTS.length],
  };

  constructor(
    private readonly space: InputSpace,
    private readonly runner: Runner,
  ) {}

  /** A first look, in which the inputs' last bits are all moved at once. It may find too little doubt, by chance. */
  observe(candidate: Candidate, reading = this.typed): Observation {
    const { run, tracker } = this.shadowed(candidate, "computed", reading);
    const observation = { ending: run.ending, closeCalls: tracker.closeCalls };
    const { parting } = tracker;
    if (!finished(run) && !(run.ending === "exhausted" && parting)) return { ...observation, symptoms: [] };
    const exact = parting ? this.shadowed(candidate, "exact", reading) : { run, tracker };
    if (!finished(exact.run) || !exact.tracker.isDefined) return { ...observation, symptoms: [] };
    if (run.ending === "exhausted") return { ...observation, symptoms: this.endless(candidate) };
    const isShort = (): boolean =>
      !tracker.isTolerant && this.space.numbersIn(candidate).every((axis) => hasFewDigits(valueOf(candidate, axis)));
    const pairs = pairsOf(run.result, exact.run.result);
    if (pairs.some(({ theirs }) => theirs instanceof Shadowed && !(Math.abs(theirs.nearest) <= SCAN.most)))
      return { ...observation, symptoms: [] };
    const symptoms = pairs
      .flatMap((pair) => symptomOf(pair, parting, isShort) ?? [])
      .filter((symptom) => !this.isSwamped(candidate, symptom));
    if (parting && run.ending === "threw" && exact.run.ending === "returned" && isShort())
      symptoms.push(misrounded(parting));
    return { ...observation, symptoms };
  }

  /** Whether a closer look bears it out: with each input moved by itself, and however short decimals are read. */
  upholds(candidate: Candidate, symptom: Symptom): boolean {
    if (symptom.kind === "misrounded") return true;
    const again = (reading: Reading): Symptom | undefined =>
      this.observe(candidate, reading).symptoms.find(
        ({ target, kind, minor, score }) =>
          target === symptom.target && kind === symptom.kind && minor === symptom.minor && score >= 0,
      );
    const { weightOf } = this.typed;
    if (!again({ asTyped: false, weightOf: (axis) => WEIGHTS[(7 * this.positionOf(axis) + 3) % WEIGHTS.length] }))
      return false;
    if (symptom.kind === "endless") return true;
    const axes = this.space.numbersIn(candidate).filter((axis) => valueOf(candidate, axis) !== 0);
    // Where the doubt is far from mattering, two looks that agree are enough.
    if (symptom.doubt * axes.length * SCAN.unexplained < symptom.allowed) return true;
    let doubt = 0;
    for (let group = 0; group < Math.min(axes.length, MOST_GROUPS); group++) {
      const isMoved = (axis: Axis): boolean => axes.indexOf(axis) % MOST_GROUPS === group;
      const share = (axis: Axis): number => (isMoved(axis) ? Math.sign(weightOf(axis)) : 0);
      const { result } = this.shadowed(candidate, "exact", { asTyped: false, weightOf: share }).run;
      const value = outputAt(result, symptom.target);
      doubt += value instanceof Shadowed ? value.doubt : Infinity;
    }
    return doubt <= symptom.allowed;
  }

  /**
   * Whether the inputs are so unlike in size that the error is only the last bits of the largest. Nearly any sum has such
   * a call, as `lerp(1e12, 0.1, 1)` is one, and nobody would mend it.
   */
  private isSwamped(candidate: Candidate, { kind, error, blame }: Symptom): boolean {
    if (kind !== "inaccurate" || blame?.kind === "wrapped") return false;
    const sizes = this.space.numbersIn(candidate).map((axis) => Math.abs(valueOf(candidate, axis)));
    const [least, most] = [Math.min(...sizes.filter((size) => size > 0)), Math.max(...sizes)];
    return most > SWAMPING.ratio * least && error < SWAMPING.roundoffs * ROUNDOFF * most && most > SWAMPING.ratio;
  }

  private positionOf(axis: Axis): number {
    if (!this.positions.has(axis)) this.positions.set(axis, this.positions.size);
    return this.positions.get(axis)!;
  }

  private shadowed(candidate: Candidate, leader: Shadows["leader"], { asTyped, weightOf }: Reading) {
    // The exact values are paid for, and do not shorten the run.
    const meter = new Meter(Infinity);
    const numbers = new Shadows(leader, meter);
    const tracker = new Tracker(numbers);
    const numberAt = (axis: Axis, { value }: { value: number }): Shadowed => {
      const text = Number.isInteger(value) ? "" : String(value);
      const isTyped = text !== "" && (axis.decimal !== undefined || (asTyped && text.length <= LONGEST_TYPED));
      const { exact } = isTyped ? numbers.literal(text, value) : numbers.fromDouble(value);
      return new Shadowed(value, exact, 2 * ROUNDOFF * value * weightOf(axis));
    };
    const run = this.runner.runIn(numbers, numberAt, candidate, tracker);
    this.runner.spent += meter.spent;
    return { run, tracker };
  }

  private endless(candidate: Candidate): Symptom[] {
    const root = stuckAt(this.runner, candidate);
    return root ? [{ kind: "endless", minor: false, root, score: 0, error: Infinity, doubt: 0, allowed: 0 }] : [];
  }
}

export function isOrdinary(value: number): boolean {
  return value === 0 || (Math.abs(value) >= SCAN.least && Math.abs(value) <= SCAN.most);
}

function hasFewDigits(value: number): boolean {
  const [whole, places = ""] = String(Math.abs(value)).split(".");
  return (
    /^\d+$/.test(whole + places) && places.length <= SCAN.fewPlaces && whole.length + places.length <= SCAN.fewDigits
  );
}

function misrounded(blame: Blame, target?: string): Symptom {
  const minor = blame.isAtHalf ?? false;
  return {
    kind: "misrounded",
    minor,
    root: blame.span,
    blame,
    target,
    score: 0,
    error: Infinity,
    doubt: 0,
    allowed: 0,
  };
}

function symptomOf(
  pair: Pair<Shadowed, Shadowed>,
  parting: Blame | undefined,
  isShort: () => boolean,
): Symptom | undefined {
  const { ours, theirs } = pair;
  if (!(ours instanceof Shadowed && theirs instanceof Shadowed))
    return ours !== theirs && parting && isShort() ? misrounded(causeOf(parting), pair.target()) : undefined;
  const { computed, tie } = ours;
  const { nearest, doubt } = theirs;
  if (!Number.isFinite(computed) && ours.blame?.kind === "overflow" && Math.abs(nearest) < SCAN.least)
    return onTheWay(ours.blame, theirs);
  if ((!parting && !tie && !ours.blame) || !isOrdinary(nearest) || (nearest === 0 && theirs.exact.hi !== 0))
    return undefined;
  const error = new Shadowed(computed, theirs.exact, 0).error;
  if (error === 0) return undefined;
  const relative = error / Math.abs(nearest);
  // After a test that rounding turned, the number may be right for the path that it took.
  const isOfPath = parting && !(ours.error > error / 4);
  const blame = isOfPath ? unexplainedBy(parting) : ours.blame;
  if (!Number.isFinite(computed)) {
    const cause = blame ?? parting;
    const allowed = Math.max(Math.abs(nearest), 1 / SCAN.unexplained) / SCAN.unexplained;
    // Any overflow gives `0 * Infinity` for some input, and any underflow `0 / 0`.
    if (!cause || !(doubt <= allowed) || (nearest === 0 && /flow$/.test(cause.kind))) return undefined;
    return {
      kind: "not-finite",
      minor: false,
      root: rootOf(cause),
      blame: cause,
      target: pair.target(),
      score: 0,
      error,
      doubt,
      allowed,
    };
  }
  const isWhole = Number.isInteger(computed) && Number.isInteger(nearest) && computed !== nearest;
  const turned = isOfPath ? causeOf(parting) : tie;
  // Half a turn to the left is half a turn to the right.
  if (turned?.operation?.name === "atan2") return undefined;
  // One of several results may be whole by chance, as the entries of a matrix often are.
  const isCount = isWhole && isOrdinary(computed) && (turned?.operation !== undefined || pair.target() === "return");
  const isCut = ours.isOnGrid && Math.min(error, relative) > SCAN.tolerance && hasFewDigits(toDigits(computed, 12));
  if (turned && !blame && (isCount || isCut)) return isShort() ? misrounded(turned, pair.target()) : undefined;
  if (!blame?.place) return undefined;
  const allowed = error / SCAN.unexplained;
  const margin = Math.log10(Math.min(relative / SCAN.tolerance, allowed / doubt, 1 / SCAN.tolerance));
  const absolute = Math.log10(error / SCAN.tolerance);
  if (blame.kind === "wrapped" && margin < 0 && isWhole && isShort()) return misrounded(blame, pair.target());
  const minor = margin >= 0 && absolute < 0;
  const score = minor ? margin : Math.min(margin, absolute);
  return { kind: "inaccurate", minor, root: rootOf(blame), blame, target: pair.target(), score, error, doubt, allowed };
}

/** An overflow spoils a result that is too small to count. The search can climb from there. */
function onTheWay(blame: Blame, { exact: { hi, scale = 0 } }: Shadowed): Symptom | undefined {
  const score = Math.log10(Math.abs(hi) / SCAN.least) + scale * Math.log10(2);
  const symptom = { kind: "not-finite", minor: false, root: rootOf(blame), blame, score } as const;
  return hi === 0 ? undefined : { ...symptom, error: Infinity, doubt: 0, allowed: 0 };
}

function rootOf({ kind, cause, place, span }: Blame): Span {
  return kind === "strayed" && cause ? rootOf(cause) : (place ?? span);
}

/** A test may turn only because a step before it did. */
function causeOf(parting: Blame): Blame {
  return parting.operands.find(({ tie }) => tie)?.tie ?? parting;
}

/** What turned a test that the inputs' last bits could not have turned. */
function unexplainedBy({ operands: [left, right] }: Blame): Blame | undefined {
  const { blame } = left.error > right.error ? left : right;
  const sizes = Math.abs(left.nearest) + Math.abs(right.nearest);
  const explained = SCAN.unexplained * (left.doubt + right.doubt + ROUNDOFF * sizes);
  const isTie = Math.abs(left.nearest - right.nearest) <= explained && sizes < Infinity;
  return !blame || (isTie && Number.isFinite(left.computed - right.computed))
    ? undefined
    : { ...blame, place: blame.place ?? blame.span };
}
