// What every step of the analysis is handed. Later folders extend it with the heap, and then with the evaluator.
import type { FunctionIR, Prelude } from "../../ir/program";
import type { Model } from "../../numeric/format";
import type { Cause } from "../../rules/causes";
import { degree, type Polynomial } from "../../rules/polynomial";
import { provesNonNegative } from "../../rules/prover";
import { BUILT_IN_FILE, type Span } from "../../text/span";
import type { State } from "../domain/state";
import type { Term } from "../domain/term";
import type { Terms } from "../domain/terms";
import { PROOF_EFFORT } from "../domain/tuning";
import { type Opaque, opaque } from "../domain/values";
import type { Budget } from "./budget";
import type { FindingSink, WayToLoop } from "./findings";
import type { Mode } from "./mode";
import type { Paths } from "./paths";
import type { Refiner } from "./refiner";

export interface InferenceOptions {
  readonly prelude: Prelude;
  /** Without one, only the forward pass runs. */
  readonly refiner?: Refiner;
  readonly mathUlps?: number;
  /** The range of every input that no `@pre` covers. */
  readonly range?: readonly [number, number];
  /** Its annotations are only on trial, and earn it no more work than it had without them. */
  readonly asSurvey?: boolean;
  /** Only verdicts and warnings will be read, so results that have claims to judge them get little refinement. */
  readonly isForVerdicts?: boolean;
  /** Whether to describe the inputs even where nothing needs an example. */
  readonly describesInputs?: boolean;
  /** Whether to keep what is known of every expression. */
  readonly observe?: boolean;
  /** The paths of inputs of no declared type that have a `length` and are no arrays. */
  readonly nonArrays?: ReadonlySet<string>;
  /** The paths of inputs of no declared type that are arrays or objects, though a `@pre` compares them. */
  readonly holders?: ReadonlySet<string>;
  /** An input of no declared type may be a string, though it has a range. */
  readonly followsTexts?: boolean;
  /** The variables and objects of modules that the function itself was found to write. */
  readonly changed?: ReadonlySet<object>;
  /** Every call is run in place, and none is taken from a summary. */
  readonly inlinesAll?: boolean;
  readonly loops?: WayToLoop;
  /** A claim is about other inputs than those given, so it matters which numbers decide what the code does. */
  readonly notesTests?: boolean;
  /** A recursion is solved for an invariant, and not followed. */
  readonly solvesRecursion?: boolean;
  /** This analysis makes a shared summary, and so uses none. */
  readonly makesSharedSummary?: boolean;
}

export interface Context {
  /** The function under analysis. */
  readonly fn: FunctionIR;
  readonly model: Model;
  readonly options: InferenceOptions;
  readonly terms: Terms;
  readonly paths: Paths;
  readonly budget: Budget;
  readonly findings: FindingSink;
  readonly mode: Mode;
  /** That of the path being followed. */
  readonly state: State;
  /** The same analysis in another mode, to be passed down. This context stays as it is. */
  with(changes: Partial<Mode>, parts?: { budget?: Budget }): this;
}

export function causeAt({ mode }: Context, code: Cause["code"], span: Span, message: string, advice?: string): Cause {
  const { calls, running } = mode;
  const callee = running.findLast((fn) => fn.span.file !== BUILT_IN_FILE && fn.name !== "<anonymous>")?.name;
  return { code, span, calls, callee, message, advice };
}

/** `what` is a noun phrase. */
export function unsupported(cx: Context, span: Span, what: string, why = "Olver does not model"): Opaque {
  return opaque([causeAt(cx, "unsupported", span, `This value depends on ${what}, which ${why}.`)]);
}

export function reportHazard({ findings, mode, budget }: Context, cause: Cause): void {
  if (cause.code === "overflow") findings.overflows++;
  if (!mode.recording || mode.quiet || mode.inAnnotation) return;
  findings.warn(cause);
  budget.noteLoss([cause]);
}

/** Whether `goal` is certainly at least zero. */
export function proves(cx: Context, goal: Polynomial, state = cx.state): boolean {
  if (degree(goal) > 0) cx.budget.spend(4);
  return provesNonNegative(goal, state.facts, PROOF_EFFORT, () => cx.budget.spend(8));
}

/** The program throws. */
export function fail({ paths, mode }: Context): never {
  return mode.inTry ? paths.leave("catch") : paths.abandon();
}

/** The sides of a comparison, or one number whose value decides what the code does. */
export function noteDeciding(cx: Context, numbers: readonly Term[]): void {
  if (cx.options.notesTests && !cx.mode.inAnnotation) cx.findings.comparisons.push(numbers);
}
