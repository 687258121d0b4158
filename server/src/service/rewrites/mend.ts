// A rewrite for a scan's finding: one that mends the failing call, and that the analysis finds better near it.
import { ownerAt } from "../../frontend/formula";
import type { SourceModule } from "../../frontend/modules/source-module";
import type { Subject } from "../../frontend/subject";
import { edited, movedBy, type TextEdit } from "../../text/edits";
import { once } from "../../text/memo";
import type { Span } from "../../text/span";
import type { AnalysisOptions } from "../analysis";
import { MAX_REWRITES, NEAR_FAILING_CALL } from "../tuning";
import { counterpart, isBetter, type Outcome, outcomeOf } from "./outcome";
import { type Rewrite, Rewriter } from "./rewriter";
import { stepsOfRewrite, withProvisos } from "./wording";

export interface FailingCall {
  /** The numbers that the function is given, by their paths: `x`, `p.x`, `xs[0]`. */
  values?: readonly { path: string; value: number }[];
  /** Only rounding takes an argument out of its domain, so a clamp may do, though it changes the exact result. */
  mayClamp?: boolean;
  /** Whether a rewrite may rest on a condition that the analysis does not show. Its title and advice then name it. */
  mayAssume?: boolean;
  /** Whether the call comes out right in `copy`, which is the function in a rewritten copy of its file. */
  mends(copy: Subject): boolean;
}

export interface Mending {
  /** For a menu: `Use Math.expm1`. */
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
  const values = call.values ?? [];
  const example = owner.node === subject.node ? new Map(values.map(({ path, value }) => [path, value])) : undefined;
  const rewriter = new Rewriter(owner, options, example);
  const rewrites: Rewrite[] = [
    ...rewriter
      .at(operation)
      .filter(({ provisos }) => call.mayAssume || provisos.length === 0)
      .slice(0, MAX_REWRITES),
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

/** Compares the called function near the call. Where that has no bound to compare, it takes the operation's own function. */
function judgeNear(subject: Subject, values: NonNullable<FailingCall["values"]>, options: Options): Judge {
  const quick = (fn: Subject | undefined): Outcome | undefined => fn && outcomeOf(fn, { ...options, depth: "quick" });
  const conditions = values.filter(({ path }) => /^[\w$.[\]]+$/.test(path)).map(conditionNear);
  const near = (fn: Subject): Outcome | undefined =>
    conditions.length > 0 ? quick(counterpart(fn, withPre(fn, conditions.join(" && ")))) : undefined;
  const before = near(subject);
  const improves = (old: Outcome | undefined, now: () => Outcome | undefined): boolean => {
    const after = old && now();
    return after !== undefined && isBetter(old!, after);
  };
  return (copy, { edits, span: formula }, owner) =>
    improves(before, () => near(copy)) ||
    improves(quick(owner), () => quick(ownerAt(copy.module, movedBy(edits, formula).start)));
}

function conditionNear({ path, value }: { path: string; value: number }): string {
  if (Number.isSafeInteger(value)) return `${path} == ${value}`;
  const margin = Math.abs(value) * NEAR_FAILING_CALL;
  return `${path} in [${value - margin}, ${value + margin}]`;
}

function withPre({ module, span }: Subject, condition: string): SourceModule | undefined {
  return module.withText(
    edited(module.file.text, [{ start: span.start, end: span.start, text: `/* @pre ${condition} */ ` }]),
  );
}
