// One analysis of one function, from its inputs to its results and claims.
import type { FunctionIR } from "../ir/program";
import { JSX, type Shape } from "../ir/shape";
import type { Assumptions } from "../rules/assumptions";
import type { Cause } from "../rules/causes";
import { withoutPastCounts } from "../rules/lattice";
import { memo } from "../text/memo";
import { encloses } from "../text/span";
import { unlessOutOfWork } from "./context/budget";
import type { InferenceOptions } from "./context/context";
import type { Complaint, Refined } from "./context/findings";
import { backwardRequest, recordBackward } from "./contracts/backward";
import { numbersClaimed, recordClaim } from "./contracts/claims";
import { Entry } from "./contracts/entry";
import { runBody } from "./control/calls";
import { Interpreter } from "./control/interpreter";
import { observeInputs } from "./control/observe";
import type { Recursion } from "./control/recursion";
import { type Condition, disagreement } from "./domain/condition";
import type { Term } from "./domain/term";
import { FORMULA_WORK, LEAST_RESULT_EFFORT, SURVEY_RESULT_EFFORT } from "./domain/tuning";
import { alternativesOf, type Value } from "./domain/values";
import { sharpened } from "./formulas/bounds";
import { escape, holdsCode } from "./heap/escape";
import { type Component, numbersIn, withUnboundedError, writtenNumbers } from "./transfer/components";
import { enter } from "./transfer/variables";

export type Outcome = Component & Refined;

export interface Run {
  readonly cx: Interpreter;
  readonly returned: Value | undefined;
  readonly results: readonly Outcome[];
  /** Why something that it returns, other than a number, may differ between the runs. */
  readonly doubts: readonly Cause[];
  /** Set where it has no results for want of an analysis. */
  readonly stopped?: "contradiction" | "work";
}

export function runFunction(fn: FunctionIR, options: InferenceOptions, recursion: Recursion, slack: number): Run {
  const cx = Interpreter.start(fn, options, recursion).with({ loading: fn.parent ? undefined : fn.span.file });
  const nothing = { cx, returned: undefined, results: [], doubts: [] };
  const finished = unlessOutOfWork((): Run => {
    const entry = new Entry(cx);
    const complaint = applyOrObject(entry);
    if (complaint) {
      cx.findings.complain({ code: "annotation", calls: [], ...complaint });
      return { ...nothing, stopped: "contradiction" };
    }
    let run: Run = nothing;
    if (fn.body) cx.paths.attempt(cx.state.fork(), () => (run = runFromEntry(cx, entry, slack)));
    return run;
  });
  return finished ?? { ...nothing, stopped: "work" };
}

/** Applies the annotations. Gives the one that makes the function impossible to analyse, if any does. */
function applyOrObject(entry: Entry): Pick<Complaint, "span" | "message"> | undefined {
  const misplaced = entry.errorOfNoInput();
  if (misplaced) {
    const message = `\`${misplaced.targetText}\` is worked out from the inputs, so it cannot be given an error. Name the parameter or the field that it comes from.`;
    return { span: misplaced.span, message };
  }
  const requirement = entry.apply();
  if (!requirement) return undefined;
  const message = `No input meets \`${requirement.text}\` together with the other conditions, so nothing could be learnt about this function.`;
  return { span: requirement.span, message };
}

function runFromEntry(cx: Interpreter, entry: Entry, slack: number): Run {
  const { fn } = cx;
  const { claims } = fn.contract;
  const bounds = claims.map((claim) => entry.boundOf(claim));
  const backward = fn.claims.flatMap((claim) =>
    claim.measure === "backward" ? [backwardRequest(cx, entry, claim)] : [],
  );
  const scope = enter(cx, cx.heap.outermost, entry.frame, entry.arguments(cx), () => entry.argumentsObject(cx));
  if (!fn.parent) cx.heap.moduleScope = scope;
  const passed = [...scope.cells].map(([binding, cell]) => ({ ...binding, value: cx.state.read(cell)! }));
  const start = cx.state;
  cx.paths.state = start.fork();
  const returned = runBody(cx, fn, scope);
  // If one run may throw or never end where the other returns, there is no error to speak of.
  const causes = disagreement(cx.state.unstable);
  // A term is refined under the path that leads to it: `return.a` may exist on one path, and `return.b` on another.
  const known = new Map<Term, { path: Condition; assumptions: Assumptions; found: Refined }[]>();
  const work = { left: cx.budget.isSurvey ? FORMULA_WORK.survey : FORMULA_WORK.claim };
  const isBrief = cx.budget.isSurvey || (cx.options.isForVerdicts && fn.claims.length > 0);
  const refined = (components: readonly Component[], shared: number): Outcome[] =>
    components.map((component) => {
      if (causes || component.hasUnboundedError) return causes ? withUnboundedError(component, causes) : component;
      const effort = Math.max(1 / shared, LEAST_RESULT_EFFORT) * (isBrief ? SURVEY_RESULT_EFFORT : 1);
      const [path, { assumptions }] = [component.state.pathFrom(cx.state), component.judgement];
      const earlier = memo(known, component.term, () => []);
      let found = earlier.find((each) => each.path === path && each.assumptions === assumptions)?.found;
      if (!found) {
        found = sharpened(cx, { ...component, judgement: withoutPastCounts(component.judgement) }, effort, work);
        earlier.push({ path, assumptions, found });
      }
      return { ...component, ...found };
    });
  const declared = shapeIfUnknown(cx, returned);
  const holdsNoNumber = declared === JSX || declared?.kind === "boolean" || declared?.kind === "text";
  const path = declared?.kind === "array" ? "return[i]" : "return";
  const numbers = holdsNoNumber ? [] : numbersIn(cx, returned, path, fn.nameSpan);
  const components = [...numbers, ...writtenNumbers(cx, fn.nameSpan)];
  const shown = components.filter(({ isHidden }) => !isHidden);
  const results = refined(shown, new Set(shown.map(({ term }) => term)).size);
  claims.forEach((claim, at) => {
    const found = cx.paths.aside(() => numbersClaimed(cx, claim, scope)) ?? [];
    recordClaim(cx, claim, bounds[at], refined(found, found.length), slack);
  });
  for (const request of backward) recordBackward(cx, request, results, slack);
  if (cx.options.observe) cx.paths.aside(() => observeInputs(cx, passed, scope), start);
  withdrawClaimsOfCallbacks(cx, returned);
  const doubts = declared === JSX ? [] : [...(causes ?? []), ...doubtsAbout(returned).slice(0, 1)];
  return { cx, returned, results, doubts };
}

/** The declared type of a result that the analysis cannot tell from a number. Reading it may start the checker. */
function shapeIfUnknown({ fn }: Interpreter, returned: Value): Shape | undefined {
  const kinds = alternativesOf(returned).map(({ kind }) => kind);
  const isUnknown = kinds.every((kind) => ["opaque", "constant", "text", "boolean"].includes(kind));
  return isUnknown && kinds.includes("opaque") ? fn.returnShape : undefined;
}

/** What a callback was seen to do says nothing of the calls that unknown code, or the caller, will make. */
function withdrawClaimsOfCallbacks(cx: Interpreter, returned: Value): void {
  const { fn, findings } = cx;
  if (fn.claims.length === fn.contract.claims.length) return;
  const written = [...cx.heap.inputs.written.keys()].map(({ object }) => object.reference());
  for (const value of [returned, ...written]) if (holdsCode(cx.state, value)) escape(cx, value, []);
  for (const claim of fn.claims) {
    const isInCallback = [...findings.handedOver].some(
      (callback) => callback !== fn && encloses(fn.span, callback.span) && encloses(callback.span, claim.span),
    );
    if (isInCallback) findings.claims.delete(claim);
  }
}

function doubtsAbout(value: Value): readonly Cause[] {
  const own = value.kind === "choice" && !value.number ? (disagreement(value.condition.unstable) ?? []) : [];
  const tests = alternativesOf(value).flatMap((each) => (each.kind === "boolean" ? each.condition.unstable : []));
  return [...own, ...(disagreement(tests) ?? [])];
}
