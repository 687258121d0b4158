import type { Binding, FunctionIR, Prelude } from "../../ir/program";
import type { Loop } from "../../ir/statement";
import { DOUBLE, type Model } from "../../numeric/format";
import type { Interval } from "../../numeric/interval";
import type { Cause } from "../../rules/judgement";
import type { Polynomial, Quantity } from "../../rules/polynomial";
import { provesNonNegative } from "../../rules/prover";
import type { Span } from "../../text/span";
import type { Parting } from "../domain/condition";
import type { Recursion } from "../control/recursion";
import type { Family } from "../domain/objects";
import { Inputs } from "../heap/inputs";
import { Notes } from "./findings";
import type { Problem, Refiner } from "./refiner";
import { Cell, type Frame, Scope } from "../domain/scope";
import { State } from "../domain/state";
import type { Term } from "../domain/term";
import { Terms } from "../domain/terms";
import { opaque, type Opaque, UNDEFINED, type Value } from "../domain/values";

export interface InferenceOptions {
  readonly prelude: Prelude;
  /** Without one, only the forward pass runs. */
  readonly refiner?: Refiner;
  readonly mathUlps?: number;
  /** The range of every input that no `@pre` covers. */
  readonly range?: readonly [number, number];
  /** Whether to keep what is known of every expression. */
  readonly observe?: boolean;
  /** The paths of inputs of no declared type that have a `length` and are no arrays. */
  readonly nonArrays?: ReadonlySet<string>;
}

/** Thrown where no run goes on: after a jump, or in a branch that none can take. */
export const DEAD = Symbol("no run goes on");
export const OUT_OF_WORK = Symbol("out of work");

/** The steps that one function may take, its callees included. An operation is about seven. */
const WORK_LIMIT = 3_000_000;
/** Less for a function with no annotation, so that a survey of a code base is not held up by a few. */
const SURVEY_WORK_LIMIT = 60_000;
/** For the many small questions about indices and counters. */
const PROOF_EFFORT = 24;
const MOST_CONDITIONS = 200;

/** A path that has left its place and waits for the statement that it jumped to. */
export interface Exit {
  readonly target: number | Frame | "catch";
  state: State;
}

/** Everything that the analysis of one function keeps while it runs. */
export class Machine {
  readonly terms = new Terms();
  readonly notes = new Notes();
  readonly inputs = new Inputs(this);
  readonly model: Model;
  readonly workLimit: number;
  /** The scope of code outside any call. */
  readonly outermost: Scope;
  readonly constants = new Map<Binding, Value>();
  /** The objects of modules whose contents are followed until unknown code runs. */
  readonly scratch = new Set<Family>();
  readonly exits: Exit[] = [];
  /** The functions and classes that the top level has made, where that is what is analysed. */
  readonly moduleClosures: Value[] = [];
  /** The ids given out while constants were defined: such things are made once, wherever they are first read. */
  readonly definitions: { readonly from: number; readonly to: number }[] = [];
  /** The age of each thing that was marked for the rest of the analysis, as by an escape, so that loops look again. */
  readonly marked: number[] = [];
  /** The calls in progress, with the state that each began in. */
  readonly active: { readonly fn: FunctionIR; readonly state: State }[] = [];
  /** The places where refinement could not rule out a hazard, so that it is not asked twice. */
  readonly lookedAt = new Set<Span>();

  /** The callees that took more than their share of a survey, each with the unknown code that it had met, if any. */
  readonly passedOver = new Map<FunctionIR, readonly Cause[] | undefined>();
  /** The loops that were found not to end soon. */
  readonly hopeless = new Set<Loop>();

  state: State;
  /** The variables of the top level, where that is what is analysed. */
  moduleScope: Scope | undefined;
  /** The calls that led here from the function's own text, outermost first. */
  calls: readonly Span[] = [];
  steps = 0;
  /** The step at which work stops: the limit, or less while a callee has a share of it. */
  deadline: number;
  /** The first unknown code that the callee with that share has met. */
  firstUnknown: readonly Cause[] | undefined;
  /** For each path that has ended for good, as by an uncaught `throw`, the tests at which one run may have taken it alone. */
  readonly abandoned: (readonly Parting[])[] = [];
  /** How many paths have ended because an `@assume` on them cannot hold. */
  assumedAway = 0;
  /** How many `try` statements are open. */
  handlers = 0;
  overflows = 0;
  closerLooks = 0;
  /** False while a loop is tried out that may not end. */
  mayRefine = true;
  /** False in trial passes, whose findings do not count. */
  recording = true;
  /** True where a warning would only repeat a cause that is already reported. */
  quiet = false;
  /** Overflow is assumed away, for a loop that checks it later. */
  finite = false;
  /** Only ranges are wanted, so inner loops need not solve for errors. */
  rangesOnly = false;
  /** Inside a loop whose passes are run several times over. */
  isSolving = false;
  inAnnotation = false;
  /** Inputs read as they were on entry, and defaults do not apply. */
  pristine = false;
  /** The step at which the loops now being unrolled have had their share. */
  unrollUntil: number | undefined;
  /** How far apart the sides were in the last comparison where both were known. */
  lastGap: number | undefined;

  constructor(
    readonly fn: FunctionIR,
    readonly options: InferenceOptions,
    readonly recursion: Recursion,
  ) {
    const { format, rounding } = fn.contract.model ?? DOUBLE;
    this.model = format === "binary64" && rounding === "nearest" ? DOUBLE : { format, rounding };
    this.workLimit = this.isAnnotated ? WORK_LIMIT : SURVEY_WORK_LIMIT;
    this.deadline = this.workLimit;
    this.state = new State(options.mathUlps);
    this.outermost = new Scope(undefined, { fn: undefined, receiver: UNDEFINED, result: new Cell(0), own: false }, 0);
  }

  get isAnnotated(): boolean {
    const { claims, contract } = this.fn;
    return claims.length + contract.preconditions.length + contract.inputErrors.length > 0;
  }

  tick(steps = 1): void {
    if ((this.steps += steps) > this.deadline) throw OUT_OF_WORK;
  }

  /** Whether something of this age is made anew in each pass of the loop that began at `mark`. */
  isYoung(age: number, mark: number): boolean {
    return age > mark && !this.definitions.some(({ from, to }) => mark < from && from <= age && age <= to);
  }

  /** Whether something older than `mark` was marked after the first `count` were. */
  markedSince(count: number, mark: number): boolean {
    return this.marked.slice(count).some((age) => !this.isYoung(age, mark));
  }

  cause(code: Cause["code"], span: Span, message: string, suggestedPre?: string): Cause {
    return { code, span, calls: this.calls, message, suggestedPre };
  }

  /** `what` is a noun phrase. */
  unsupported(span: Span, what: string, why = "Olver does not model"): Opaque {
    return opaque([this.cause("unsupported", span, `This value depends on ${what}, which ${why}.`)]);
  }

  quantity(role: Quantity["role"], name: string, range: Interval): Quantity {
    return { id: this.terms.nextId(), role, name, range, limited: true };
  }

  /** Whether `goal` is certainly at least zero. */
  proves(goal: Polynomial, state = this.state): boolean {
    if (goal.some((term) => term.factors.length > 0)) this.tick(4);
    return provesNonNegative(goal, state.facts, PROOF_EFFORT, () => this.tick(8));
  }

  problem(target: Term, effort: number, state = this.state): Problem {
    const facts = state.knownConditions(MOST_CONDITIONS);
    return { target, judge: (term) => state.judge(term), facts, mathUlps: this.options.mathUlps, effort };
  }

  /** Runs `work` in `state`. Gives the state that it ends in, or nothing if no run gets that far. */
  attempt(state: State, work: () => void): State | undefined {
    this.state = state;
    try {
      work();
      return this.state;
    } catch (signal) {
      if (signal !== DEAD) throw signal;
      return undefined;
    }
  }

  /** Runs `work` with some switches set, and sets them back. */
  with<Result>(switches: Partial<Switches>, work: () => Result): Result {
    const before: Partial<Record<keyof Switches, unknown>> = {};
    for (const key in switches) before[key as keyof Switches] = this[key as keyof Switches];
    Object.assign(this, switches);
    try {
      return work();
    } finally {
      Object.assign(this, before);
    }
  }

  /** Runs `work` on a copy of `state` and forgets where it led. Gives nothing if no run gets through it. */
  aside<Result>(work: () => Result, state = this.state): Result | undefined {
    const [current, abandoned] = [this.state, this.abandoned.length];
    const pending = this.exits.length;
    let result: Result | undefined;
    this.attempt(state.fork(), () => (result = work()));
    this.state = current;
    this.abandoned.length = abandoned;
    this.exits.length = pending;
    return result;
  }

  leave(target: Exit["target"]): never {
    this.exits.push({ target, state: this.state });
    throw DEAD;
  }

  /** The program throws. */
  fail(): never {
    if (this.handlers > 0) this.leave("catch");
    this.abandon();
  }

  abandon(): never {
    this.abandoned.push(this.state.partings);
    throw DEAD;
  }
}

type Switches = Pick<
  Machine,
  | "isSolving"
  | "deadline"
  | "mayRefine"
  | "calls"
  | "handlers"
  | "recording"
  | "quiet"
  | "finite"
  | "rangesOnly"
  | "inAnnotation"
  | "pristine"
  | "unrollUntil"
>;
