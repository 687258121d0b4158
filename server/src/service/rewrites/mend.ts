// A rewrite for a scan's finding: one that mends the failing call, and that the analysis finds better near it.
import { ownerAt } from "../../frontend/formula";
import { numericDefaults } from "../../frontend/formula-inputs";
import type { SourceModule } from "../../frontend/modules/source-module";
import type { Subject } from "../../frontend/subject";
import { edited, movedBy, type TextEdit } from "../../text/edits";
import { groupBy, once } from "../../text/memo";
import type { Span } from "../../text/span";
import type { AnalysisOptions } from "../analysis";
import { MAX_REWRITES, NEAR_FAILING_CALL } from "../tuning";
import { counterpart, isBetter, type Outcome, outcomeOf } from "./outcome";
import { type Rewrite, Rewriter } from "./rewriter";
import { stepsOfRewrite, withProvisos } from "./wording";

type Values = readonly { path: string; value: number }[];

export interface FailingCall {
  /** The numbers that the function is given, by their paths: `x`, `p.x`, `xs[0]`. */
  values?: Values;
  /** Only rounding takes an argument out of its domain, so a clamp may do, though it changes the exact result. */
  mayClamp?: boolean;
  /** Whether the call comes out right in `copy`, which is the function in a rewritten copy of its file. */
  mends(copy: Subject): boolean;
}

export interface Mending {
  /** For a menu: `Use Math.expm1`. Like the advice, it names any condition that the analysis does not show. */
  title: string;
  /** For a message: "Write `Math.expm1(x)` for `Math.exp(x) - 1`." */
  advice: string;
  edits: TextEdit[];
}

type Options = Pick<AnalysisOptions, "range" | "mathUlps">;

/** `subject` is the function that is called, one of `subjectsOf`. The operation may lie in any function of its file. */
export function mendingRewrite(
  subject: Subject,
  operation: Span,
  options: Options,
  call: FailingCall,
): Mending | undefined {
  const { module } = subject;
  if (operation.file !== module.path) return undefined;
  const owner = ownerAt(module, operation.start);
  const passed = call.values ?? [];
  const omitted = numericDefaults(subject.node).filter(({ path }) => !passed.some((each) => each.path === path));
  const values = [...passed, ...omitted];
  const example = owner.node === subject.node ? new Map(values.map(({ path, value }) => [path, value])) : undefined;
  const rewriter = new Rewriter(owner, options, { example });
  const rewrites: Rewrite[] = [
    ...rewriter.at(operation).slice(0, MAX_REWRITES),
    ...(call.mayClamp ? rewriter.clampsAt(operation).slice(0, 1) : []),
  ];
  const judge = once(() => judgeNear(subject, values, options));
  for (const rewrite of rewrites) {
    const copy = counterpart(subject, module.withText(edited(module.file.text, rewrite.edits)));
    if (!copy || !call.mends(copy) || !judge()(copy, rewrite, owner)) continue;
    const steps = stepsOfRewrite(rewrite, module.file.text);
    return {
      title: withProvisos(rewrite.action, rewrite.provisos),
      advice: `${withProvisos(
        steps[0].toUpperCase() + steps.slice(1),
        rewrite.provisos.map((each) => `\`${each}\``),
      )}.`,
      edits: rewrite.edits,
    };
  }
  return undefined;
}

type Judge = (copy: Subject, rewrite: Rewrite, owner: Subject) => boolean;

/** Compares the called function near the call. Where that shows no gain, it takes the operation's own function as it is. */
function judgeNear(subject: Subject, values: Values, options: Options): Judge {
  const quick = (fn: Subject | undefined): Outcome | undefined => fn && outcomeOf(fn, { ...options, depth: "quick" });
  const nameable = values.filter(({ path }) => /^[\w$.[\]]+$/.test(path));
  const conditions = new Set(
    [nameable.map(conditionNear), conditionsOnArrays(nameable)].map((all) => all.join(" && ")),
  );
  const nearby = [...conditions].filter(Boolean).map((condition) => {
    const outcome = (fn: Subject): Outcome | undefined => quick(counterpart(fn, withPre(fn, condition)));
    return { before: once(() => outcome(subject)), outcome };
  });
  const improves = (before: Outcome | undefined, now: () => Outcome | undefined): boolean => {
    const after = before && now();
    return after !== undefined && isBetter(before!, after);
  };
  return (copy, { edits, span }, owner) =>
    nearby.some(({ before, outcome }) => improves(before(), () => outcome(copy))) ||
    improves(quick(owner), () => quick(ownerAt(copy.module, movedBy(edits, span).start)));
}

function conditionNear({ path, value }: Values[number]): string {
  return Number.isSafeInteger(value) ? `${path} == ${value}` : rangeAround(path, [value]);
}

/** A loop reads every element, so one range must cover them all. */
function conditionsOnArrays(values: Values): string[] {
  const alike = groupBy(values, ({ path }) => path.replace(/\[\d+\]/, "[i]"));
  return [...alike].flatMap(([path, each]) => {
    if (!path.includes("[i]")) return each.map(conditionNear);
    const numbers = each.map(({ value }) => value);
    return [rangeAround(path, numbers), `${path.split("[i]")[0]}.length in [1, ${Math.max(2, each.length)}]`];
  });
}

function rangeAround(path: string, numbers: readonly number[]): string {
  const [lo, hi] = [Math.min(...numbers), Math.max(...numbers)];
  return `${path} in [${lo - Math.abs(lo) * NEAR_FAILING_CALL}, ${hi + Math.abs(hi) * NEAR_FAILING_CALL}]`;
}

function withPre({ module, span }: Subject, condition: string): SourceModule | undefined {
  return module.withText(
    edited(module.file.text, [{ start: span.start, end: span.start, text: `/* @pre ${condition} */ ` }]),
  );
}
